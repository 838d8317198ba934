namespace Swf.Core.Inference;

/// <summary>A first guess at the selection coefficient: the slope of a logistic regression of the first type on time.</summary>
/// <param name="Slope">The slope, for each of the data's units of time.</param>
/// <param name="Information">Its precision, were there no drift.</param>
internal readonly record struct Trend(double Slope, double Information)
{
    private const int Steps = 5;

    /// <summary>Each series has its own intercept.</summary>
    public static Trend Of(IEnumerable<Series> all) => all.Where(series => series.Count > 1).Select(Of).Aggregate(default(Trend), Pooled);

    private static Trend Pooled(Trend left, Trend right) =>
        left.Information + right.Information is var total
            ? new(double.Lerp(left.Slope, right.Slope, right.Information / total), total)
            : default;

    // Newton's method, in a time that runs from −½ to ½. Wide normal priors and short steps keep it finite.
    private static Trend Of(Series series)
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

        return new(slope / series.Span, information * series.Span * series.Span);
    }
}
