using System.Numerics;
using System.Runtime.CompilerServices;

namespace Swf.Core.Numerics;

/// <summary>Rows of a buffer, each <paramref name="Stride"/> after the one before. Its kernels run over whole blocks, unchecked.</summary>
internal readonly record struct Matrix(double[] Store, int Start, int Stride)
{
    public ref double this[int row, int column] => ref Store[Start + (row * Stride) + column];

    /// <summary>A length rounded up to whole blocks of two vectors.</summary>
    public static int Padded(int length) => (length + TwinLanes.Count - 1) & -TwinLanes.Count;

    /// <summary>The Euclidean norm of whole blocks.</summary>
    public static double Norm(ReadOnlySpan<double> values)
    {
        var (even, odd) = (Vector<double>.Zero, Vector<double>.Zero);
        for (; values.Length > 0; values = values[TwinLanes.Count..])
        {
            var (low, high) = (new Vector<double>(values), new Vector<double>(values[Vector<double>.Count..]));
            (even, odd) = (Vector.MultiplyAddEstimate(low, low, even), Vector.MultiplyAddEstimate(high, high, odd));
        }

        return Math.Sqrt(Vector.Sum(even + odd));
    }

    /// <summary>The start of a row, to the end of the block that holds this length.</summary>
    public Span<double> Row(int row, int length) => Store.AsSpan(Start + (row * Stride), Padded(length));

    /// <summary>Every other row, from this one.</summary>
    public Matrix Alternate(int first) => new(Store, Start + (first * Stride), 2 * Stride);

    /// <summary>Sets the first rows and columns of this to left · right.</summary>
    /// <param name="left">Its rows are read by single entries.</param>
    /// <param name="right">Its rows are read in whole blocks.</param>
    /// <param name="size">The rows, the terms of each sum, and the columns.</param>
    /// <param name="kept">If given, each old row is added, times its entry of this.</param>
    /// <param name="terms">If given, the rows of <paramref name="right"/> outside which each block of its columns is 0.</param>
    public void SetProduct(
        Matrix left,
        Matrix right,
        (int Rows, int Inner, int Width) size,
        ReadOnlySpan<double> kept = default,
        ReadOnlySpan<(int From, int To)> terms = default
    )
    {
        var (rows, inner, width) = size;
        for (var column = 0; column < width; column += TwinLanes.Count)
        {
            var (from, to) = terms.IsEmpty ? (0, inner) : terms[column / TwinLanes.Count];
            if (rows == 2 && kept.IsEmpty)
            {
                SetPair(left, right, column, from, Math.Min(to, inner));
                continue;
            }

            for (var row = 0; row < rows; row += 4)
                SetFour(left, right, (row, rows - 1), column, from, Math.Min(to, inner), kept);
        }
    }

    // Four rows share each load. Past the last, that one is repeated.
    private void SetFour(Matrix left, Matrix right, (int First, int Last) rows, int column, int from, int to, ReadOnlySpan<double> kept)
    {
        var (i, j, k, l) = (
            rows.First,
            Math.Min(rows.First + 1, rows.Last),
            Math.Min(rows.First + 2, rows.Last),
            Math.Min(rows.First + 3, rows.Last)
        );
        ref double a = ref left[i, 0],
            b = ref left[j, 0],
            c = ref left[k, 0],
            d = ref left[l, 0],
            source = ref right[0, column];
        TwinLanes p = Kept(kept, i, column),
            q = Kept(kept, j, column),
            r = Kept(kept, k, column),
            s = Kept(kept, l, column);
        for (nint n = from, stride = right.Stride, at = n * stride; n < to; n++, at += stride)
        {
            var x = TwinLanes.Load(ref source, at);
            p = x.Scaled(TwinLanes.Of(Unsafe.Add(ref a, n)), p);
            q = x.Scaled(TwinLanes.Of(Unsafe.Add(ref b, n)), q);
            r = x.Scaled(TwinLanes.Of(Unsafe.Add(ref c, n)), r);
            s = x.Scaled(TwinLanes.Of(Unsafe.Add(ref d, n)), s);
        }

        p.Store(ref this[i, column], 0);
        q.Store(ref this[j, column], 0);
        r.Store(ref this[k, column], 0);
        s.Store(ref this[l, column], 0);
    }

    // Two rows alone would wait on their own sums, so the odd and the even terms are summed apart.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetPair(Matrix left, Matrix right, int column, int from, int to)
    {
        ref double a = ref left[0, 0],
            b = ref left[1, 0],
            source = ref right[0, column];
        TwinLanes p = default,
            q = default,
            r = default,
            s = default;
        for (nint n = from, stride = right.Stride, at = n * stride; n < to; n += 2, at += 2 * stride)
        {
            var x = TwinLanes.Load(ref source, at);
            p = x.Scaled(TwinLanes.Of(Unsafe.Add(ref a, n)), p);
            q = x.Scaled(TwinLanes.Of(Unsafe.Add(ref b, n)), q);
            if (n + 1 == to)
                break;
            x = TwinLanes.Load(ref source, at + stride);
            r = x.Scaled(TwinLanes.Of(Unsafe.Add(ref a, n + 1)), r);
            s = x.Scaled(TwinLanes.Of(Unsafe.Add(ref b, n + 1)), s);
        }

        (p + r).Store(ref this[0, column], 0);
        (q + s).Store(ref this[1, column], 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TwinLanes Kept(ReadOnlySpan<double> kept, int row, int column) =>
        kept.IsEmpty ? default : TwinLanes.Load(ref this[row, column], 0).Scaled(TwinLanes.Of(kept[row]));
}
