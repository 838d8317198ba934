using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Swf.Core.Numerics;

/// <summary>Loops over spans of doubles. Those that flush take none that is negative.</summary>
internal static class Vectors
{
    /// <summary>Kernels set smaller values to 0, since subnormal numbers slow many processors a hundredfold.</summary>
    public const double Tiny = 1e-300;

    /// <summary>The vector that starts at an index, unchecked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> At(ref double start, nint index) => Vector.LoadUnsafe(ref Unsafe.Add(ref start, index));

    /// <summary>target += factor · source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(ReadOnlySpan<double> source, double factor, Span<double> target)
    {
        ref var from = ref MemoryMarshal.GetReference(source);
        ref var to = ref MemoryMarshal.GetReference(target[..source.Length]);
        var (i, width, length) = ((nuint)0, (nuint)Vector<double>.Count, (nuint)source.Length);
        for (var scale = new Vector<double>(factor); i + width <= length; i += width)
            (Vector.LoadUnsafe(ref to, i) + (scale * Vector.LoadUnsafe(ref from, i))).StoreUnsafe(ref to, i);
        for (; i < length; i++)
            Unsafe.Add(ref to, i) += factor * Unsafe.Add(ref from, i);
    }

    /// <summary>target[i + j] += factor · left[i] · right[j].</summary>
    public static void Convolve(ReadOnlySpan<double> left, ReadOnlySpan<double> right, double factor, Span<double> target)
    {
        var shorter = left.Length < right.Length ? left : right;
        var longer = left.Length < right.Length ? right : left;
        for (var i = 0; i < shorter.Length; i++)
        {
            if (factor * shorter[i] > Tiny)
                AddScaled(longer, factor * shorter[i], target[i..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Flush(Vector<double> x) => Vector.AndNot(x, Vector.AsVectorDouble(Vector.LessThan(x, new(Tiny))));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Flush(double x) => x < Tiny ? 0 : x;

    public static void Scale(Span<double> values, double factor)
    {
        var whole = MemoryMarshal.Cast<double, Vector<double>>(values);
        foreach (ref var vector in whole)
            vector = Flush(vector * factor);
        foreach (ref var value in values[(whole.Length * Vector<double>.Count)..])
            value = Flush(value * factor);
    }

    /// <summary>Scales new weights to sum to 1, in place.</summary>
    public static double[] Normalised(double[] weights)
    {
        Scale(weights, 1 / Sum(weights));
        return weights;
    }

    /// <summary>In four interleaved parts, so that the additions overlap, and round alike on every processor.</summary>
    public static double Sum(ReadOnlySpan<double> values)
    {
        double a = 0,
            b = 0,
            c = 0,
            d = 0;
        for (; values.Length >= 16; values = values[4..])
            (a, b, c, d) = (a + values[0], b + values[1], c + values[2], d + values[3]);
        var sum = a + b + (c + d);
        foreach (var value in values)
            sum += value;
        return sum;
    }

    /// <summary>The index of the first positive value; the length if there is none.</summary>
    public static int FirstPositive(ReadOnlySpan<double> values)
    {
        var i = 0;
        while (i < values.Length && !(values[i] > 0))
            i++;
        return i;
    }

    /// <summary>The index of the last positive value; −1 if there is none.</summary>
    public static int LastPositive(ReadOnlySpan<double> values)
    {
        var i = values.Length - 1;
        while (i >= 0 && !(values[i] > 0))
            i--;
        return i;
    }
}
