using MathNet.Numerics.Statistics;

namespace Swf.Core.Inference.Fitting;

/// <summary>The posterior of one free parameter.</summary>
public sealed record DrawnParameter
{
    internal DrawnParameter(string name, string prior, double[][] chains, double level)
    {
        double[] sorted = [.. chains.SelectMany(chain => chain).Order()];
        double Quantile(double p) => SortedArrayStatistics.Quantile(sorted, p);
        (Name, Prior, Chains) = (name, prior, Array.ConvertAll(chains, Arr<double> (chain) => chain));
        (Median, Interval) = (Quantile(0.5), (Quantile((1 - level) / 2), Quantile((1 + level) / 2)));
        (RHat, EffectiveSize) = (Mixing.RHat(chains), Mixing.EffectiveSize(chains));
    }

    /// <summary>As in <see cref="FittedParameter.Name"/>.</summary>
    public string Name { get; }

    /// <summary>Its prior, in words.</summary>
    public string Prior { get; }

    /// <summary>The draws of each chain, after the warm-up.</summary>
    public Arr<Arr<double>> Chains { get; }

    /// <summary>The median of the draws.</summary>
    public double Median { get; }

    /// <summary>The equal-tailed credible interval.</summary>
    public (double Lower, double Upper) Interval { get; }

    /// <summary>The rank-normalised split R-hat, which is near 1 if the chains agree.</summary>
    public double RHat { get; }

    /// <summary>The bulk effective sample size of all the chains together.</summary>
    public double EffectiveSize { get; }
}

/// <summary>Posterior draws of the free parameters.</summary>
/// <param name="Fit">The maximum-likelihood fit, around which the chains started.</param>
/// <param name="Parameters">Each free parameter. Draws at one place in one chain belong together.</param>
/// <param name="Acceptance">The share of proposals accepted after the warm-up.</param>
/// <param name="Cautions">The reasons not to trust the draws.</param>
public sealed record PosteriorDraws(Fit Fit, Arr<DrawnParameter> Parameters, double Acceptance, Arr<Caution> Cautions)
{
    private const long MostDraws = 10_000_000;

    /// <summary>A fit, and then so many chains. Each keeps so many draws, after a warm-up of half as many and at least 500.</summary>
    public static Either<SwfError, PosteriorDraws> Of(SeriesSet data, FitRequest request, int draws, int chains) =>
        from _ in (
            (
                draws >= 10 && chains >= 1
                    ? Valid
                    : SwfError.Invalid($"there must be at least 10 draws and 1 chain, not {draws} and {chains}")
            ) | ((long)draws * chains <= MostDraws ? Valid : SwfError.Limit($"the chains may keep at most {MostDraws} draws in all"))
        ).Query()
        from search in Maximization.Of(data, request.On(request.Executor.Part(0.1)))
        from fit in search.Surface.Dimension > 0 ? search.Result() : SwfError.Invalid($"no parameter is free, so there is nothing to draw")
        let runs = Run(search, request.Executor.Part(0.9), draws, chains)
        let parameters = (
            from number in search.Objective.Space.Numbers
            let range = number.Number.Range
            let values = Array.ConvertAll(runs, run => Array.ConvertAll(run.Draws, x => range.Value(x[number.Coordinate])))
            select new DrawnParameter(number.Number.Name, range.Prior, values, request.Level)
        ).ToArray()
        select new PosteriorDraws(
            fit,
            parameters,
            runs.Average(run => run.Acceptance),
            Diagnosing.Of(parameters, runs.Sum(run => run.Refused)).ToArray()
        );

    private static Chain[] Run(Maximization start, Executor executor, int draws, int chains)
    {
        var (objective, warmUp, seed) = (
            start.Objective,
            Math.Max(draws / 2, 500),
            new Numerics.Seed(start.Objective.Request.Computation.Seed)
        );
        double LogLikelihood(double[] x, long own) =>
            executor.Done(objective.Quick(x, own, executor.On(objective.Threads.Each)), 1.0 / chains / (warmUp + draws));
        return executor
            .On(objective.Threads.Tasks)
            .Map(
                chains,
                i =>
                    Metropolis.Run(
                        start.Surface.Parameters,
                        LogLikelihood,
                        start.Maximum.Point.X,
                        start.Curvature.Covariance,
                        warmUp,
                        draws,
                        seed.Split(2).Split(i)
                    )
            );
    }
}
