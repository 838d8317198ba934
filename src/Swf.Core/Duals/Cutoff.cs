using Swf.Core.Clocks.Families;

namespace Swf.Core.Duals;

/// <summary>
/// The upper part of a truncated clock's rows. Its exponent oscillates and cannot be continued to the left, which makes contours
/// slow; but a level that a jump of size r surely passes cannot tell it from the same clock without a cutoff.
/// </summary>
internal static class Cutoff
{
    /// <summary>Below r the clock's law is exp(t · removed rate) times the uncut one's.</summary>
    public static double[] UpperTransitions(TruncatedClock clock, RowAlgebra algebra, double time) =>
        Math.Exp(time * clock.RemovedRate) is var gain && gain < 1e6 && DualRows.ByContour(clock.Uncut, algebra, time * clock.UncutSpeed) is { } uncut
            ? Unaffected(uncut, gain, Numerics.Elementary.ExpM1(time * clock.RemovedRate), clock, algebra)
            : [];

    public static double[] UpperRates(TruncatedClock clock, RowAlgebra algebra) =>
        Unaffected(JumpRates.Of(clock.Uncut, algebra).Rates, clock.UncutSpeed, clock.RemovedRate, clock, algebra);

    // The removed jumps add at most excess · P(level at time r ≥ k) to entry k.
    private static double[] Unaffected(double[] uncut, double factor, double excess, TruncatedClock clock, RowAlgebra algebra)
    {
        var (plain, k) = (DualRows.Plain(algebra, clock.R), algebra.Top);
        for (var above = plain[k]; k > 0 && excess * (above += plain[k - 1]) <= (1e-13 * factor * uncut[k - 1]) + 1e-290;)
            k--;
        return Array.ConvertAll(uncut[k..^1], entry => factor * entry);
    }
}
