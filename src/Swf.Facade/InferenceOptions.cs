using LanguageExt;
using Swf.Core;
using Swf.Core.Inference;

namespace Swf;

/// <summary>How an answer is computed, as against what the model is.</summary>
public sealed record InferenceOptions
{
    /// <summary>The method. The default takes the exact one where it fits.</summary>
    public InferenceMethod Method { get; init; }

    /// <summary>
    /// The number of particles, at least 100. The default is 20,000. Once it is given, the default method keeps to particles under an
    /// inverse clock, and for samples too large for Dirichlet mixtures.
    /// </summary>
    public int Particles
    {
        get => GivenParticles ?? 20_000;
        init => GivenParticles = value;
    }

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

    /// <summary>Runs a function of the core under these options, or the defaults.</summary>
    internal static T Run<T>(InferenceOptions? options, Func<Computation, Either<SwfError, T>> compute)
    {
        var result = compute((options ??= Default).Computation).OrThrow();
        options.Progress?.Report(1);
        return result;
    }

    private int? GivenParticles { get; init; }

    private Computation Computation =>
        new()
        {
            Method = (Method)Method,
            Precision = Precision,
            GivenParticles = GivenParticles,
            ExactDraws = ExactDraws,
            MaxTries = MaxTries,
            Seed = Seed,
            Executor = new ThreadedExecutor(
                Threads > 0 ? Threads : throw new SwfArgumentException($"the options need at least 1 thread, and have {Threads}"),
                Progress is null ? null : ProgressShare.Of(Progress),
                CancellationToken
            ),
        };
}
