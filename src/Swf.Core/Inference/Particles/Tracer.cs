using Swf.Core.Numerics;
using Swf.Core.Processes;

namespace Swf.Core.Inference.Particles;

/// <summary>Posterior paths, stop by stop: for each path the operational time of the gap, the shares, and the counts of their law.</summary>
internal sealed class Paths(int stops, int count, int types)
{
    public int Count => count;

    public double[][] Elapsed { get; } = Table<double>(stops, count);

    public double[][] Shares { get; } = Table<double>(stops, count * types);

    public int[][] Points { get; } = Table<int>(stops, count * types);

    /// <summary>The particle that each path passes through.</summary>
    public int[][] Through { get; } = Table<int>(stops, count);

    private static T[][] Table<T>(int rows, int length) => [.. Enumerable.Range(0, rows).Select(_ => new T[length])];
}

/// <summary>
/// Backward simulation. A path follows its ancestors, but at each stop may change, by Metropolis steps, to any other particle that
/// could have had the same future; so the paths do not collapse onto a few ancestors (Dau and Chopin 2023).
/// The future speaks through the types of the lineages that outlive the gap, and through the overshoot of each inverse clock.
/// </summary>
internal sealed class Tracer(Swarm swarm, IReadOnlyList<Generation> history, Paths paths)
{
    private const int Attempts = 2;

    // Over a step with more lineages the shares move by under 1e-4, and the path is continued by their value.
    private const double Still = 1 << 29;

    private readonly int types = swarm.Theta.Types,
        size = swarm.Clock.TracedSize;

    /// <summary>Fills the paths from <paramref name="first"/> on, all of them a stop at a time.</summary>
    public void Trace(int first, int count, Rng rng)
    {
        var (last, clocks) = (history.Count - 1, new double[count * size]);
        var (through, futures) = (Resampling.Systematic(history[last].Weights, count, rng), new int[count * types]);
        for (var p = 0; p < count; p++)
            history[last].States.AsSpan(through[p] * size, size).CopyTo(clocks.AsSpan(p * size));
        for (var stop = last; stop >= 0; stop--)
        {
            var candidates = Resampling.Systematic(history[stop].Weights, history[stop].Weights.Length, rng);
            for (var p = 0; p < count; p++)
                through[p] = Visit(
                    rng,
                    stop,
                    first + p,
                    through[p],
                    futures.AsSpan(p * types, types),
                    clocks.AsSpan(p * size, size),
                    candidates
                );
        }
    }

    private ReadOnlySpan<int> Point(int stop, int particle) => history[stop].Points.AsSpan(particle * types, types);

    private ReadOnlySpan<double> State(int stop, int particle) => history[stop].States.AsSpan(particle * size, size);

    // On entry the particle is the path's at the next stop, and `future` the counts that later samples add to its law there.
    private int Visit(Rng rng, int stop, int path, int particle, Span<int> future, Span<double> clock, int[] candidates)
    {
        var shares = paths.Shares[stop].AsSpan(path * types, types);
        var level = 0.0;
        if (stop + 1 < history.Count)
        {
            var (child, next) = (particle, history[stop + 1]);
            (particle, level) = (next.Parents?[child] ?? child, next.Levels[child]);
            Clocks.ClockSampler.Rewind(clock, State(stop + 1, child), State(stop, particle));
            paths.Shares[stop + 1].AsSpan(path * types, types).CopyTo(shares);
            Message(rng, stop + 1, child, level, shares, future);
            particle = Exchange(rng, stop, particle, level < Still ? [] : shares, future, clock, candidates);
        }

        var point = paths.Points[stop].AsSpan(path * types, types);
        for (var k = 0; k < types; k++)
            point[k] = Point(stop, particle)[k] + future[k];
        if (level < Still)
            Moves.Posterior(rng, swarm.Theta, point, shares);
        else
            Moves.Signal(rng, swarm.Theta, level, shares);
        (paths.Elapsed[stop][path], paths.Through[stop][path]) = (history[stop].Elapsed[particle], particle);
        return particle;
    }

    // Of the m lineages, those in the child are known, and the rest are a sample of the later shares. If the clock stood still,
    // the later samples speak for themselves.
    private void Message(Rng rng, int stop, int child, double level, ReadOnlySpan<double> later, Span<int> future)
    {
        var sample = swarm.Stops[stop].Counts;
        if (level >= Still)
        {
            for (var k = 0; k < types; k++)
                future[k] += sample[k];
            return;
        }

        Span<double> others = stackalloc double[types];
        later.CopyTo(others);
        for (var k = 0; k < types; k++)
            level -= future[k] = Point(stop, child)[k] - sample[k];
        rng.Multinomial(level, others);
        for (var k = 0; k < types; k++)
            future[k] += (int)others[k];
    }

    private int Exchange(
        Rng rng,
        int stop,
        int particle,
        ReadOnlySpan<double> pinned,
        ReadOnlySpan<int> future,
        ReadOnlySpan<double> clock,
        int[] candidates
    )
    {
        var fit = LogFit(stop, particle, pinned, future, clock);
        for (var attempt = 0; attempt < Attempts && double.IsFinite(fit); attempt++)
        {
            var other = candidates[(int)(rng.Uniform() * candidates.Length)];
            if (LogFit(stop, other, pinned, future, clock) is var rival && rival - fit > -rng.Exponential())
                (particle, fit) = (other, rival);
        }

        return particle;
    }

    // The density of the path's future given this particle, up to a constant.
    private double LogFit(int stop, int particle, ReadOnlySpan<double> pinned, ReadOnlySpan<int> future, ReadOnlySpan<double> clock)
    {
        var point = Point(stop, particle);
        var log = swarm.Clock.LogOvershootDensity(State(stop, particle), clock);
        if (pinned.IsEmpty || !double.IsFinite(log))
            return log + swarm.Proposal.LogMoment(point, future);
        Span<int> nothing = stackalloc int[types];
        for (var k = 0; k < types; k++)
            log += point[k] == 0 ? 0 : point[k] * Math.Log(pinned[k]);
        return log - swarm.Proposal.LogMoment(nothing, point);
    }
}
