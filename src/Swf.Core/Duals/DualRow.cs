using Swf.Core.Clocks;
using Swf.Core.Clocks.Families;
using Swf.Core.Numerics;

namespace Swf.Core.Duals;

/// <summary>A row of the dual, as <see cref="DualLaw"/>, for use within the core.</summary>
internal sealed record DualRow(double[] Values, double AbsoluteError = DualRow.Underflow)
{
    public const double Underflow = 1e-259,
        Relative = 1e-9;

    /// <summary>
    /// Levels 0 to count − 1 from a finite or infinite start, under any clock, by the most accurate route that it allows.
    /// </summary>
    public static Either<SwfError, DualRow> Of(Stages clock, Resolvent start, int count, double time) =>
        Route(clock, start, count, time)
            .Filter(row => row.AbsoluteError < 1e-5 && double.IsFinite(Vectors.Sum(row.Values)))
            .ToEither(() =>
                SwfError.Limit(
                    $"under this clock the dual's law from {start.Top} lineages at time {time} cannot be computed to five digits"
                )
            );

    private static Option<DualRow> Route(Stages clock, Resolvent start, int count, double time) =>
        clock switch
        {
            _ when start.Top == 0 || time == 0 => new DualRow([.. Enumerable.Range(0, count).Select(k => k == start.Top ? 1.0 : 0)]),
            { Inverted.IsNone: true } when double.IsInfinity(start.Top) => Entrance((Subordinator)clock.Outer, start, count, time),
            { Inverted.IsNone: true, Outer.Case: Subordinator levy } =>
                from all in SubordinatorRows.Row(levy, new(start.Spectrum, (int)start.Top), time)
                select new DualRow(all[..count], Floor(levy, start, time)),
            _ => InverseClockRows.Of(clock, start, count, time),
        };

    // A user's clock has jump rates with an absolute error.
    private static double Floor(Subordinator clock, Resolvent start, double time) =>
        clock.Regularity == Regularity.Unknown
            ? ContourRow.Floor * Math.Max(1, Math.Min(start.Top, time * clock.Exponent(start.Spectrum[start.Top])))
            : Underflow;

    private static Option<DualRow> Entrance(Subordinator clock, Resolvent start, int count, double time)
    {
        var atom = Math.Exp(-time * clock.TotalRate);
        Option<SpectralSeries> series =
            atom == 0 || clock is PoissonClock ? new SpectralSeries(start, lambda => clock.LogMoved(time, lambda)) : None;
        var transform = new HalfPlaneTransform(z => Elementary.Exp(-time * clock.Exponent(z)), atom, _ => 0, 0, vertical: true);
        return SubordinatorContours.Transitions(clock, start, count, time).Map(strict => new DualRow(strict))
            || ContourRow.Lenient(transform, start, count, 1, series);
    }
}
