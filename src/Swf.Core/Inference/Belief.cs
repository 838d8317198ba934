using Swf.Core.Mixtures;

namespace Swf.Core.Inference;

/// <summary>A posterior law of the signal at one time.</summary>
public sealed class Belief
{
    private readonly FilterState state;

    internal Belief(FilterState state) => this.state = state;

    /// <summary>The time, in the data's units.</summary>
    public double Time => state.Time;

    /// <summary>The law.</summary>
    public Mixture Law => state.Law;

    /// <summary>A bound on what pruning has changed in the logarithm of the law's density.</summary>
    public double PruningBound => state.PruningBound;

    /// <summary>The log-probability that a further sample at this time, of this size, has these counts.</summary>
    public Either<SwfError, double> LogProbability(Counts sample) => (state with { LogLikelihood = 0 }).Update(sample).Map(next => next.LogLikelihood);
}
