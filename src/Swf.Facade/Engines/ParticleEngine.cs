using Swf.Core.Inference;
using Swf.Core.Inference.Particles;
using Swf.Core.Numerics;
using static System.FormattableString;

namespace Swf;

internal sealed class ParticleEngine(Setup setup, Series series, InferenceOptions options) : Engine(setup, series, options)
{
    // With fewer effective particles than this, neither an estimate nor its error can be trusted.
    private const double Degenerate = 50;

    private readonly Seed seed = new(options.Seed);

    public override InferenceMethod Method => InferenceMethod.Particles;

    public override Likelihood Filter(Action<Belief>? visit) => Run([], visit is not null, (belief, _) => visit?.Invoke(belief()));

    public override Likelihood Forecast(double[] times, Action<Belief> visit) => Run(times, overlapped: false, (belief, time) =>
        {
            if (Array.IndexOf(times, time) >= 0)
                visit(belief());
        });

    public override Likelihood Smooth(double[] times, Action<Belief> visit)
    {
        var (swarm, posteriors, likelihood) = Trace(times, null);
        var (asked, fewest) = (times.ToHashSet(), double.PositiveInfinity);
        for (var i = 0; i < swarm.Stops.Count; i++)
        {
            if (!asked.Contains(swarm.Stops[i].Time))
                continue;
            var cloud = posteriors.At(swarm, i, seed.Split(-3));
            fewest = Math.Min(fewest, cloud.EffectiveSize);
            visit(cloud);
        }

        return fewest < Degenerate && likelihood.EffectiveSizes.Min() >= Degenerate
            ? likelihood.Warning(
                Invariant($"at one time the smoother's paths pass through only {fewest:0} effective particles; use more particles")
            )
            : likelihood;
    }

    /// <summary>Posterior paths through the samples and these times: by particles, or so many by rejection.</summary>
    public (Swarm Swarm, Posteriors Posteriors, Likelihood Likelihood) Trace(double[] times, int? exactPaths)
    {
        var (swarm, taken) = (SwarmFor(times), 0);
        var posteriors = (
            exactPaths is { } count
                ? RejectionSampler.Of(swarm, count, Options.MaxTries, seed, Spread, Reached)
                : ParticleSmoother.Of(swarm, Options.Particles, seed, Spread, () =>
                    Reached(Interlocked.Increment(ref taken) / (double)ParticleSmoother.Steps(swarm))
                )
        ).OrThrow();
        return (
            swarm,
            posteriors,
            LikelihoodOf(swarm, posteriors.LogLikelihoods, posteriors.EffectiveSizes, posteriors.Error, exactPaths is null)
        );
    }

    private Swarm SwarmFor(double[] times) =>
        Swarm.Of(Setup.Initial, Setup.Clock, Setup.TimeScale, Setup.OriginFor(Series, times), Smoother.Stops(Series, times)).OrThrow();

    private Likelihood Run(double[] later, bool overlapped, Action<Func<Belief>, double> visit)
    {
        var swarm = SwarmFor(later);
        swarm.CheckSize(3.0 * Options.Particles).ThrowIfAny();
        var (logs, sizes, error) = (new double[swarm.Stops.Count], new double[swarm.Stops.Count], 0.0);
        Generation Next(Generation from) => from.Next(swarm, seed, Spread).OrThrow();
        var (now, coming) = (Generation.Start(swarm, Options.Particles, seed, traced: false), (Task<Generation>?)null);
        for (var i = 0; i < logs.Length; Reached(++i / (double)logs.Length))
        {
            // The next step runs while this thread summarises the last.
            var done = now = coming?.GetAwaiter().GetResult() ?? Next(now);
            coming = overlapped && Options.Threads > 1 && i + 1 < logs.Length ? Task.Run(() => Next(done)) : null;
            (logs[i], sizes[i], error) = (now.LogLikelihood, now.EffectiveSize, i < Series.Count ? Math.Sqrt(now.Variance.Total) : error);
            var time = swarm.Stops[i].Time;
            visit(
                () =>
                    new Cloud(
                        time,
                        swarm,
                        now.Points,
                        now.Weights,
                        now.Variance.Older.Of,
                        now.EffectiveSize,
                        seed.Split(-3).Split(now.Index)
                    ),
                time
            );
        }

        return LikelihoodOf(swarm, logs, sizes, error, byParticles: true);
    }

    private Likelihood LikelihoodOf(Swarm swarm, double[] logs, double[] sizes, double error, bool byParticles)
    {
        var (sampledLogs, sampledSizes, worst) = (new double[Series.Count], new double[Series.Count], 0);
        for (int i = 0, stop = 0; i < Series.Count; i++)
        {
            while (swarm.Stops[stop].Time != Series[i].Time)
                stop++;
            (sampledLogs[i], sampledSizes[i]) = (logs[stop], sizes[stop]);
            worst = sampledSizes[i] < sampledSizes[worst] ? i : worst;
        }

        var (surprise, missed) = byParticles && swarm.Drift == 0 ? swarm.MissedJump(Series, sampledLogs, Options.Particles) : (0, 0);
        var likelihood = new Likelihood(byParticles ? Method : InferenceMethod.Exact, sampledLogs, [])
        {
            StandardError = double.Hypot(error, missed),
            EffectiveSizes = sampledSizes,
        }.Checking(Setup, Series);
        return !byParticles ? likelihood
            : missed > 0 && sampledSizes[worst] >= Degenerate
                ? likelihood.Warning(
                    Invariant(
                        $"sample {surprise + 1} of {Series.Count} is such a surprise that a jump too rare for any particle to have met may explain it, "
                    )
                        + Invariant(
                            $"so the results are unreliable and the log-likelihood may be too low by {missed:0.0}. Use the exact method, more particles or a faster clock"
                        )
                )
            : sampledSizes[worst] < Degenerate
                ? likelihood.Warning(
                    Invariant(
                        $"the particles degenerated: at sample {worst + 1} of {Series.Count} only {sampledSizes[worst]:0.#} of {Options.Particles} are effective, "
                    )
                        + "so the results and their standard errors are unreliable. Use more particles, or a time scale or clock that fits the data better"
                )
            : error > 1
                ? likelihood.Warning(
                    Invariant($"the log-likelihood has a standard error of {error:0.0}, and is then biased low; use more particles")
                )
            : likelihood;
    }

    private void Spread(int count, Action<int> job) => Work.For(count, Options.Threads, job, Options.CancellationToken);
}
