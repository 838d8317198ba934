using System.Numerics;
using System.Runtime.CompilerServices;
using Swf.Core.Mixtures;
using Swf.Core.Numerics;
using static Swf.Core.Numerics.Vectors;

namespace Swf.Core.Spectra;

/// <summary>Row k holds the coefficients of xᵃ(1 − x)ᵇ pₖ. With it goes what <see cref="Factors.Weigh"/> gives.</summary>
internal sealed record SampleMatrix(Matrix Rows, (double Log, double Rounding) Scale);

/// <summary>Gives <see cref="Factors.AsMatrix"/> for a sample, with so many rows and columns.</summary>
internal delegate SampleMatrix SampleMatrices(Counts sample, int rows, int columns);

/// <summary>A small sample, as its factors x and 1 − x, each of which is tridiagonal.</summary>
internal static class Factors
{
    /// <summary>A larger sample is taken by its <see cref="Connection"/>, whose cost does not grow with its size.</summary>
    public const int Most = 48;

    // Beyond this length a sample's matrix is slower than its factors.
    private const int LongestShared = 64;

    /// <summary>
    /// Multiplies by xᵃ(1 − x)ᵇ. It gives the log of the binomial coefficient, and the error for each unit of the law's norm.
    /// </summary>
    public static (double Log, double Rounding) Weigh(Expansion law, Counts sample, int most, Option<SampleMatrices> shared)
    {
        if (shared.IsSome && sample.Total >= 4 && law.Length <= LongestShared && Math.Min(law.Length + sample.Total, most) is var after)
        {
            var matrix = ((SampleMatrices)shared)(sample, (law.Length + 15) & -16, (after + 15) & -16);
            Multiply(law, matrix.Rows, after);
            return matrix.Scale;
        }

        Multiply(law, sample[0], sample[1], most);
        return Scale(sample[0], sample[1]);
    }

    /// <summary>For series that share it, and so take the sample in half the time.</summary>
    public static SampleMatrix AsMatrix(Func<int, Eigenbasis> bases, int a, int b, int rows, int columns)
    {
        using var units = new Expansion(bases, new double[rows / 2]);
        units.Resize(rows);
        for (var k = 0; k < rows; k++)
            units.Rows[k, k] = 1;
        Multiply(units, a, b, columns);
        units.Resize(columns);

        // Pinned, or a collection would copy it to fresh pages.
        var matrix = new Matrix(GC.AllocateUninitializedArray<double>(rows * columns, pinned: true), 0, columns);
        for (var k = 0; k < rows; k++)
            units.Rows.Row(k, columns).CopyTo(matrix.Row(k, columns));
        return new(matrix, Scale(a, b));
    }

    private static (double Log, double Rounding) Scale(int a, int b)
    {
        var (n, ways, peak) = (a + b, 1.0, 1.0);
        for (var (k, first, second) = (1, a / (double)n, b / (double)n); k <= n; k++)
            (ways, peak) = k <= a ? (ways * ((b + k) / (double)k), peak * first) : (ways, peak * second);
        return (Math.Log(ways), Expansion.Epsilon * (8 + (2 * n)) * peak);
    }

    private static void Multiply(Expansion law, Matrix matrix, int after)
    {
        var (before, rows) = (law.Length, 2 * law.States);
        var copy = new Matrix(Scratch.Rent(rows * LongestShared), 0, LongestShared);
        for (var row = 0; row < rows; row++)
            law.Rows.Row(row, before).CopyTo(copy.Row(row, before));
        law.Resize(Math.Max(before, Matrix.Padded(after)));
        law.Rows.SetProduct(copy, matrix, (rows, before, after));
        law.Resize(after);
        Scratch.Return(copy.Store);
    }

    // The factors are taken in turn, in the sample's proportion, so that no early error outgrows the result.
    private static void Multiply(Expansion law, int a, int b, int most)
    {
        var (n, before) = (a + b, law.Length);
        int LengthAfter(int taken) => (int)Math.Min(before + taken, (long)most + n - taken);
        law.Resize(Math.Max(before, Math.Min(before + n, (int)((before + (long)most + n + 1) / 2))));
        for (var state = 0; state < law.States; state++)
        {
            for (int k = 1, owed = n / 2; k <= n; k++)
            {
                var isFirst = (owed += a) >= n;
                owed -= isFirst ? n : 0;
                Multiply(law, 2 * state, isFirst ? law.Basis.Diagonal : law.Basis.Mirror, isFirst ? 1 : -1, LengthAfter(k));
            }
        }

        law.Resize(Math.Min(law.Length, most));
    }

    // A row and its shadow. The entries below a block are read before the block under them is stored.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Multiply(Expansion law, int row, double[] diagonal, double sign, int length)
    {
        ref double u = ref law.Rows[row, 0],
            v = ref law.Rows[row + 1, 0],
            middle = ref diagonal[0],
            off = ref law.Basis.Off[0];
        var (uBelow, vBelow, signs) = (At(ref u, -1), At(ref v, -1), new Vector<double>(sign));
        for (nint i = 0; i < length; i += Vector<double>.Count)
        {
            var (low, here, high) = (At(ref off, i) * signs, At(ref middle, i), At(ref off, i + 1) * signs);
            var x = Vector.MultiplyAddEstimate(high, At(ref u, i + 1), Vector.MultiplyAddEstimate(here, At(ref u, i), low * uBelow));
            var y = Vector.MultiplyAddEstimate(high, At(ref v, i + 1), Vector.MultiplyAddEstimate(here, At(ref v, i), low * vBelow));
            uBelow = At(ref u, i + Vector<double>.Count - 1);
            vBelow = At(ref v, i + Vector<double>.Count - 1);
            x.StoreUnsafe(ref u, (nuint)i);
            y.StoreUnsafe(ref v, (nuint)i);
        }
    }
}
