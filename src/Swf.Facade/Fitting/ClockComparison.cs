using Swf.Core.Inference.Fitting;

namespace Swf;

/// <summary>A parametric bootstrap test of the plain diffusion against another clock.</summary>
public sealed class BootstrapTest
{
    private readonly RatioTest test;

    internal BootstrapTest(RatioTest test) => this.test = test;

    /// <summary>Twice the clock's gain in log-likelihood over the diffusion, and at least 0.</summary>
    public double Statistic => test.Statistic;

    /// <summary>The data sets simulated from the fitted diffusion.</summary>
    public int Replicates => test.Replicates;

    /// <summary>Those whose statistic was at least as large, or that failed.</summary>
    public int Exceeding => test.Exceeding;

    /// <summary>Those that could not be fitted. Counting them as exceeding errs towards the diffusion.</summary>
    public int Failed => test.Failed;

    /// <summary>(1 + exceeding) / (1 + replicates).</summary>
    public double PValue => test.PValue;

    /// <summary>The Monte Carlo standard error of <see cref="PValue"/>.</summary>
    public double StandardError => test.StandardError;
}

/// <summary>One clock of a comparison.</summary>
public sealed class RankedClock
{
    private readonly RankedFit ranked;

    internal RankedClock(RankedFit ranked) => this.ranked = ranked;

    /// <summary>The clock as it was given.</summary>
    public Clock Candidate => field ??= new(ranked.Candidate);

    /// <summary>Its fit, without intervals.</summary>
    public FitResult Fit => field ??= new(ranked.Fit);

    /// <summary>Its AIC less the lowest.</summary>
    public double DeltaAic => ranked.DeltaAic;

    /// <summary>Akaike's weight: exp(−ΔAIC/2), scaled to sum to 1.</summary>
    public double Weight => ranked.Weight;

    /// <summary>Its test against the diffusion, if asked for and it is not the diffusion.</summary>
    public BootstrapTest? Bootstrap => ranked.Test.Case is RatioTest test ? new(test) : null;
}

/// <summary>A clock that a comparison could not fit.</summary>
public sealed class FailedClock
{
    internal FailedClock(Clock candidate, string reason) => (Candidate, Reason) = (candidate, reason);

    /// <summary>The clock as it was given.</summary>
    public Clock Candidate { get; }

    /// <summary>The limit that stood in the way, as a sentence.</summary>
    public string Reason { get; }
}

/// <summary>Several clocks, each fitted to the same data.</summary>
public sealed class ClockComparison
{
    private readonly Comparison comparison;

    internal ClockComparison(Comparison comparison) => this.comparison = comparison;

    /// <summary>The diffusion, four clocks that jump, and one with a long memory.</summary>
    public static IReadOnlyList<Clock> DefaultClocks =>
        [.. "identity stable gamma ig poisson inverse(stable)".Split(' ').Select(Clock.Parse)];

    /// <summary>The clocks that could be fitted, from the lowest AIC up.</summary>
    public IReadOnlyList<RankedClock> Ranking => field ??= [.. comparison.Ranking.Select(ranked => new RankedClock(ranked))];

    /// <summary>The clocks that were beyond a limit, with the reason.</summary>
    public IReadOnlyList<FailedClock> Failures =>
        [.. comparison.Failures.Select(failed => new FailedClock(new(failed.Candidate), failed.Reason.Message))];

    /// <summary>
    /// Whether the two best clocks differ by less than twice the Monte Carlo standard error of their difference, the searches' included.
    /// </summary>
    public bool IsWithinMonteCarloError => comparison.IsWithinMonteCarloError;
}
