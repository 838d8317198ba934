namespace Swf.Core.Inference;

/// <summary>A first guess at the selection coefficient: the slope of a logistic regression of the first type on time.</summary>
internal static class Trend
{
    private const int Steps = 5;

    /// <summary>For each of the data's units of time. Each series has its own intercept.</summary>
    public static double Of(IEnumerable<Series> all) =>
        all.Where(series => series.Count > 1).Select(Slope).Aggregate((Sum: 0.0, Weight: 0.0), Add) is { Weight: > 0 } found
            ? found.Sum / found.Weight
            : 0;

    private static (double, double) Add((double Sum, double Weight) total, (double Slope, double Information) one) =>
        (total.Sum + (one.Slope * one.Information), total.Weight + one.Information);

    // Newton's method, in a time that runs from −½ to ½. Wide normal priors and short steps keep it finite.
    private static (double Slope, double Information) Slope(Series series)
    {
        var (level, slope, information, middle) = (0.0, 0.0, 0.0, series[0].Time + (series.Span / 2));
        for (var step = 0; step < Steps; step++)
        {
            var (a, b, c, first, second) = (0.05, 0.0, 0.05, -0.05 * level, -0.05 * slope);
            foreach (var sample in series.Samples)
            {
                var t = (sample.Time - middle) / series.Span;
                var p = 1 / (1 + Math.Exp(-level - (slope * t)));
                var (weight, residual) = (sample.Counts.Total * p * (1 - p), sample.Counts[0] - (sample.Counts.Total * p));
                (a, b, c, first, second) = (a + weight, b + (weight * t), c + (weight * t * t), first + residual, second + (residual * t));
            }

            information = c - (b * b / a);
            var change = (second - (b * first / a)) / information;
            (level, slope) = (level + Math.Clamp((first - (b * change)) / a, -2, 2), slope + Math.Clamp(change, -4, 4));
        }

        return (slope / series.Span, information * series.Span * series.Span);
    }
}
