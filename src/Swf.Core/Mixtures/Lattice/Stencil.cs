using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Swf.Core.Numerics;

namespace Swf.Core.Mixtures;

/// <summary>The moves between neighbouring levels of a <see cref="Box"/>. Each recurses over the types down to a run.</summary>
internal static class Stencil
{
    /// <summary>Removes one lineage at random: target(m) = Σᵢ (mᵢ+1)/level · source(m+eᵢ).</summary>
    public static void Down(Box box, int level, ReadOnlySpan<double> source, Span<double> target) =>
        Down(box, 0, level, 1.0 / level, source, target);

    /// <summary>
    /// Adds the same density one level up: Dir(θ+m) = Σᵢ (θᵢ+mᵢ)/(|θ|+|m|) · Dir(θ+m+eᵢ). What leaves the box is left out.
    /// </summary>
    public static void AddUp(Box box, Theta theta, int level, ReadOnlySpan<double> source, Span<double> target) =>
        AddUp(box, theta.Values, 0, level, 1 / (theta.Total + level), source, target);

    /// <summary>
    /// target(floor + m) += factor · source(m), from the block (j, r) to the block (j, level).
    /// An empty floor is 0, and what falls outside the target's box is left out.
    /// </summary>
    public static void Add(
        Box from,
        ReadOnlySpan<int> floor,
        int r,
        ReadOnlySpan<double> source,
        double factor,
        Box to,
        int level,
        Span<double> target,
        int j = 0
    )
    {
        var shift = floor.IsEmpty ? 0 : floor[j];
        var (first, last) = (Math.Max(from.First(j, r), to.First(j, level) - shift), Math.Min(from.Last(j, r), to.Last(j, level) - shift));
        if (j == from.RunType && first <= last)
            Vectors.AddScaled(
                source.Slice(from.Offset(j, r, first), last - first + 1), factor, target[to.Offset(j, level, first + shift)..]
            );
        for (var a = first; j < from.RunType && a <= last; a++)
        {
            var into = target[to.Offset(j, level, a + shift)..];
            Add(from, floor, r - a, source[from.Offset(j, r, a)..], factor, to, level - a - shift, into, j + 1);
        }
    }

    private static void Down(Box box, int j, int r, double scale, ReadOnlySpan<double> source, Span<double> target)
    {
        if (j == box.RunType)
        {
            DownRun(box, r, scale, source, target);
            return;
        }

        var (first, last) = (box.First(j, r), box.Last(j, r));
        for (int a = box.First(j, r - 1), end = box.Last(j, r - 1), at = 0; a <= end; a++)
        {
            var block = target.Slice(at, box.Size(j + 1, r - 1 - a));
            if (a < first)
                block.Clear();
            else if (j + 1 == box.RunType)
                DownRun(box, r - a, scale, source[box.Offset(j, r, a)..], block);
            else
                Down(box, j + 1, r - a, scale, source[box.Offset(j, r, a)..], block);
            if (a < last)
                Vectors.AddScaled(source.Slice(box.Offset(j, r, a + 1), block.Length), (a + 1) * scale, block);
            at += block.Length;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void DownRun(Box box, int r, double scale, ReadOnlySpan<double> source, Span<double> target)
    {
        var (first, last) = (box.First(box.RunType, r), box.Last(box.RunType, r));
        if (first > 0)
            target[0] = Vectors.Flush(first * scale * source[0]);
        target = target[Math.Min(first, 1)..];
        Blend(up: false, source[..(last - first + 1)], r - first, 0, first + 1, 0, scale, target);
        if (last < r)
            target[last - first] = Vectors.Flush((r - last) * scale * source[last - first]);
    }

    private static void AddUp(
        Box box,
        ReadOnlySpan<double> theta,
        int j,
        int r,
        double scale,
        ReadOnlySpan<double> source,
        Span<double> target
    )
    {
        if (j == box.RunType)
        {
            AddUpRun(box, theta, r, scale, source, target);
            return;
        }

        var (first, last) = (box.First(j, r + 1), box.Last(j, r + 1));
        for (int a = box.First(j, r), end = box.Last(j, r), at = 0; a <= end; a++)
        {
            var block = source.Slice(at, box.Size(j + 1, r - a));
            if (a >= first && j + 1 == box.RunType)
                AddUpRun(box, theta, r - a, scale, block, target[box.Offset(j, r + 1, a)..]);
            else if (a >= first)
                AddUp(box, theta, j + 1, r - a, scale, block, target[box.Offset(j, r + 1, a)..]);
            if (a < last)
                Vectors.AddScaled(block, (theta[j] + a) * scale, target[box.Offset(j, r + 1, a + 1)..]);
            at += block.Length;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddUpRun(Box box, ReadOnlySpan<double> theta, int r, double scale, ReadOnlySpan<double> source, Span<double> target)
    {
        var j = box.RunType;
        var (first, last) = (box.First(j, r), box.Last(j, r));
        if (r - first < box.Caps[j + 1])
        {
            target[0] = Vectors.Flush(target[0] + ((theta[j + 1] + (r - first)) * scale * source[0]));
            target = target[1..];
        }

        Blend(up: true, source[..(last - first + 1)], first, theta[j], r - first - 1, theta[j + 1], scale, target);
        if (last < box.Caps[j])
            target[last - first] = Vectors.Flush(target[last - first] + ((theta[j] + last) * scale * source[last - first]));
    }

    // With the ramps p(i) = p + d·i and q(i) = q − d·i, where d is +1 going up and −1 going down:
    // target[i] ← scale · ((p(i) + pTheta) · source[i] + (q(i) + qTheta) · source[i+1]). Adding θ last keeps a tiny θ exact.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Blend(
        bool up,
        ReadOnlySpan<double> source,
        int p,
        double pTheta,
        int q,
        double qTheta,
        double scale,
        Span<double> target
    )
    {
        var (length, width, d) = (source.Length - 1, Vector<double>.Count, up ? 1 : -1);
        ref var from = ref MemoryMarshal.GetReference(source);
        ref var to = ref MemoryMarshal.GetReference(target[..length]);
        var ramp = Vector<double>.Indices * d;
        var (left, right, stride) = (new Vector<double>(p) + ramp, new Vector<double>(q) - ramp, new Vector<double>(d * width));
        var i = 0;
        for (; i + width <= length; i += width, left += stride, right -= stride)
        {
            var (x, y) = (Vector.LoadUnsafe(ref from, (nuint)i), Vector.LoadUnsafe(ref from, (nuint)i + 1));
            var value = up
                ? Vector.LoadUnsafe(ref to, (nuint)i)
                    + ((((left + new Vector<double>(pTheta)) * x) + ((right + new Vector<double>(qTheta)) * y)) * scale)
                : ((left * x) + (right * y)) * scale;
            Vectors.Flush(value).StoreUnsafe(ref to, (nuint)i);
        }

        for (; i < length; i++)
        {
            var value =
                scale * (((p + (d * i) + pTheta) * Unsafe.Add(ref from, i)) + ((q - (d * i) + qTheta) * Unsafe.Add(ref from, i + 1)));
            Unsafe.Add(ref to, i) = Vectors.Flush(up ? Unsafe.Add(ref to, i) + value : value);
        }
    }
}
