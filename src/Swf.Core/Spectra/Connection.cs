using System.Numerics;
using Swf.Core.Mixtures;
using Swf.Core.Numerics;
using static Swf.Core.Numerics.Vectors;
using static Swf.Core.Spectra.Expansion;

namespace Swf.Core.Spectra;

/// <summary>
/// A large sample y. It turns Beta(θ) into Beta(θ+y), so ∫ g f pₘ dϖ = P(y) (K Kᵀ c)ₘ, where row m of K holds the coefficients of pₘ in the
/// polynomials of Beta(θ+y). That law is narrow, and pₘ is smooth across it, so the rows are short.
/// </summary>
internal static class Connection
{
    private const double Negligible = 1e-17;

    /// <summary>Multiplies by g/P(y). It gives log P(y), and the error for each unit of the states' norms, as they were.</summary>
    public static (double Log, double Rounding) Weigh(Expansion law, Counts sample, int needed, int most, ReadOnlySpan<double> norms)
    {
        var (prior, before, after, rows) = (law.Basis.Jacobi, law.Length, Math.Min(needed, most), 2 * law.States);
        var (posterior, count) = (new Jacobi(prior.A + sample[0], prior.B + sample[1]), Math.Max(before, after));
        var rounding = Rounding(law, posterior, count);
        law.Resize(count);
        var stride = Matrix.Padded(count) + (3 * TwinLanes.Count);
        var store = Scratch.Rent(Scratch.Slack + (stride * ((2 * stride) + rows + 3)));
        var connection = new Matrix(store, Scratch.Aligned(store) + (3 * stride), stride);
        var starts = Fill(connection, law.Basis, posterior, count);

        var (block, width) = (TwinLanes.Count, starts.Count * TwinLanes.Count);
        var inner = new Matrix(store, connection.Start + (count * stride), width);
        var transposed = new Matrix(store, inner.Start + (rows * width), Matrix.Padded(after) + block);
        Span<(int From, int To)> down = stackalloc (int, int)[starts.Count],
            across = stackalloc (int, int)[Matrix.Padded(after) / block];
        for (var b = 0; b < starts.Count; b++)
        {
            down[b] = (starts[b], count);
            for (var m = starts[b] & -block; m < Matrix.Padded(after); m++)
            {
                across[m / block] = (0, (b + 1) * block);
                for (var i = b * block; i < (b + 1) * block; i++)
                    transposed[i, m] = m >= starts[b] && m < after ? connection[m, i] : 0;
            }
        }

        inner.SetProduct(law.Rows, connection, (rows, before, width), terms: down);
        law.Rows.SetProduct(inner, transposed, (rows, width, after), terms: across);
        law.Resize(after);
        Scratch.Return(store);

        var log = prior.LogProbability(sample[0], sample[1]);
        var error = rounding * Math.Exp(sample.LogBestProbability() - log);
        return (log, after < most && after < before + sample.Total ? Math.Max(error, 4 * LastSize(law, norms)) : error);
    }

    // Rounding moves x by about an ulp, which counts against the posterior's spread and the prior's first two links.
    // The recurrence gathers errors as √n, and near an end magnifies them by 1/√x, up to n.
    private static double Rounding(Expansion law, Jacobi posterior, int count)
    {
        var links = Math.Min(posterior.Off(1), Math.Min(law.Basis.Off[1], law.Basis.Off[2]));
        var edge = Math.Min(Math.Min(posterior.A, posterior.B) / posterior.Total, Math.Min(law.Mean, 1 - law.Mean));
        return Epsilon * (16 + (0.5 / links) + (Math.Sqrt(count) * Math.Min(count / 2.0, 1 / Math.Sqrt(Math.Abs(edge)))));
    }

    /// <summary>
    /// Row m is pₘ(J) e₀, by the recurrence of pₘ, where J is the posterior's tridiagonal matrix. The rows grow by a block whenever
    /// their last entry counts; it gives the first row of each block. J takes the first two of three rows before the matrix, and the third
    /// is 0.
    /// </summary>
    private static List<int> Fill(Matrix rows, Eigenbasis basis, Jacobi posterior, int count)
    {
        ref double diagonal = ref rows[-3, 0],
            off = ref rows[-2, 0];

        // Near 1 the diagonals are subtracted as their distances from it, which keep their digits.
        var (width, block, isHigh) = (0, TwinLanes.Count, posterior.A > posterior.B);
        var starts = new List<int>();
        rows.Row(-1, rows.Stride).Clear();
        rows.Row(0, rows.Stride).Clear();
        rows[0, 0] = 1;
        for (var m = 0; m + 1 < count; m++)
        {
            if (width == 0 || Math.Abs(rows[m, width - 1]) > Negligible || Math.Abs(rows[m, width - 2]) > Negligible)
            {
                for (var i = width; i <= width + block; i++)
                    (rows[-3, i], rows[-2, i]) = (isHigh ? -posterior.Mirrored.Diagonal(i) : posterior.Diagonal(i), posterior.Off(i));
                for (var earlier = Math.Max(1, m - 1); earlier <= m; earlier++)
                    rows.Store.AsSpan(rows.Start + (earlier * rows.Stride) + width + 1, block).Clear();
                starts.Add(m);
                width += block;
            }

            ref double last = ref rows[m - 1, 0],
                now = ref rows[m, 0],
                next = ref rows[m + 1, 0];
            var shift = new Vector<double>(isHigh ? -basis.Mirror[m] : basis.Diagonal[m]);
            var (back, scale) = (new Vector<double>(basis.Off[m]), 1 / basis.Off[m + 1]);
            (rows[m + 1, -1], rows[m + 1, width]) = (0, 0);
            for (nint i = 0; i < width; i += Vector<double>.Count)
            {
                var sides = (At(ref off, i) * At(ref now, i - 1)) + (At(ref off, i + 1) * At(ref now, i + 1));
                var centre = ((At(ref diagonal, i) - shift) * At(ref now, i)) - (back * At(ref last, i));
                ((sides + centre) * scale).StoreUnsafe(ref next, (nuint)i);
            }
        }

        return starts is [] ? [0] : starts;
    }

    // The length was an estimate. What it cut off is no more than the last few coefficients that it kept.
    private static double LastSize(Expansion law, ReadOnlySpan<double> norms)
    {
        var largest = 0.0;
        for (var state = 0; state < law.States; state++)
        {
            for (var n = Math.Max(0, law.Length - 8); n < law.Length && norms[state] > 0; n++)
                largest = Math.Max(largest, Math.Abs(law.Rows[2 * state, n]) / norms[state]);
        }

        return largest;
    }
}
