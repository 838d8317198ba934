using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Swf.Core.Numerics;

namespace Swf.Core.Mixtures;

/// <summary>
/// The weights of one level of two types, by the count a of the first, moved between levels in place. They are 0 outside a window
/// of whole vectors, so no loop has a tail; and they are magnified, so no product is subnormal.
/// </summary>
internal sealed class Strip<T> : IDisposable
    where T : struct, ILanes<T>
{
    private const double Magnified = 9.7453140114e288, // 2^960
        Negligible = Vectors.Tiny * Magnified / 2;

    private const int LevelsBetweenTrims = 8;

    private readonly double[] store;
    private readonly int origin;

    // What the stored numbers are to be multiplied by, from 1 to 2.
    private double factor = 1;

    /// <summary>An empty strip, which may rise to the level <paramref name="top"/>.</summary>
    public Strip(int level, int top)
    {
        var length = top + (5 * T.Count) + Scratch.Slack;
        (store, Level) = (Scratch.Rent(length), level);
        store.AsSpan(0, length).Clear();
        origin = Scratch.Aligned(store) + T.Count;
    }

    public int Level { get; private set; }

    /// <summary>Where the window begins.</summary>
    public int From { get; private set; }

    /// <summary>Where the window ends.</summary>
    public int To { get; private set; }

    public bool IsEmpty => From == To;

    /// <summary>Adds a layer of this level, to a strip that has not gone down.</summary>
    public void Add(Layer layer)
    {
        var first = layer.FirstCount;
        Vectors.AddScaled(layer.Weights, Magnified, store.AsSpan(origin + first));
        Cover(first & -T.Count, RoundUp(first + layer.Weights.Length));
    }

    /// <summary>Removes one lineage at random: w(a) ← [(n−a) w(a) + (a+1) w(a+1)] / n.</summary>
    public void Down() => Down(leaves: false, adds: false, 0, []);

    /// <summary>The same, but first writes this share of the weights to a row that begins at <see cref="From"/>.</summary>
    public void DownWriting(double share, Span<double> row) => Down(leaves: true, adds: false, share, row[..(To - From)]);

    /// <summary>The same, but adds it.</summary>
    public void DownAdding(double share, Span<double> row) => Down(leaves: true, adds: true, share, row[..(To - From)]);

    /// <summary>
    /// Lifts the same density by one level, and then adds a row of whole vectors that begins at the count <paramref name="start"/>.
    /// </summary>
    public void Up(Theta theta, ReadOnlySpan<double> row, int start)
    {
        var (end, scale) = (start + row.Length, T.Of(1 / (theta.Total + Math.Max(Level, 0))));
        To += !IsEmpty && store[origin + To - 1] > 0 ? T.Count : 0;
        if (row.IsEmpty)
            (start, end) = (From, From);
        else
            Cover(start, end);
        var (first, second) = (T.Of(theta[0]), T.Of(theta[1]));
        Rise(adds: false, first, second, scale, end, To, []);
        Rise(adds: true, first, second, scale, start, end, row);
        Rise(adds: false, first, second, scale, From, start, []);
        Level++;
        Trim();
    }

    /// <summary>Drops the vectors that lie wholly outside a box. Nothing that is lifted from there comes back into it.</summary>
    public void Confine(ReadOnlySpan<int> caps)
    {
        ref var w = ref store[origin];
        while (From < To && To - T.Count > caps[0])
            default(T).Store(ref w, To -= T.Count);
        for (; From < To && Level - (From + T.Count - 1) > caps[1]; From += T.Count)
            default(T).Store(ref w, From);
    }

    /// <summary>The weights of a strip that has not gone down, in their least box; none if there are none.</summary>
    public Option<Layer> ToLayer()
    {
        var window = store.AsSpan(origin + From, To - From);
        Vectors.Scale(window, 1 / Magnified);
        var (first, last) = (Vectors.FirstPositive(window), Vectors.LastPositive(window));
        return last < 0
            ? None
            : new Layer(new(new int[2]), new([From + last, Level - From - first], Level), Level, window[first..(last + 1)].ToArray());
    }

    public void Dispose() => Scratch.Return(store);

    private static int RoundUp(int count) => (count + T.Count - 1) & -T.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Down(bool leaves, bool adds, double share, Span<double> row)
    {
        // Dividing by a power of 2 keeps the ramps exact; the rest of 1/n goes into the factor.
        var (n, left, next) = (Level, T.Of(share * factor), factor / Math.Max(Level, 1));
        var step = BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(next) & 0x7FF0_0000_0000_0000);
        var (stays, falls) = (T.Ramp((n - From) * step, -step), T.Ramp((From + 1) * step, step));
        var (less, more, spilled) = (T.Of(-T.Count * step), T.Of(T.Count * step), From * step * store[origin + From]);
        ref var w = ref store[origin + From];
        ref var sum = ref MemoryMarshal.GetReference(row);
        for (nint i = 0, length = To - From; i < length; i += T.Count, stays = stays.Shifted(less), falls = falls.Shifted(more))
        {
            var here = T.Load(ref w, i);
            if (leaves)
                (adds ? here.Scaled(left, T.Load(ref sum, i)) : here.Scaled(left)).Store(ref sum, i);
            here.Times(stays, falls * T.Load(ref w, i + 1)).Store(ref w, i);
        }

        if (spilled >= Negligible)
        {
            store[origin + From - 1] = spilled;
            From -= T.Count;
        }

        (factor, Level, To) = (next / step, n - 1, Math.Max(From, Math.Min(To, RoundUp(n))));
        Trim();
    }

    // w(a) ← [(θ₁+a−1) w(a−1) + (θ₂+n−a) w(a)] / (|θ|+n), from the end down. Adding θ last keeps a tiny θ exact.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Rise(bool adds, T first, T second, T scale, int from, int to, ReadOnlySpan<double> row)
    {
        if (from == to)
            return;
        var (grown, other) = (T.Ramp(to - T.Count - 1, 1), T.Ramp(Level - to + T.Count, -1));
        var (less, more) = (T.Of(-T.Count), T.Of(T.Count));
        ref var w = ref store[origin + from];
        ref var added = ref MemoryMarshal.GetReference(row);
        for (nint i = to - from - T.Count; i >= 0; i -= T.Count, grown = grown.Shifted(less), other = other.Shifted(more))
        {
            var lifted = T.Load(ref w, i - 1).Times(grown.Shifted(first), T.Load(ref w, i) * other.Shifted(second));
            (adds ? lifted.Scaled(scale, T.Load(ref added, i)) : lifted.Scaled(scale)).Store(ref w, i);
        }
    }

    private void Cover(int from, int to) => (From, To) = IsEmpty ? (from, to) : (Math.Min(From, from), Math.Max(To, to));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Trim()
    {
        if (Level % LevelsBetweenTrims != 0)
            return;
        ref var w = ref store[origin];
        while (From < To && T.Load(ref w, To - T.Count).AllBelow(Negligible))
            default(T).Store(ref w, To -= T.Count);
        for (; From < To && T.Load(ref w, From).AllBelow(Negligible); From += T.Count)
            default(T).Store(ref w, From);
    }
}
