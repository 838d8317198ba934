using Swf.Core.Inference.Diagnostics;

namespace Swf.Core.Inference.Fitting;

/// <summary>The estimate of one free parameter.</summary>
/// <param name="Name">
/// theta.1 to theta.K, timeScale, a clock's parameter such as gamma.b, selection, selection.2 and so on, or dominance.
/// </param>
/// <param name="Value">The maximum-likelihood estimate.</param>
/// <param name="MonteCarloError">Roughly, the standard error that Monte Carlo adds to it.</param>
/// <param name="Interval">The profile interval, if asked for.</param>
public sealed record FittedParameter(string Name, double Value, double MonteCarloError, Option<(double Lower, double Upper)> Interval);

/// <summary>A part of a record that takes no part in its equality.</summary>
internal readonly record struct Aside<T>(T? Value)
    where T : class
{
    public bool Equals(Aside<T> other) => true;

    public override int GetHashCode() => 0;
}

/// <summary>A maximum-likelihood fit.</summary>
public sealed record Fit
{
    internal Fit(Model model, Score score, Arr<FittedParameter> estimates, Arr<Caution> cautions) =>
        (Model, Score, Estimates, Cautions) = (model, score, estimates, cautions);

    /// <summary>The fitted model.</summary>
    public Model Model { get; }

    /// <summary>The one method that the whole fit used.</summary>
    public Method Method => Score.Method;

    /// <summary>The log-likelihood at the estimates, summed over the series.</summary>
    public double LogLikelihood => Score.Log;

    /// <summary>Its Monte Carlo standard error, from a run that is independent of the search.</summary>
    public double StandardError => Math.Sqrt(Score.Variance);

    /// <summary>The standard error of the values that the search saw. The true maximum may be higher by about this much.</summary>
    public double SearchError { get; internal init; }

    /// <summary>The number of free parameters. A shared θ counts once.</summary>
    public int Dimension { get; internal init; }

    /// <summary>Akaike's criterion.</summary>
    public double Aic => 2 * (Dimension - LogLikelihood);

    /// <summary>The free parameters.</summary>
    public Arr<FittedParameter> Estimates { get; }

    /// <summary>The reasons not to take the fit at face value.</summary>
    public Arr<Caution> Cautions { get; internal init; }

    internal Score Score { get; }

    /// <summary>The search, kept if selection was free. It is no part of the fit's value.</summary>
    internal Aside<Maximization> Search { get; init; }

    /// <summary>Fits one model to independent series, each on its own path of the clock.</summary>
    public static Either<SwfError, Fit> Of(SeriesSet data, FitRequest request) =>
        Maximization.Of(data, request).Bind(found => found.Result());

    /// <summary>
    /// The profile log-likelihood of the first S, at some values around its estimate, in order. It is empty unless S was free.
    /// </summary>
    public Arr<(double Selection, double LogLikelihood)> SelectionProfile() =>
        Search.Value is { } search ? search.Trace("selection") : [];

    /// <summary>Whether the fitted model's forecasts bear up, over all the series.</summary>
    public Adequacy Check() => Score.AdequacyOf(Model);
}
