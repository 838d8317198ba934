using System.Numerics;
using System.Runtime.InteropServices;
using Swf.Core.Numerics;

namespace Swf.Core.Duals;

/// <summary>
/// Functions of the plain dual's generator, on levels 0 to top. Each is a triangular matrix that its top row determines:
/// f(m−1,k) = [λₖ₊₁ f(m,k+1) + (λₘ − λₖ) f(m,k)] / λₘ. For non-negative matrices nothing cancels, so every entry keeps
/// its relative accuracy.
/// </summary>
internal sealed class RowAlgebra(Spectrum spectrum, int top)
{
    private readonly double[] rates = spectrum.UpTo(top);

    public Spectrum Spectrum => spectrum;

    public int Top => top;

    /// <summary>The row of a lower level.</summary>
    public double[] Lower(ReadOnlySpan<double> row, int level)
    {
        var walk = new Walk(rates, row);
        while (walk.Level > level)
            walk.Down();
        return walk.Row.AsSpan(0, level + 1).ToArray();
    }

    /// <summary>The product of two matrices. They commute; it is quicker with the one that falls less on the left.</summary>
    public double[] Multiply(double[] left, double[] right) => Multiply([left], right)[0];

    /// <summary>The products of several matrices with one.</summary>
    public double[][] Multiply(double[][] lefts, double[] right)
    {
        var (products, lowest) = (new double[lefts.Length][], top);
        for (var i = 0; i < lefts.Length; i++)
            (products[i], lowest) = (new double[top + 1], Math.Min(lowest, Vectors.FirstPositive(lefts[i])));

        for (var walk = new Walk(rates, right); ; walk.Down())
        {
            for (var i = 0; i < lefts.Length; i++)
                walk.AddTo(products[i], lefts[i][walk.Level]);
            if (walk.Level == lowest)
                return products;
        }
    }

    /// <summary>The rows of one matrix from the top down, touching only the diagonal and the band that is not 0.</summary>
    private sealed class Walk(double[] rates, ReadOnlySpan<double> row)
    {
        public readonly double[] Row = row.ToArray();
        public int Level = row.Length - 1;
        private int low = Vectors.FirstPositive(row),
            high = Vectors.LastPositive(row[..^1]);

        public void AddTo(double[] sum, double weight)
        {
            if (weight == 0)
                return;
            sum[Level] += weight * Row[Level];
            if (low <= high)
                Vectors.AddScaled(Row.AsSpan(low, high - low + 1), weight, sum.AsSpan(low));
        }

        public void Down()
        {
            var (rate, diagonal) = (rates[Level], Row[Level]);
            ref var f = ref MemoryMarshal.GetArrayDataReference(Row);
            ref var lambda = ref MemoryMarshal.GetArrayDataReference(rates);
            var (k, scale) = (low = Math.Max(low - 1, 0), 1 / rate);
            for (; k + Vector<double>.Count <= high + 1; k += Vector<double>.Count)
            {
                var fallen = Vector.LoadUnsafe(ref lambda, (nuint)k + 1) * Vector.LoadUnsafe(ref f, (nuint)k + 1);
                var stayed = (new Vector<double>(rate) - Vector.LoadUnsafe(ref lambda, (nuint)k)) * Vector.LoadUnsafe(ref f, (nuint)k);
                Vectors.Flush((fallen + stayed) * scale).StoreUnsafe(ref f, (nuint)k);
            }

            for (; k <= high; k++)
                Row[k] = Vectors.Flush(((rates[k + 1] * Row[k + 1]) + ((rate - rates[k]) * Row[k])) * scale);
            if (high < --Level)
                Row[Level] = diagonal;
            high = Math.Min(high, Level - 1);
            while (low < high && Row[low] == 0)
                low++;
        }
    }
}
