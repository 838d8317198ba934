using Swf.Core.Inference;

namespace Swf;

/// <summary>How an answer is computed, as against what the model is.</summary>
public sealed record InferenceOptions
{
    /// <summary>The method. The default takes the exact one where it fits.</summary>
    public InferenceMethod Method { get; init; }

    /// <summary>The number of particles, at least 100. The default is 20,000.</summary>
    public int Particles { get; init; } = 20_000;

    /// <summary>The paths that the rejection sampler draws for the clock's posterior. The default is 2,000.</summary>
    public int ExactDraws { get; init; } = 2000;

    /// <summary>The tries after which the rejection sampler gives up, and reports its acceptance rate. The default is 50 million.</summary>
    public long MaxTries { get; init; } = 50_000_000;

    /// <summary>One seed gives one Monte Carlo result, at any number of threads. The default is 0.</summary>
    public long Seed { get; init; }

    /// <summary>The most threads that Monte Carlo uses. The default is all cores.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Told the fraction done, from 0 to 1, possibly from several threads.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>
    /// The most that pruning may change, along a whole series, the log-likelihood or the logarithm of any posterior density.
    /// 0 keeps everything. The default is 1e-10.
    /// </summary>
    public double Tolerance { get; init; } = Precision.Default.Tolerance;

    /// <summary>
    /// Whether to prune nothing and leave each weight where the paper's recursion puts it, so that
    /// <see cref="Posterior.Components"/> are the paper's own. The laws are the same, and far slower to get.
    /// </summary>
    public bool KeepLattice { get; init; }

    /// <summary>Checked between samples.</summary>
    public CancellationToken CancellationToken { get; init; }

    internal static InferenceOptions Default { get; } = new();

    internal Precision Precision =>
        KeepLattice ? Precision.Lattice
        : Tolerance == Precision.Default.Tolerance ? Precision.Default
        : Precision.Within(Tolerance).OrThrow();

    internal void Reached(double fraction)
    {
        CancellationToken.ThrowIfCancellationRequested();
        Progress?.Report(fraction);
    }

    internal InferenceOptions Checked()
    {
        if (
            Method is >= InferenceMethod.Auto and <= InferenceMethod.Particles
            && Particles >= 100
            && Threads > 0
            && ExactDraws > 1
            && MaxTries > 0
            && Precision is not null
        )
            return this;
        throw new SwfArgumentException(
            $"the options need a known method, at least 100 particles, 2 exact draws, 1 try and 1 thread, and have {Method}, {Particles}, {ExactDraws}, {MaxTries} and {Threads}"
        );
    }
}
