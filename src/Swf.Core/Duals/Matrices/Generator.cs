using Swf.Core.Numerics;

namespace Swf.Core.Duals;

/// <summary>The generator of the dual under a subordinator, and its exponential, by positive terms alone.</summary>
/// <param name="Algebra">The levels.</param>
/// <param name="Rates">From the top level to each lower one, and then 0: the top row of the non-negative G + Leaving · I.</param>
/// <param name="IsPlain">Whether it is the plain dual's, for which there are quicker routes.</param>
internal sealed record Generator(RowAlgebra Algebra, double[] Rates, bool IsPlain = false)
{
    private const int TaylorTerms = 18;

    /// <summary>The rate of leaving the top level.</summary>
    public double Leaving { get; } = Vectors.Sum(Rates);

    /// <summary>The plain dual: from m to m − 1 at rate λₘ.</summary>
    public static Generator Plain(RowAlgebra algebra) =>
        new(algebra, [.. new double[algebra.Top - 1], algebra.Spectrum[algebra.Top], 0], IsPlain: true);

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
    public double[] Square(double[] row) => Vectors.Normalised(Algebra.Multiply(row, row));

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

        return Vectors.Normalised(sum);
    }
}
