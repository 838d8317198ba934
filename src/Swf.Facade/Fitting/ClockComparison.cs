namespace Swf;

/// <summary>A parametric bootstrap test of the plain diffusion against another clock.</summary>
public sealed class BootstrapTest
{
    internal BootstrapTest(double statistic, int replicates, int exceeding, int failed) =>
        (Statistic, Replicates, Exceeding, Failed) = (statistic, replicates, exceeding, failed);

    /// <summary>Twice the clock's gain in log-likelihood over the diffusion, and at least 0.</summary>
    public double Statistic { get; }

    /// <summary>The data sets simulated from the fitted diffusion.</summary>
    public int Replicates { get; }

    /// <summary>Those whose statistic was at least as large, or that failed.</summary>
    public int Exceeding { get; }

    /// <summary>Those that could not be fitted. Counting them as exceeding errs towards the diffusion.</summary>
    public int Failed { get; }

    /// <summary>(1 + exceeding) / (1 + replicates).</summary>
    public double PValue => (1.0 + Exceeding) / (1.0 + Replicates);

    /// <summary>The Monte Carlo standard error of <see cref="PValue"/>.</summary>
    public double StandardError => Math.Sqrt(PValue * (1 - PValue) / Replicates);
}

/// <summary>One clock of a comparison.</summary>
public sealed class RankedClock
{
    internal RankedClock(Clock candidate, FitResult fit, double deltaAic, double weight, BootstrapTest? bootstrap) =>
        (Candidate, Fit, DeltaAic, Weight, Bootstrap) = (candidate, fit, deltaAic, weight, bootstrap);

    /// <summary>The clock as it was given.</summary>
    public Clock Candidate { get; }

    /// <summary>Its fit, without intervals.</summary>
    public FitResult Fit { get; }

    /// <summary>Its AIC less the lowest.</summary>
    public double DeltaAic { get; }

    /// <summary>Akaike's weight: exp(−ΔAIC/2), scaled to sum to 1.</summary>
    public double Weight { get; }

    /// <summary>Its test against the diffusion, if asked for and it is not the diffusion.</summary>
    public BootstrapTest? Bootstrap { get; }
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
    internal ClockComparison(IReadOnlyList<RankedClock> ranking, IReadOnlyList<FailedClock> failures) =>
        (Ranking, Failures) = (ranking, failures);

    /// <summary>The diffusion, four clocks that jump, and one with a long memory.</summary>
    public static IReadOnlyList<Clock> DefaultClocks =>
        [.. "identity stable gamma ig poisson inverse(stable)".Split(' ').Select(Clock.Parse)];

    /// <summary>The clocks that could be fitted, from the lowest AIC up.</summary>
    public IReadOnlyList<RankedClock> Ranking { get; }

    /// <summary>The clocks that were beyond a limit, with the reason.</summary>
    public IReadOnlyList<FailedClock> Failures { get; }

    /// <summary>Whether the two best clocks differ by less than twice the Monte Carlo standard error of their difference, the searches' included.</summary>
    public bool IsWithinMonteCarloError =>
        Ranking is [var best, var next, ..] && next.DeltaAic < 4 * Math.Sqrt(best.Fit.Variance + next.Fit.Variance);
}
