using Swf.Core.Mixtures;

namespace Swf.Core.Inference;

/// <summary>All that the exact filter knows at one time. It is immutable, so one state can be continued in many ways.</summary>
public sealed record FilterState
{
    internal FilterState(MarkovModel model, Precision precision, Mixture law, double time) =>
        (Model, Precision, Law, Time) = (model, precision, law, time);

    /// <summary>The model.</summary>
    public MarkovModel Model { get; }

    /// <summary>What may be pruned.</summary>
    public Precision Precision { get; }

    /// <summary>The time, in the data's units.</summary>
    public double Time { get; internal init; }

    /// <summary>The law of the signal at that time, given the samples so far.</summary>
    public Mixture Law { get; internal init; }

    /// <summary>The log-probability of the samples so far, multinomial coefficients included.</summary>
    public double LogLikelihood { get; internal init; }

    /// <summary>A bound on what pruning has changed in the log-likelihood, and in the logarithm of the law's density.</summary>
    public double PruningBound { get; internal init; }

    /// <summary>The law and its time, without the means to go on.</summary>
    public Belief Belief => new ExactBelief(this);

    /// <summary>The predictions made.</summary>
    internal int Steps { get; init; }

    /// <summary>The predictions among which the tolerance is shared; 0 if their number is unknown.</summary>
    internal int PlannedSteps { get; init; }

    /// <summary>The part of <see cref="PruningBound"/> that is the absolute error of a first gap's row; 0 under a subordinator.</summary>
    internal double RowError { get; init; }

    internal Underflow Underflow { get; init; } = Underflow.None;
}
