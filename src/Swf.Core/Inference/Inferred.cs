namespace Swf.Core.Inference;

/// <summary>The probability of a series under a model, and how far to trust it.</summary>
public sealed record MarginalLikelihood
{
    internal MarginalLikelihood(Method method, double[] logs) => (Method, Cumulative, Log) = (method, logs, logs[^1]);

    /// <summary>The method that ran.</summary>
    public Method Method { get; }

    /// <summary>The log-probability of the samples up to each, multinomial coefficients included.</summary>
    public Arr<double> Cumulative { get; }

    /// <summary>That of them all.</summary>
    public double Log { get; }

    /// <summary>The Monte Carlo standard error of <see cref="Log"/>.</summary>
    public double StandardError { get; internal init; }

    /// <summary>A bound on what the exact method's approximations changed in <see cref="Log"/>.</summary>
    public double ErrorBound => PruningBound + RoundingBound;

    /// <summary>The effective number of particles at each sample; empty without Monte Carlo.</summary>
    public Arr<double> EffectiveSizes { get; internal init; }

    /// <summary>A sign that the method failed, as a sentence.</summary>
    public Option<string> Doubt { get; internal init; }

    /// <summary>The part of the bound that the tolerance allows: the lattice's pruning, or so much of another method's error.</summary>
    internal double PruningBound { get; init; }

    /// <summary>The rest: rounding and quadrature, in the eigenbasis or on a mesh.</summary>
    internal double RoundingBound { get; init; }

    /// <summary>Each sample's log-probability given the earlier ones.</summary>
    internal double[] Increments => [.. Cumulative.Select((log, i) => i == 0 ? log : log - Cumulative[i - 1])];
}

/// <summary>An answer for each time, with the likelihood of the series.</summary>
public sealed record Inferred<T>(Arr<T> Points, MarginalLikelihood Likelihood)
{
    /// <summary>The same with another form of each answer.</summary>
    public Inferred<TResult> Map<TResult>(Func<T, TResult> convert) =>
        new(Array.ConvertAll(Points.ToArray(), point => convert(point)), Likelihood);
}
