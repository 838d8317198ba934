using Swf.Core.Numerics;

namespace Swf.Core.Inference.Particles;

/// <summary>Paths from the posterior, in runs that are independent of each other, with the likelihood that the runs found.</summary>
/// <param name="Paths">Run after run, equally many of each.</param>
/// <param name="Runs">The number of runs.</param>
/// <param name="LogLikelihoods">The estimate after each stop.</param>
/// <param name="Error">The standard error of the last.</param>
/// <param name="EffectiveSizes">At each stop, the effective number of the filters' particles, summed over the runs.</param>
internal sealed record Posteriors(Paths Paths, int Runs, double[] LogLikelihoods, double Error, double[] EffectiveSizes)
{
    /// <summary>The law at one stop. Its effective size counts the distinct particles that the paths pass through.</summary>
    public Cloud At(Swarm swarm, int stop, Seed seed)
    {
        var (each, squares) = (Paths.Count / Runs, 0.0);
        foreach (var run in Paths.Through[stop].Chunk(each))
            squares += run.CountBy(particle => particle).Sum(shared => Math.Pow(shared.Value, 2));
        ushort[] groups = [.. Enumerable.Range(0, Paths.Count).Select(path => (ushort)(path / each))];
        double[] weights = [.. groups.Select(_ => 1.0 / Paths.Count)];
        return new(
            swarm.Stops[stop].Time,
            swarm,
            Paths.Points[stop],
            weights,
            groups,
            Math.Pow(Paths.Count, 2) / squares,
            seed.Split(stop)
        );
    }
}

/// <summary>The particle smoother. Paths of one run share its particles, so only separate runs can show the error of their means.</summary>
internal static class ParticleSmoother
{
    private const int Runs = 10;

    /// <param name="swarm">The problem.</param>
    /// <param name="particles">The particles, over all runs.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="run">How the runs are spread.</param>
    /// <param name="done">Told of each step, of which there are <see cref="Steps"/>.</param>
    public static Either<SwfError, Posteriors> Of(Swarm swarm, int particles, Seed seed, Runner run, Action done)
    {
        var (stops, each) = (swarm.Stops.Count, (particles + Runs - 1) / Runs);
        var traced = (each + 1) / 2;
        if (swarm.CheckSize(1.5 * particles * stops) is { } tooLarge)
            return tooLarge;

        var (paths, faults, logs, variances, sizes) = (
            new Paths(stops, traced * Runs, swarm.Theta.Types),
            new SwfError?[Runs],
            new double[Runs][],
            new double[Runs],
            new double[Runs][]
        );
        run(Runs, r =>
        {
            var (history, generation) = (new List<Generation>(), Generation.Start(swarm, each, seed.Split(r), traced: true));
            for (; history.Count < stops && !generation.Next(swarm, seed.Split(r), Serially).Fails(out generation!, out faults[r]); done())
                history.Add(generation);
            if (faults[r] is not null)
                return;
            new Tracer(swarm, history, paths).Trace(r * traced, traced, new(seed.Split(r).Split(-2)));
            (logs[r], sizes[r], variances[r]) = (
                [.. history.Select(g => g.LogLikelihood)],
                [.. history.Select(g => g.EffectiveSize)],
                generation.Variance.Total
            );
        });
        if (Array.Find(faults, fault => fault is not null) is { } first)
            return first;

        // Each run's likelihood is unbiased and about log-normal; their spread and their own estimates both speak of its variance.
        var variance = (variances.Average() + MathNet.Numerics.Statistics.Statistics.Variance(logs.Select(log => log[^1]))) / 2;
        double[] pooled =
        [
            .. Enumerable.Range(0, stops).Select(i => Resampling.Normalise(Array.ConvertAll(logs, log => log[i])).LogSum - Math.Log(Runs)),
        ];
        var error = Math.Sqrt(Elementary.Log1P(Elementary.ExpM1(Math.Min(variance, 700)) / Runs));
        return new Posteriors(paths, Runs, pooled, error, [.. Enumerable.Range(0, stops).Select(i => sizes.Sum(size => size[i]))]);
    }

    public static int Steps(Swarm swarm) => Runs * swarm.Stops.Count;

    public static void Serially(int count, Action<int> job)
    {
        for (var i = 0; i < count; i++)
            job(i);
    }
}
