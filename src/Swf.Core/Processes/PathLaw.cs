using Swf.Core.Clocks;
using Swf.Core.Duals;
using Swf.Core.Mixtures;
using Swf.Core.Numerics;

namespace Swf.Core.Processes;

/// <summary>The joint law of the clock, the signal and the dual at some times, ready to be drawn from exactly. A draw is a function of its seed.</summary>
public sealed class PathLaw
{
    private const int MostOwnTables = 32;

    private readonly Theta theta;
    private readonly double[] gaps;
    private readonly ClockSampler clock;
    private readonly EntranceSampler entrance;
    private readonly EntranceSampler.Plan[]? plans;
    private readonly SeriesSampler?[]? series;

    private PathLaw(Theta theta, Clock clock, ClockSampler sampler, Timetable times, SeriesSampler?[]? series)
    {
        (this.theta, gaps, this.clock, entrance, this.series) = (theta, times.Gaps, sampler, new(theta.Spectrum), series);
        if (clock is not Subordinator { IsDrift: true } drift || series is not null)
            return;
        var own = gaps.Distinct().Take(MostOwnTables).ToDictionary(gap => gap, gap => entrance.ForMany(drift.DriftRate * gap));
        plans = Array.ConvertAll(gaps, gap => own.TryGetValue(gap, out var plan) ? plan : entrance.For(drift.DriftRate * gap));
    }

    /// <summary>The paper's Option A: draw the clock, and then the diffusion over the operational time.</summary>
    public static Either<SwfError, PathLaw> ByClock(Theta theta, Clock clock, Timetable times) =>
        ClockSampler.Of(clock).Fails(out var sampler, out var error) ? error : new PathLaw(theta, clock, sampler, times, null);

    /// <summary>The paper's Option B: draw the subordinated dual's level from its series. It gives the signal, and no clock.</summary>
    public static Either<SwfError, PathLaw> BySeries(Theta theta, Clock clock, Timetable times)
    {
        if (SeriesSampler.Refusal(clock) is { } refusal)
            return refusal;
        var samplers = new Dictionary<double, SeriesSampler?> { [0] = null };
        foreach (var gap in times.Gaps.Where(gap => !samplers.ContainsKey(gap)))
        {
            if (SeriesSampler.Of((Subordinator)clock, theta.Spectrum, gap).Fails(out var sampler, out var error))
                return error;
            samplers[gap] = sampler;
        }

        return ClockSampler
            .Of(clock)
            .Map(sampler => new PathLaw(theta, clock, sampler, times, Array.ConvertAll(times.Gaps, gap => samplers[gap])));
    }

    /// <summary>
    /// Writes one path: the shares at each time, type by type, and the clock's readings unless that span is empty.
    /// Without a starting point, the start is drawn from Dir(θ). Returns the failure, if there is one.
    /// </summary>
    public SwfError? Signal(Seed seed, Shares? from, Span<double> shares, Span<double> readings)
    {
        if (
            (
                from?.CheckTypes(theta).ToError()
                ?? CheckRoom(shares.Length, theta.Types)
                ?? (readings.IsEmpty ? null : CheckRoom(readings.Length, 1) ?? CheckHasClock())
            ) is
            { } fault
        )
            return fault;

        var (rng, types, reading) = (new Rng(seed), theta.Types, 0.0);
        var state = clock.StateSize == 0 ? [] : new double[clock.StateSize];
        var previous = from is null ? theta.Values : from.Values;
        for (var i = 0; i < gaps.Length; i++)
        {
            var now = shares.Slice(i * types, types);
            for (var k = 0; k < now.Length; k++)
                now[k] = previous[k];
            if (i == 0 && from is null)
                rng.Dirichlet(now);
            previous = now;

            var elapsed =
                series is not null || (plans is not null && readings.IsEmpty)
                    ? 0
                    : clock.Advance(rng, state, gaps[i], readings.IsEmpty ? entrance.Forgetting : double.PositiveInfinity).IfNone(double.NaN);
            if (double.IsNaN(elapsed))
                return ClockSampler.CannotDraw;
            var level =
                series is not null ? series[i]?.Draw(rng) ?? double.PositiveInfinity
                : plans is not null ? entrance.Draw(rng, in plans[i])
                : entrance.Draw(rng, entrance.For(elapsed));
            Moves.Signal(rng, theta, level, now);
            if (!readings.IsEmpty)
                readings[i] = reading += elapsed;
        }

        return null;
    }

    /// <summary>Writes one path of the clock alone.</summary>
    public SwfError? Clock(Seed seed, Span<double> readings) => Clock(new Rng(seed), readings, double.PositiveInfinity, cumulative: true);

    /// <summary>Writes one path of the typed dual: the lineages of each type that are left at each time. It costs one step a death.</summary>
    public SwfError? Dual(Seed seed, Counts from, Span<int> counts)
    {
        var (rng, elapsed, level) = (new Rng(seed), new double[gaps.Length], from.Total);
        if (
            (
                theta.CheckTypes(from).ToError() ?? CheckRoom(counts.Length, theta.Types) ?? Clock(rng, elapsed, entrance.Forgetting, cumulative: false)
            ) is
            { } fault
        )
            return fault;
        var left = from.Values.ToArray();
        for (var i = 0; i < gaps.Length; i++)
        {
            var lower = entrance.Descend(rng, level, elapsed[i]);
            Moves.Thin(rng, left, level, lower);
            left.CopyTo(counts[(i * left.Length)..]);
            level = lower;
        }

        return null;
    }

    /// <summary>A multinomial sample of these shares.</summary>
    internal static int[] Observe(Seed seed, ReadOnlySpan<double> shares, int size)
    {
        var counts = shares.ToArray();
        new Rng(seed).Multinomial(size, counts);
        return Array.ConvertAll(counts, count => (int)count);
    }

    private SwfError? Clock(Rng rng, Span<double> values, double cap, bool cumulative)
    {
        if (CheckRoom(values.Length, 1) is { } fault)
            return fault;
        Span<double> state = stackalloc double[clock.StateSize];
        for (var i = 0; i < gaps.Length; i++)
        {
            if (double.IsNaN(values[i] = clock.Advance(rng, state, gaps[i], cap).IfNone(double.NaN) + (cumulative && i > 0 ? values[i - 1] : 0)))
                return ClockSampler.CannotDraw;
        }

        return null;
    }

    private SwfError? CheckHasClock() =>
        series is null ? null : SwfError.Invalid($"the series method draws no clock; use the clock method to see it");

    private SwfError? CheckRoom(int length, int each) =>
        length == (long)gaps.Length * each
            ? null
            : SwfError.Invalid($"a path has {(long)gaps.Length * each} numbers, and there is room for {length}");
}
