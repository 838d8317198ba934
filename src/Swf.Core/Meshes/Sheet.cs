using System.Numerics;
using System.Runtime.InteropServices;
using Swf.Core.Numerics;

namespace Swf.Core.Meshes;

/// <summary>
/// Rows of values at a mesh's nodes: laws, functions, or an operator. It is the kernels' working store, and is never changed once it is
/// shared. Each row is padded with zeros to whole blocks.
/// </summary>
internal sealed class Sheet(int rows, int size)
{
    /// <summary>Smaller values are set to 0, so that no product of two is subnormal, which is slow.</summary>
    public const double Tiny = 1e-150,
        LogTiny = -345;

    private Matrix spare;

    public int Rows => rows;

    public int Size => size;

    public Matrix Entries { get; private set; } = Blank(rows, size);

    /// <summary>For an operator whose row i and column i are 0 outside a range, that range. Its ends never fall with i.</summary>
    public Option<Func<int, (int From, int To)>> Band { get; init; }

    /// <summary>The largest sum of a row's absolute values.</summary>
    public double Norm => Enumerable.Range(0, rows).Max(AbsoluteSum);

    /// <summary>That of an operator. Threads that race for it compute the same value.</summary>
    public Sheet Transposed => field ??= Transpose();

    private (int From, int To)[] Terms =>
        field ??= Band.Match<(int, int)[]>(
            band =>
                [
                    .. from block in Enumerable.Range(0, Entries.Stride / TwinLanes.Count)
                    let first = block * TwinLanes.Count
                    select (band(first).From, band(Math.Min(first + TwinLanes.Count, size) - 1).To),
                ],
            () => []
        );

    public Span<double> this[int row] => Entries.Row(row, size);

    public static Sheet Identity(int size)
    {
        var sheet = new Sheet(size, size);
        for (var i = 0; i < size; i++)
            sheet[i][i] = 1;
        return sheet;
    }

    /// <summary>So many rows, each of which holds these values.</summary>
    public static Sheet Repeating(ReadOnlySpan<double> values, int rows)
    {
        var sheet = new Sheet(rows, values.Length);
        for (var row = 0; row < rows; row++)
            values.CopyTo(sheet[row]);
        return sheet;
    }

    public static void Scale(Span<double> values, double factor)
    {
        foreach (ref var vector in MemoryMarshal.Cast<double, Vector<double>>(values))
        {
            var scaled = vector * factor;
            vector = Vector.AndNot(scaled, Vector.AsVectorDouble(Vector.LessThan(Vector.Abs(scaled), new(Tiny))));
        }
    }

    public (int From, int To) Range(int row) => Band.Case is Func<int, (int, int)> band ? band(row) : (0, size);

    public Sheet Copy() => new Sheet(rows, size).Add(this, 1);

    /// <summary>this += factor · other.</summary>
    public Sheet Add(Sheet other, double factor)
    {
        for (var row = 0; row < rows; row++)
            Vectors.AddScaled(other[row], factor, this[row]);
        return this;
    }

    /// <summary>this ← this · right.</summary>
    public Sheet Multiply(Sheet right)
    {
        // One row is taken as two in the same place, which is the fastest kernel for it.
        var (left, product) = (Entries, spare.Store is null ? Blank(rows, size) : spare);
        if (rows == 1)
            (product with { Stride = 0 }).SetProduct(left with { Stride = 0 }, right.Entries, (2, size, size), default, right.Terms);
        else
            product.SetProduct(left, right.Entries, (rows, size, size), default, right.Terms);
        (Entries, spare) = (product, left);
        return this;
    }

    /// <summary>Makes an operator's rows sum to 1, as they would without rounding, which each squaring would double.</summary>
    public Sheet Stochastic()
    {
        for (var row = 0; row < rows; row++)
            Scale(this[row], 1 / Vectors.Sum(this[row]));
        spare = default;
        return this;
    }

    /// <summary>Sets an operator's diagonal so that its rows sum to 0.</summary>
    public Sheet Conservative()
    {
        for (var row = 0; row < rows; row++)
        {
            this[row][row] = 0;
            Scale(this[row], 1);
            this[row][row] = -Vectors.Sum(this[row]);
        }

        return this;
    }

    private static Matrix Blank(int rows, int size)
    {
        var store = new double[Mixtures.Scratch.Slack + (rows * Matrix.Padded(size))];
        return new(store, Mixtures.Scratch.Aligned(store), Matrix.Padded(size));
    }

    private double AbsoluteSum(int row)
    {
        var sum = 0.0;
        foreach (var value in this[row])
            sum += Math.Abs(value);
        return sum;
    }

    private Sheet Transpose()
    {
        var turned = new Sheet(size, size) { Band = Band };
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < size; j++)
                turned.Entries[j, i] = Entries[i, j];
        }

        return turned;
    }
}
