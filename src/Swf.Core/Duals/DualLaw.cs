using Swf.Core.Clocks;
using Swf.Core.Clocks.Families;
using Swf.Core.Numerics;

namespace Swf.Core.Duals;

/// <summary>The law of the dual's level. Each probability errs by at most a relative 1e-9 plus <paramref name="AbsoluteError"/>.</summary>
/// <param name="Probabilities">From level 0 up.</param>
/// <param name="AtInfinity">From an infinite start, the probability that the clock has not moved; otherwise 0.</param>
/// <param name="AbsoluteError">1e-259 where the small entries keep their relative accuracy too.</param>
public sealed record DualLaw(Arr<double> Probabilities, double AtInfinity, double AbsoluteError);

/// <summary>A row of the dual, as <see cref="DualLaw"/>, for use within the core.</summary>
internal sealed record DualRow(double[] Values, double AbsoluteError = DualRow.Underflow)
{
    public const double Underflow = 1e-259,
        Relative = 1e-9;

    /// <summary>Levels 0 to count − 1 from a finite or infinite start, under any clock, by the most accurate route that it allows.</summary>
    public static Either<SwfError, DualRow> Of(Stages clock, Resolvent start, int count, double time)
    {
        if (start.Top == 0 || time == 0)
            return new DualRow([.. Enumerable.Range(0, count).Select(k => k == start.Top ? 1.0 : 0)]);

        // b · inverse(S) is the inverse of S at 1/b of its speed, which has the quicker routes.
        if (clock is { Outer.IsDrift: true, Inverted: { } slowed })
            clock = clock with { Outer = null, Inverted = new ComposedSubordinator(slowed, new DriftClock(1 / clock.Outer.DriftRate)) };
        var row = clock switch
        {
            { Inverted: null, Outer: { } levy } when double.IsFinite(start.Top) => SubordinatorRows.Row(
                levy,
                new(start.Spectrum, (int)start.Top),
                time
            )
                is { } all
                ? new(all[..count], Floor(levy, start, time))
                : null,
            { Inverted: null, Outer: { } levy } => Entrance(levy, start, count, time),
            { Outer: null, Inverted: { } inverted, Inner: null }
                when Delays.Of(inverted, time) is { } delays
                    && (delays.Jumps == 0 || time <= 1)
                    && ContourRow.Entries(new InverseTransform(delays, time), start, count) is { } entries => new(entries),
            _ => InverseClockRows.Of(clock, start, count, time),
        };
        return row is { AbsoluteError: < 1e-5 } && double.IsFinite(Vectors.Sum(row.Values))
            ? row
            : SwfError.Limit($"under this clock the dual's law from {start.Top} lineages at time {time} cannot be computed to five digits");
    }

    // A user's clock has jump rates with an absolute error.
    private static double Floor(Subordinator clock, Resolvent start, double time) =>
        clock.Regularity == Regularity.Unknown
            ? ContourRow.Floor * Math.Max(1, Math.Min(start.Top, time * clock.Exponent(start.Spectrum[start.Top])))
            : Underflow;

    private static DualRow? Entrance(Subordinator clock, Resolvent start, int count, double time)
    {
        var atom = Math.Exp(-time * clock.TotalRate);
        var series = atom == 0 || clock is PoissonClock ? new SpectralSeries(start, lambda => clock.LogMoved(time, lambda)) : null;
        if (clock.Regularity > Regularity.Lattice && SubordinatorContours.Transitions(clock, start, count, time) is { } strict)
            return new(strict);
        return ContourRow.Lenient(
            new HalfPlaneTransform(z => Elementary.Exp(-time * clock.Exponent(z)), atom, 0, vertical: true),
            start,
            count,
            1,
            series
        );
    }
}
