namespace Swf;

/// <summary>A parametric bootstrap test of the plain diffusion against another clock.</summary>
/// <param name="Statistic">Twice the clock's gain in log-likelihood over the diffusion, and at least 0.</param>
/// <param name="Replicates">The data sets simulated from the fitted diffusion.</param>
/// <param name="Exceeding">Those whose statistic was at least as large, or that failed.</param>
/// <param name="Failed">Those that could not be fitted. Counting them as exceeding errs towards the diffusion.</param>
public sealed record BootstrapTest(double Statistic, int Replicates, int Exceeding, int Failed)
{
    /// <summary>(1 + exceeding) / (1 + replicates).</summary>
    public double PValue => (1.0 + Exceeding) / (1.0 + Replicates);

    /// <summary>The Monte Carlo standard error of <see cref="PValue"/>.</summary>
    public double StandardError => Math.Sqrt(PValue * (1 - PValue) / Replicates);
}

/// <summary>One clock of a comparison.</summary>
/// <param name="Candidate">The clock as it was given.</param>
/// <param name="Fit">Its fit, without intervals.</param>
/// <param name="DeltaAic">Its AIC less the lowest.</param>
/// <param name="Weight">Akaike's weight: exp(−ΔAIC/2), scaled to sum to 1.</param>
/// <param name="Bootstrap">Its test against the diffusion, if asked for and it is not the diffusion.</param>
public sealed record RankedClock(Clock Candidate, FitResult Fit, double DeltaAic, double Weight, BootstrapTest? Bootstrap);

/// <summary>Several clocks, each fitted to the same data.</summary>
public sealed class ClockComparison
{
    internal ClockComparison(IReadOnlyList<RankedClock> ranking, IReadOnlyList<(Clock, string)> failures) =>
        (Ranking, Failures) = (ranking, failures);

    /// <summary>The diffusion, four clocks that jump, and one with a long memory.</summary>
    public static IReadOnlyList<Clock> DefaultClocks =>
        [.. "identity stable gamma ig poisson inverse(stable)".Split(' ').Select(Clock.Parse)];

    /// <summary>The clocks that could be fitted, from the lowest AIC up.</summary>
    public IReadOnlyList<RankedClock> Ranking { get; }

    /// <summary>The clocks that were beyond a limit, with the reason.</summary>
    public IReadOnlyList<(Clock Candidate, string Reason)> Failures { get; }

    /// <summary>Whether the two best clocks differ by less than twice the Monte Carlo standard error of their difference, the searches' included.</summary>
    public bool IsWithinMonteCarloError =>
        Ranking is [var best, var next, ..] && next.DeltaAic < 4 * Math.Sqrt(best.Fit.Variance + next.Fit.Variance);
}
