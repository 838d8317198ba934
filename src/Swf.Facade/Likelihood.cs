namespace Swf;

/// <summary>The way in which an answer is computed.</summary>
public enum InferenceMethod
{
    /// <summary>As a request: exact where that fits, and otherwise particles. No result has this value.</summary>
    Auto,

    /// <summary>The closed recursion on Dirichlet mixtures, with no Monte Carlo; for posterior paths and the clock, rejection sampling.</summary>
    Exact,

    /// <summary>Sequential Monte Carlo, which takes any clock and any number of types.</summary>
    Particles,
}

/// <summary>The probability of a series under a model, and how far to trust it.</summary>
public sealed class Likelihood
{
    private readonly double[] logs;
    private readonly IReadOnlyList<string> doubts;

    internal Likelihood(InferenceMethod method, double[] logs, IReadOnlyList<string> warnings) =>
        (Method, this.logs, doubts) = (method, logs, warnings);

    /// <summary>The natural logarithm of the probability of the counts, multinomial coefficients included.</summary>
    public double Log => logs[^1];

    /// <summary>Each sample's log-probability given the earlier ones, in order of time. An <see cref="OnlineFilter"/> keeps only their sum.</summary>
    public IReadOnlyList<double> Increments => [.. logs.Select((log, i) => i == 0 ? log : log - logs[i - 1])];

    /// <summary>The Monte Carlo standard error of <see cref="Log"/>; 0 for the exact filter. The estimate of the probability itself is unbiased.</summary>
    public double StandardError { get; internal init; }

    /// <summary>A bound on what the exact filter's pruning changed in <see cref="Log"/>.</summary>
    public double PruningBound { get; internal init; }

    /// <summary>The effective number of particles at each sample; empty for the exact filter.</summary>
    public IReadOnlyList<double> EffectiveSizes { get; internal init; } = [];

    /// <summary>The method that ran.</summary>
    public InferenceMethod Method { get; }

    /// <summary>Signs that the model is not the one you meant, or that the particles failed, as sentences.</summary>
    public IReadOnlyList<string> Warnings => [.. Check.Warnings, .. doubts];

    /// <summary>Whether the model's forecasts of these samples bear up. Its warnings are among <see cref="Warnings"/>.</summary>
    public ModelCheck Check { get; private set; } = ModelCheck.Empty;

    internal Likelihood Checking(Setup setup, Core.Inference.Series series)
    {
        var model = new Core.Inference.Model(setup.Initial, setup.Clock, new(setup.TimeScale), default);
        Check = new(Core.Inference.Diagnostics.Adequacy.Of(new(model, series, Log - logs[0] + (3 * StandardError))));
        return this;
    }

    internal Likelihood Warning(string warning) =>
        new(Method, logs, [.. doubts, warning])
        {
            Check = Check,
            StandardError = StandardError,
            PruningBound = PruningBound,
            EffectiveSizes = EffectiveSizes,
        };
}
