using Swf.Core.Inference;
using Swf.Core.Inference.Particles;
using Swf.Core.Numerics;

namespace Swf;

/// <summary>Answers that come from whole paths of the posterior: by rejection if the exact method is asked for, and otherwise by particles.</summary>
internal static class PosteriorPaths
{
    public static InferenceResult<ClockPoint> Clock(Setup setup, Series series, InferenceOptions options)
    {
        var (swarm, posteriors, likelihood) = new ParticleEngine(setup, series, options).Trace(
            [],
            options.Method == InferenceMethod.Exact ? options.ExactDraws : null
        );
        var (gaps, runs, count) = (posteriors.Paths.Elapsed, posteriors.Runs, Math.Max(posteriors.Paths.Count, 10_000));
        var prior = ClockLaw.Prior(swarm, count, new Seed(options.Seed).Split(-4)).OrThrow();
        var (readings, priorReadings) = (ClockLaw.Cumulated(gaps), ClockLaw.Cumulated(prior));
        return new(
            [
                .. swarm.Stops.Select(
                    (stop, i) =>
                        new ClockPoint(
                            stop.Time,
                            new(gaps[i], runs),
                            new(prior[i], count),
                            new(readings[i], runs),
                            new(priorReadings[i], count)
                        )
                ),
            ],
            likelihood
        );
    }

    public static InferenceResult<IReadOnlyList<PathPoint>> Draw(
        Setup setup,
        Series series,
        double[] at,
        int count,
        InferenceOptions options
    )
    {
        var exact = options.Method == InferenceMethod.Exact;
        var engine = new ParticleEngine(
            setup,
            series,
            options with
            {
                Particles = (int)Math.Clamp(2L * count, options.Particles, int.MaxValue),
            }
        );
        var (swarm, posteriors, likelihood) = engine.Trace(at, exact ? count : null);
        var (paths, types, readings) = (posteriors.Paths, swarm.Theta.Types, ClockLaw.Cumulated(posteriors.Paths.Elapsed));

        // Evenly through the runs, and through each run's paths.
        IReadOnlyList<PathPoint> Path(int p) =>
            [.. swarm.Stops.Select((stop, i) => new PathPoint(stop.Time, readings[i][p], paths.Shares[i][(p * types)..((p + 1) * types)]))];
        return new([.. Enumerable.Range(0, count).Select(n => Path((int)((n + 0.5) * paths.Count / count)))], likelihood);
    }
}
