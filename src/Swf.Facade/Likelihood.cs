namespace Swf;

/// <summary>The way in which an answer was computed.</summary>
public enum InferenceMethod
{
    /// <summary>As a request: exact where that fits, and otherwise particles. No result has this value.</summary>
    Auto,

    /// <summary>The closed recursion on Dirichlet mixtures, with no Monte Carlo; for the clock's posterior, rejection sampling.</summary>
    Exact,

    /// <summary>Sequential Monte Carlo, which takes any clock and any number of types.</summary>
    Particles,
}

/// <summary>The probability of a series under a model, and how far to trust it.</summary>
public sealed class Likelihood
{
    internal Likelihood(double log, double pruningBound, IReadOnlyList<string> warnings) => (Log, PruningBound, Warnings) = (log, pruningBound, warnings);

    /// <summary>The natural logarithm of the probability of the counts, multinomial coefficients included.</summary>
    public double Log { get; }

    /// <summary>The Monte Carlo standard error of <see cref="Log"/>; 0 for the exact method.</summary>
    public double StandardError { get; }

    /// <summary>A bound on what pruning changed in <see cref="Log"/>. It is at most <see cref="InferenceOptions.Tolerance"/>.</summary>
    public double PruningBound { get; }

    /// <summary>The method that ran.</summary>
    public InferenceMethod Method { get; } = InferenceMethod.Exact;

    /// <summary>Signs that the model is not the one you meant, as sentences.</summary>
    public IReadOnlyList<string> Warnings { get; }
}
