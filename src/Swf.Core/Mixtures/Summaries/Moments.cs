namespace Swf.Core.Mixtures;

/// <summary>The first two moments of a mixture.</summary>
public static class Moments
{
    /// <summary>The expected share of one type.</summary>
    public static double Mean(this Mixture mixture, int type) => mixture.Marginal(type).Mean;

    /// <summary>The covariance of two shares.</summary>
    public static double Covariance(this Mixture mixture, int first, int second) =>
        first == second
            ? mixture.Marginal(first).Variance
            : Covariance(mixture.Theta, mixture.Components, (first, mixture.Mean(first)), (second, mixture.Mean(second)));

    /// <summary>Of two different shares: the mean of the components' covariances plus the covariance of their means.</summary>
    internal static double Covariance(
        Theta theta,
        IEnumerable<Component> components,
        (int Type, double Mean) first,
        (int Type, double Mean) second
    ) =>
        components.Sum(term =>
        {
            var total = theta.Total + term.Counts.Total;
            double Share(int type) => (theta[type] + term.Counts[type]) / total;
            var (x, y) = (Share(first.Type), Share(second.Type));
            return term.Weight * (((x - first.Mean) * (y - second.Mean)) - (x * y / (total + 1)));
        });
}
