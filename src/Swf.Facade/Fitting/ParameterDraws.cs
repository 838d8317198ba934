using MathNet.Numerics.Statistics;
using Swf.Core.Inference.Fitting;
using static System.FormattableString;

namespace Swf;

/// <summary>The posterior of one free parameter.</summary>
public sealed class ParameterPosterior
{
    internal ParameterPosterior(string name, Parameter parameter, double[][] chains, double level)
    {
        double[] sorted = [.. chains.SelectMany(chain => chain).Order()];
        double Quantile(double p) => SortedArrayStatistics.Quantile(sorted, p);
        (Name, Prior, Chains) = (name, parameter.Prior, chains);
        (Median, Interval) = (Quantile(0.5), new(Quantile((1 - level) / 2), Quantile((1 + level) / 2)));
        (RHat, EffectiveSize) = (Mixing.RHat(chains), Mixing.EffectiveSize(chains));
    }

    /// <summary>As in <see cref="ParameterEstimate.Name"/>.</summary>
    public string Name { get; }

    /// <summary>Its prior, in words.</summary>
    public string Prior { get; }

    /// <summary>The draws of each chain, after the warm-up.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Chains { get; }

    /// <summary>The median of the draws.</summary>
    public double Median { get; }

    /// <summary>The equal-tailed credible interval.</summary>
    public Interval Interval { get; }

    /// <summary>The rank-normalised split R-hat, which is near 1 if the chains agree.</summary>
    public double RHat { get; }

    /// <summary>The bulk effective sample size of all the chains together.</summary>
    public double EffectiveSize { get; }
}

/// <summary>Posterior draws of the free parameters.</summary>
public sealed class ParameterDraws
{
    internal ParameterDraws(Maximization start, int draws, int count, Meter meter)
    {
        var (objective, free, options) = (start.Objective, start.Surface.Parameters, start.Objective.Options);
        var warmUp = Math.Max(draws / 2, 500);
        double LogLikelihood(double[] x, long seed)
        {
            meter.Step((double)count * (warmUp + draws));
            return objective.Quick(x, seed, objective.Threads.Each);
        }

        var chains = Work.Map(count, objective.Threads.Tasks, c =>
            Metropolis.Run(
                free,
                LogLikelihood,
                start.Summit.Point.X,
                start.Curvature!.Covariance,
                warmUp,
                draws,
                new Core.Numerics.Seed(options.Inference.Seed).Split(2).Split(c)
            )
        );
        Fit = start.Result();
        Parameters =
        [
            .. free.SelectMany(
                (p, i) => p.Names.Select(name => new ParameterPosterior(name, p, [.. chains.Select(c => Array.ConvertAll(c.Draws, x => p.Value(x[i])))], options.Level))
            ),
        ];
        Acceptance = chains.Average(chain => chain.Acceptance);
        Diagnoses = [.. Diagnose(chains.Sum(chain => chain.Refused))];
    }

    /// <summary>The maximum-likelihood fit, around which the chains started.</summary>
    public FitResult Fit { get; }

    /// <summary>Each free parameter. Draws at one place in one chain belong together.</summary>
    public IReadOnlyList<ParameterPosterior> Parameters { get; }

    /// <summary>The share of proposals accepted after the warm-up.</summary>
    public double Acceptance { get; }

    /// <summary>The reasons not to trust the draws, if any.</summary>
    public IReadOnlyList<Diagnosis> Diagnoses { get; }

    private IEnumerable<Diagnosis> Diagnose(int refused)
    {
        foreach (var p in Parameters.Where(p => !(p.RHat <= 1.05 && p.EffectiveSize >= 100)))
        {
            yield return new(
                DiagnosisKind.NotConverged,
                Invariant(
                    $"the chains have not mixed in {p.Name}: R-hat {p.RHat:0.00}, effective size {p.EffectiveSize:0}; take more draws"
                )
            );
        }

        if (refused > 0)
            yield return new(
                DiagnosisKind.Limit,
                Invariant($"the likelihood could not be computed at {refused} proposals, whose region is left out")
            );
    }
}
