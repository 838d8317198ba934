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
        Row(clock, algebra, time) is { } row ? row : TooHigh(algebra.Top);

    internal static double[]? Row(Subordinator clock, RowAlgebra algebra, double time) =>
        algebra.Top == 0 ? [1]
        : time == 0 ? [.. new double[algebra.Top], 1]
        : clock is DriftClock drift ? Plain(algebra, drift.Speed * time)
        : ByContour(clock, algebra, time) ?? ByProducts(clock, algebra, time);

    /// <summary>The row without a random clock.</summary>
    public static double[] Plain(RowAlgebra algebra, double time) =>
        (algebra.Top <= SmallLevel ? null : ByContour(Subordinator.Identity, algebra, time)) ?? Generator.Plain(algebra).Exp(time);

    public static SwfError TooHigh(int level) =>
        SwfError.Limit(
            $"under this clock the dual's law from {level} lineages cannot be computed accurately; the route that it needs is limited to {HighestForSquaring}"
        );

    internal static double[]? ByContour(Subordinator clock, RowAlgebra algebra, double time)
    {
        if (
            clock.Regularity <= Regularity.Lattice
            || SubordinatorContours.Transitions(clock, new(algebra.Spectrum, algebra.Top), algebra.Top, time) is not { } below
        )
            return null;
        double[] row = [.. below, Vectors.Flush(Math.Exp(-time * clock.Exponent(algebra.Spectrum[algebra.Top])))];
        var total = Vectors.Sum(row);

        // Renormalising keeps the rounding in the sum from adding up along a series.
        Vectors.Scale(row, 1 / total);
        return Math.Abs(total - 1) < 1e-10 ? row : null;
    }

    private static double[]? ByProducts(Subordinator clock, RowAlgebra algebra, double time) =>
        clock switch
        {
            SumClock sum when algebra.Top <= HighestForProduct => Row(sum.Left, algebra, time) is { } left
            && Row(sum.Right, algebra, time) is { } right
                ? algebra.Multiply(left, right)
                : null,
            _ when clock is PoissonClock || algebra.Top <= HighestForSquaring => JumpRates.Of(clock, algebra)?.Exp(time),
            _ => null,
        };
}
