namespace Swf.Core.Mixtures;

/// <summary>The first two moments of a mixture.</summary>
public static class Moments
{
    /// <summary>The expected share of one type.</summary>
    public static double Mean(this Mixture mixture, int type) => mixture.Marginal(type).Mean;

    /// <summary>The covariance of two shares: the mean of the components' covariances plus the covariance of their means.</summary>
    public static double Covariance(this Mixture mixture, int first, int second)
    {
        if (first == second)
            return mixture.Marginal(first).Variance;

        var (theta, meanFirst, meanSecond, sum) = (mixture.Theta, mixture.Mean(first), mixture.Mean(second), 0.0);
        foreach (var (counts, weight) in mixture.Components)
        {
            var total = theta.Total + counts.Total;
            var (x, y) = ((theta[first] + counts[first]) / total, (theta[second] + counts[second]) / total);
            sum += weight * (((x - meanFirst) * (y - meanSecond)) - (x * y / (total + 1)));
        }

        return sum;
    }
}
