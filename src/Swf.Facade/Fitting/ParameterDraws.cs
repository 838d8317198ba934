using Swf.Core.Inference.Fitting;

namespace Swf;

/// <summary>The posterior of one free parameter.</summary>
public sealed class ParameterPosterior
{
    private readonly DrawnParameter drawn;

    internal ParameterPosterior(DrawnParameter drawn) => this.drawn = drawn;

    /// <summary>As in <see cref="ParameterEstimate.Name"/>.</summary>
    public string Name => drawn.Name;

    /// <summary>Its prior, in words.</summary>
    public string Prior => drawn.Prior;

    /// <summary>The draws of each chain, after the warm-up.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Chains => field ??= [.. drawn.Chains.Select(chain => chain.ToArray())];

    /// <summary>The median of the draws.</summary>
    public double Median => drawn.Median;

    /// <summary>The equal-tailed credible interval.</summary>
    public Interval Interval => new(drawn.Interval.Lower, drawn.Interval.Upper);

    /// <summary>The rank-normalised split R-hat, which is near 1 if the chains agree.</summary>
    public double RHat => drawn.RHat;

    /// <summary>The bulk effective sample size of all the chains together.</summary>
    public double EffectiveSize => drawn.EffectiveSize;
}

/// <summary>Posterior draws of the free parameters.</summary>
public sealed class ParameterDraws
{
    private readonly PosteriorDraws draws;

    internal ParameterDraws(PosteriorDraws draws) => this.draws = draws;

    /// <summary>The maximum-likelihood fit, around which the chains started.</summary>
    public FitResult Fit => field ??= new(draws.Fit);

    /// <summary>Each free parameter. Draws at one place in one chain belong together.</summary>
    public IReadOnlyList<ParameterPosterior> Parameters => field ??= [.. draws.Parameters.Select(drawn => new ParameterPosterior(drawn))];

    /// <summary>The share of proposals accepted after the warm-up.</summary>
    public double Acceptance => draws.Acceptance;

    /// <summary>The reasons not to trust the draws, if any.</summary>
    public IReadOnlyList<Diagnosis> Diagnoses => [.. draws.Cautions.Select(caution => new Diagnosis(caution))];
}
