using Swf.Core.Clocks;
using Swf.Core.Clocks.Families;
using Swf.Core.Numerics;

namespace Swf.Core.Duals;

/// <summary>
/// The law q(m,·) of the dual's level under a subordinator, to 1e-9 relative in every entry above 1e-250.
/// Contour integrals are quick and check themselves; where they cancel, positive matrix products take over.
/// </summary>
internal static class SubordinatorRows
{
    // Up to this level a drift's products are quicker than contours.
    private const int SmallLevel = 384;

    // Past these levels the products would take minutes.
    private const int HighestForSquaring = 20_000,
        HighestForProduct = 300_000;

    /// <summary>The row from the top level.</summary>
    public static Either<SwfError, double[]> Of(Subordinator clock, RowAlgebra algebra, double time) =>
        Row(clock, algebra, time).ToEither(() => TooHigh(algebra.Top));

    /// <summary>The same; none if it is beyond the limit that <see cref="TooHigh"/> states.</summary>
    public static Option<double[]> Row(Subordinator clock, RowAlgebra algebra, double time) =>
        algebra.Top == 0 || time == 0 ? (double[])[.. new double[algebra.Top], 1]
        : clock is DriftClock drift ? Plain(algebra, drift.Speed * time)
        : ByContour(clock, algebra, time) || ByProducts(clock, algebra, time);

    /// <summary>The row without a random clock.</summary>
    public static double[] Plain(RowAlgebra algebra, double time) =>
        (algebra.Top <= SmallLevel ? None : ByContour(Subordinator.Identity, algebra, time))
            .IfNone(() => Generator.Plain(algebra).Exp(time));

    public static SwfError TooHigh(int level) =>
        new(
            ErrorKind.Limit,
            $"under this clock the dual's law from {level} lineages cannot be computed accurately; "
                + $"the route that it needs is limited to {HighestForSquaring}"
        );

    // Renormalising keeps the rounding in the sum from adding up along a series.
    internal static Option<double[]> ByContour(Subordinator clock, RowAlgebra algebra, double time) =>
        from below in SubordinatorContours.Transitions(clock, new(algebra.Spectrum, algebra.Top), algebra.Top, time)
        let row = (double[])[.. below, Vectors.Flush(Math.Exp(-time * clock.Exponent(algebra.Spectrum[algebra.Top])))]
        where Math.Abs(Vectors.Sum(row) - 1) < 1e-10
        select Vectors.Normalised(row);

    private static Option<double[]> ByProducts(Subordinator clock, RowAlgebra algebra, double time) =>
        clock is SumClock sum && algebra.Top <= HighestForProduct
            ? from left in Row(sum.Left, algebra, time) from right in Row(sum.Right, algebra, time) select algebra.Multiply(left, right)
        : clock is PoissonClock || algebra.Top <= HighestForSquaring ? JumpRates.Of(clock, algebra).Map(rates => rates.Exp(time))
        : None;
}
