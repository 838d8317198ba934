using Swf.Core.Clocks;
using Swf.Core.Clocks.Families;
using Swf.Core.Numerics;

namespace Swf.Core.Duals;

/// <summary>
/// The law q(m,·) of the dual's level under a subordinator, to 1e-9 relative in every entry above 1e-250.
/// Contour integrals are quick and check themselves; where they cancel, positive matrix products take over.
/// </summary>
internal static class DualRows
{
    // Up to this level a drift's products are quicker than contours.
    private const int SmallLevel = 384;

    public static double[] Of(Subordinator clock, RowAlgebra algebra, double time) =>
        algebra.Top == 0 ? [1]
        : time == 0 ? [.. new double[algebra.Top], 1]
        : (clock is DriftClock && algebra.Top <= SmallLevel ? null : ByContour(clock, algebra, time)) ?? ByProducts(clock, algebra, time);

    internal static double[]? ByContour(Subordinator clock, RowAlgebra algebra, double time)
    {
        if (clock.Regularity == Regularity.Lattice)
            return null;
        var resolvent = new Resolvent(algebra.Spectrum, algebra.Top);
        double LogLaplace(double lambda) => -time * clock.Exponent(lambda);
        if (ContourRow.Entries(new TransitionTransform(clock, time), resolvent, algebra.Top, new(resolvent, LogLaplace)) is not { } below)
            return null;
        double[] row = [.. below, Vectors.Flush(Math.Exp(LogLaplace(algebra.Spectrum[algebra.Top])))];
        var total = Vectors.Sum(row);

        // Renormalising keeps the rounding in the sum from adding up along a series.
        Vectors.Scale(row, 1 / total);
        return Math.Abs(total - 1) < 1e-10 ? row : null;
    }

    internal static double[] ByProducts(Subordinator clock, RowAlgebra algebra, double time) =>
        clock is SumClock sum
            ? algebra.Multiply(Of(sum.Left, algebra, time), Of(sum.Right, algebra, time))
            : JumpRates.Of(clock, algebra).Exp(time);
}
