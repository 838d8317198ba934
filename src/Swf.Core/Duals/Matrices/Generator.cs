using Swf.Core.Numerics;

namespace Swf.Core.Duals;

/// <summary>The generator of the dual under a subordinator, and its exponential, by positive terms alone.</summary>
internal sealed class Generator
{
    private const int TaylorTerms = 18;

    /// <param name="algebra">The levels.</param>
    /// <param name="rates">The rates from the top level to each lower one; the last entry is 0.</param>
    public Generator(RowAlgebra algebra, double[] rates) => (Algebra, Rates, Leaving) = (algebra, rates, Vectors.Sum(rates));

    public RowAlgebra Algebra { get; }

    /// <summary>Also the top row of the non-negative matrix G + <see cref="Leaving"/> · I.</summary>
    public double[] Rates { get; }

    /// <summary>The rate of leaving the top level.</summary>
    public double Leaving { get; }

    /// <summary>The plain dual: from m to m − 1 at rate λₘ.</summary>
    public static Generator Plain(RowAlgebra algebra)
    {
        var rates = new double[algebra.Top + 1];
        rates[algebra.Top - 1] = algebra.Spectrum[algebra.Top];
        return new(algebra, rates);
    }

    /// <summary>
    /// exp(tG), as Taylor's series over a step t/2ˢ, squared s times. A path to any entry has at most top + tψ(λ_top) events
    /// that matter, and a step gets half an event on average, so the series drops a relative 2ˢ · 2⁻¹⁹/19! of each entry.
    /// </summary>
    public double[] Exp(double time)
    {
        var events = Math.Max(Math.Log2(Algebra.Top), Math.Log2(time) + Math.Log2(Leaving));
        var squarings = (int)Math.Ceiling(events) + 2;
        var row = Step(Math.ScaleB(time, -squarings));
        for (var i = 0; i < squarings && Vectors.LastPositive(row) > 0; i++)
            row = Square(row);
        return row;
    }

    /// <summary>The transition row over twice the time. Renormalising keeps rounding from doubling with each squaring.</summary>
    public double[] Square(double[] row) => Normalised(Algebra.Multiply(row, row));

    /// <summary>exp(tG) for tψ(λ_top) ≤ ½, by Horner's rule.</summary>
    public double[] Step(double time)
    {
        var sum = new double[Rates.Length];
        sum[^1] = 1;
        for (var n = TaylorTerms; n >= 1; n--)
        {
            sum = Algebra.Multiply(Rates, sum);
            Vectors.Scale(sum, time / n);
            sum[^1] += 1;
        }

        return Normalised(sum);
    }

    private static double[] Normalised(double[] row)
    {
        Vectors.Scale(row, 1 / Vectors.Sum(row));
        return row;
    }
}
