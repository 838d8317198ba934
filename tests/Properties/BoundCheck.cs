using Swf.Core.Inference;
using Xunit.Abstractions;

namespace Swf.Tests.Properties;

/// <summary>Holds a route's true error against the one that it states, and keeps the worst ratio.</summary>
internal sealed class BoundCheck(ITestOutputHelper output, Func<Surprise, Question, Inferred<Belief>?> route)
{
    private readonly Dictionary<string, (double Ratio, object Case)> worst = [];
    private readonly List<double> bounds = [];

    public Action<Surprise> Against(Func<Surprise, Question, Inferred<Belief>?> other, int theirType = 0) =>
        p =>
        {
            Question[] questions =
            [
                new(Want.Likelihood, p.Series, []),
                Question.Filter(p.Series),
                Question.Smooth(p.Series, p.Series.Times),
            ];
            var question = questions[p.Series.Samples.Sum(sample => sample.Counts.Total) % 3];
            var ours = route(p, question);
            bounds.Add(ours?.Likelihood.ErrorBound ?? double.PositiveInfinity);
            if (ours is null || other(p, question) is not { } theirs)
                return;

            // The lattice's rows have a relative error too, which it does not state: about this much.
            void Hold(string what, double value, double truth, double bound, double scale = 1)
            {
                var ratio = Math.Abs(value - truth) / (bound + (1e-12 * scale));
                worst[what] = worst.TryGetValue(what, out var known) && known.Ratio >= ratio ? known : (ratio, p);
                Assert.True(ratio <= 1, $"{question.Want} {what}: {value} for {truth}, with the bound {bound}");
            }

            var (likelihood, truth) = (ours.Likelihood, theirs.Likelihood);
            Hold("log-likelihood", likelihood.Log, truth.Log, likelihood.ErrorBound + truth.ErrorBound, p.Series.Count);
            foreach (var (law, right) in ours.Points.ToArray().Zip(theirs.Points.ToArray()))
            {
                var (bound, x) = (law.ErrorBound + right.ErrorBound + truth.ErrorBound, Math.Clamp(right.Mean(theirType), 0.01, 0.99));
                Hold($"{question.Want} mean", law.Mean(0), right.Mean(theirType), bound);
                Hold($"{question.Want} variance", law.Covariance(0, 0), right.Covariance(0, 0), bound);
                Hold($"{question.Want} probability", law.Distribution(0, x), right.Distribution(theirType, x), bound);
            }
        };

    /// <summary>A bound that is always large would hold for nothing, so a share must be sharp. It gives the number that are not.</summary>
    public int Report(double sharp)
    {
        var (within, warned) = (bounds.Count(bound => bound <= 1e-8), bounds.Count(bound => bound is > 1e-8 and <= 1e-3));
        output.WriteLine($"{bounds.Count} cases: {within} within 1e-8, {warned} more within 1e-3");
        foreach (var (what, (ratio, where)) in worst)
            output.WriteLine($"{what}: the worst error is {ratio:0.000} of its bound, at {where}");
        Assert.InRange(within, (int)(sharp * bounds.Count), bounds.Count);
        return bounds.Count - within;
    }
}
