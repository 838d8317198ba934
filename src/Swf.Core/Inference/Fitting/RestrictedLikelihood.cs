using Swf.Core.Clocks;

namespace Swf.Core.Inference.Fitting;

/// <summary>
/// What fitting the mean shares costs. A short series strays less from its own mean than from the true one, so its likelihood
/// favours too high a |θ|. As in REML, the restricted log-likelihood takes off ½ log(information) for each mean that is fitted.
/// The information is that of generalised least squares, which needs only the samples' covariance.
/// </summary>
internal static class RestrictedLikelihood
{
    // Below this, a ratio of two transforms would show their error.
    private const double Forgotten = 1e-6;

    /// <summary>
    /// The correlation of the shares at two times since the origin, in the data's units: Φₜ/Φₛ at |θ|/2. That is exact for a
    /// subordinator, or from the origin. Otherwise it is that of the Markov process with the same correlations from the origin.
    /// </summary>
    public static Func<double, double, double> Correlation(Model model, Executor memory)
    {
        var lambda = model.Theta.Spectrum[1];
        if (model.IsMarkov)
            return model.Decay(lambda);
        var phi = memory.Memoize((double time) => ClockLaplace.Of(Stages.Of(model.Clock), model.Time.Between(0, time), lambda).Value, _ => 1);
        return (s, t) => Math.Min(1, (phi(t) + (Forgotten * phi(t - s))) / (phi(s) + Forgotten));
    }

    /// <summary>The information on a mean share in all the series.</summary>
    public static double Information(Model model, SeriesSet data, Executor executor)
    {
        var correlation = Correlation(model, executor);
        double Of(Series series) => Information(series, model.Origin.IfNone(series[0].Time), model.Theta.Total, correlation);
        return executor.Sum(data.Kinds, kind => data.Copies(kind) * Of(data.Unpack(kind)));
    }

    /// <summary>
    /// 1ᵀΣ⁻¹1, by a Kalman filter. In units of p(1 − p), a share has variance 1/(|θ| + 1), and a sample of n adds |θ|/(n(|θ| + 1)).
    /// </summary>
    public static double Information(Series series, double origin, double total, Func<double, double, double> correlation)
    {
        var stationary = 1 / (total + 1);
        var (information, predicted, variance) = (0.0, 0.0, stationary);
        for (var i = 0; i < series.Count; i++)
        {
            var rho = i == 0 ? 0 : correlation(series[i - 1].Time - origin, series[i].Time - origin);
            (predicted, variance) = (rho * predicted, stationary + (rho * rho * (variance - stationary)));
            var size = series[i].Counts.Total;
            var (surprise, precision) = (1 - predicted, size / ((size * variance) + (total * stationary)));
            information += surprise * surprise * precision;
            (predicted, variance) = (predicted + (variance * precision * surprise), variance * (1 - (variance * precision)));
        }

        return information;
    }
}
