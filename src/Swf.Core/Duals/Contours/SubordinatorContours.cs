using Swf.Core.Clocks;
using Swf.Core.Clocks.Families;
using Swf.Core.Numerics;

namespace Swf.Core.Duals;

/// <summary>
/// A subordinator's rows by contours; none if it may favour a lattice, since its laws then have valleys that no contour resolves.
/// A truncated clock's come in two parts. Its exponent oscillates and cannot be continued to the left, which makes contours slow;
/// but a level that a jump of size r surely passes cannot tell it from the uncut clock.
/// </summary>
internal static class SubordinatorContours
{
    /// <summary>Levels 0 to count − 1, all below the top. Below r the clock's law is exp(t · removed rate) times the uncut one's.</summary>
    public static Option<double[]> Transitions(Subordinator clock, Resolvent start, int count, double time)
    {
        var upper =
            clock is TruncatedClock cut && time * cut.RemovedRate is var removed and < 14
                ? Transitions(cut.Uncut, start, count, time * cut.UncutSpeed)
                    .Map(uncut => Unaffected(uncut, Math.Exp(removed), Elementary.ExpM1(removed), cut.R, start))
                : None;
        var series = new SpectralSeries(start, lambda => -time * clock.Exponent(lambda));
        return Below(upper.IfNone([]), new TransitionTransform(clock, time), start, count, series);
    }

    /// <summary>The rates to the levels below the top.</summary>
    public static Option<double[]> Rates(Subordinator clock, Resolvent start)
    {
        var upper = clock is TruncatedClock cut
            ? Rates(cut.Uncut, start).Map(uncut => Unaffected(uncut, cut.UncutSpeed, cut.RemovedRate, cut.R, start))
            : None;
        return Below(upper.IfNone([]), new RateTransform(clock), start, (int)start.Top, None);
    }

    private static Option<double[]> Below(
        double[] upper, ExponentTransform transform, Resolvent start, int count, Option<SpectralSeries> series
    ) =>
        transform.Clock.Regularity > Regularity.Lattice
            ? ContourRow.Entries(transform, start, count - upper.Length, series).Map(double[] (lower) => [.. lower, .. upper])
            : None;

    // The removed jumps add at most excess · P(level at time r ≥ k) to entry k. Chernoff bounds that, at the better of two points.
    private static double[] Unaffected(double[] uncut, double factor, double excess, double r, Resolvent start)
    {
        double LogBound(int k, double z) => start.Log(k, -z, out _).Real + Math.Log(start.Spectrum[k]) - (z * r);
        bool Affected(int k) =>
            excess * Math.Exp(Math.Min(LogBound(k, 0.5 * start.Spectrum[k]), LogBound(k, 0.97 * start.Spectrum[k])))
            > (1e-13 * factor * uncut[k]) + 1e-290;

        var first = 1;
        for (var k = 1; k < uncut.Length && (k < 2 * first || LogBound(k, 0.5 * start.Spectrum[k]) + Math.Log(excess) > -700); k++)
            first = Affected(k) ? k + 1 : first;
        return Array.ConvertAll(uncut[Math.Min(first, uncut.Length)..], entry => factor * entry);
    }
}
