namespace Swf.Core.Inference.Diagnostics;

/// <summary>What is left of a series' samples after their forecasts from the earlier ones.</summary>
/// <param name="Squares">Pearson's sum of the squared standardised residuals.</param>
/// <param name="Freedom">Its expectation under the model.</param>
/// <param name="Trend">The greatest square of a type's standardised sum of residuals.</param>
/// <param name="Forgotten">The gaps over which the model keeps a correlation under <see cref="Uncorrelated"/>.</param>
internal readonly record struct Residuals(double Squares, double Freedom, double Trend, int Forgotten)
{
    public const double Uncorrelated = 0.01;

    /// <summary>Whether Gaussian residuals of this size would gain 6 in log-likelihood from being rescaled.</summary>
    public bool SuggestScale => Squares - Freedom - (Freedom * Math.Log(Squares / Freedom)) > 2 * 6;

    /// <summary>Whether some type's residuals lean to one side by two standard deviations.</summary>
    public bool SuggestTrend => Trend > 4;
}
