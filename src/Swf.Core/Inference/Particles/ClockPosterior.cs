using Swf.Core.Clocks;
using Swf.Core.Numerics;

namespace Swf.Core.Inference.Particles;

/// <summary>What the data say of the clock at one sample, beside what its prior says.</summary>
/// <param name="Time">The sample's time.</param>
/// <param name="Gap">The operational time since the sample before, or for the first since the origin.</param>
/// <param name="PriorGap">The same under the prior.</param>
/// <param name="Reading">The operational time since the origin.</param>
/// <param name="PriorReading">The same under the prior.</param>
public sealed record ClockBelief(
    double Time,
    OperationalTimeLaw Gap,
    OperationalTimeLaw PriorGap,
    OperationalTimeLaw Reading,
    OperationalTimeLaw PriorReading
);

/// <summary>One time of a posterior path: the operational time since the origin, and the shares.</summary>
public sealed record PathStop(double Time, double Reading, Arr<double> Shares);

/// <summary>
/// Answers that come from whole paths of the posterior: by rejection if the exact method is asked for, and otherwise by particles.
/// </summary>
public static class ClockPosterior
{
    /// <summary>The posterior of the clock at each sampled time: when it jumped, and when it stalled.</summary>
    public static Either<SwfError, Inferred<ClockBelief>> Of(Model model, Series series, Computation how) =>
        from found in Trace(model, Question.Smooth(series, []), how, how.ExactDraws).Query()
        let count = Math.Max(found.Paths.Paths.Count, 10_000)
        from prior in Prior(found.Model, count, new Seed(how.Seed).Split(-4))
        let posterior = Laws(found.Paths.Paths.Elapsed, found.Paths.Runs)
        let before = Laws(prior, count)
        let points = series.Samples.Select(
            (at, i) => new ClockBelief(at.Time, posterior[i].Gap, before[i].Gap, posterior[i].Reading, before[i].Reading)
        )
        select new Inferred<ClockBelief>(points.ToArray(), found.Likelihood);

    /// <summary>So many joint draws of the shares and the clock, at the sampled times and any others, in order of time.</summary>
    public static Either<SwfError, Inferred<Arr<PathStop>>> Paths(
        Model model,
        Series series,
        IEnumerable<double> at,
        int count,
        Computation how
    ) =>
        from _ in (how.Check | (count > 0 ? Valid : SwfError.Invalid($"the number of paths must be positive, not {count}"))).Query()
        let enough = how with
        {
            Particles = (int)Math.Clamp(2L * count, how.Particles, int.MaxValue),
        }
        from found in Trace(model, Question.Smooth(series, [.. at]), enough, count)
        select new Inferred<Arr<PathStop>>(Evenly(found.Model, found.Paths.Paths, count), found.Likelihood);

    /// <summary>Gaps as the prior draws them: by stop, and then by path.</summary>
    internal static Either<SwfError, double[][]> Prior(ParticleModel model, int count, Seed seed)
    {
        var (rng, states, size) = (new Rng(seed), new double[count * model.Clock.StateSize], model.Clock.StateSize);
        Either<SwfError, double> Draw(double gap, int path) =>
            model.Clock.Advance(rng, states.AsSpan(path * size, size), gap, double.PositiveInfinity).ToEither(ClockSampler.CannotDraw);
        return model.Gaps.Select(gap => Enumerable.Range(0, count).Select(path => Draw(gap, path)).Collect()).Collect();
    }

    /// <summary>The readings since the origin, from the gaps.</summary>
    internal static double[][] Cumulated(double[][] gaps)
    {
        var readings = Array.ConvertAll(gaps, double[] (draws) => [.. draws]);
        for (var i = 1; i < readings.Length; i++)
            Vectors.AddScaled(readings[i - 1], 1, readings[i]);
        return readings;
    }

    private static Either<SwfError, Traced> Trace(Model given, Question question, Computation how, int exactPaths) =>
        from _ in how.Check.Query()
        from model in ParticleModel.Of(given, question, given.OriginFor(question))
        from paths in how.Method == Method.Exact
            ? RejectionSampler.Of(model, exactPaths, how.MaxTries, new(how.Seed), how.Executor)
            : ParticleSmoother.Of(model, how.Particles, new(how.Seed), how.Executor)
        let likelihood = how.Method == Method.Exact
            ? paths.Likelihood(Method.Exact, question)
            : Degeneracy.Judged(paths.Likelihood(Method.Particles, question), model, question.Series, how.Particles)
        let collapse = model.Carrier is null || how.Method == Method.Exact ? None : Degeneracy.OfPaths(likelihood, [paths.Distinct(0)])
        select new Traced(model, paths, likelihood with { Doubt = collapse || likelihood.Doubt });

    private static (OperationalTimeLaw Gap, OperationalTimeLaw Reading)[] Laws(double[][] gaps, int runs) =>
        [.. gaps.Zip(Cumulated(gaps), (gap, reading) => (new OperationalTimeLaw(gap, runs), new OperationalTimeLaw(reading, runs)))];

    // Evenly through the runs, and through each run's paths.
    private static Arr<PathStop>[] Evenly(ParticleModel model, Paths paths, int count)
    {
        var (types, readings) = (model.Theta.Types, Cumulated(paths.Elapsed));
        Arr<PathStop> Path(int p) =>
            model
                .Stops.Select((stop, i) => new PathStop(stop.Time, readings[i][p], paths.Shares[i][(p * types)..((p + 1) * types)]))
                .ToArray();
        return [.. Enumerable.Range(0, count).Select(n => Path((int)((n + 0.5) * paths.Count / count)))];
    }

    private sealed record Traced(ParticleModel Model, PosteriorPaths Paths, MarginalLikelihood Likelihood);
}
