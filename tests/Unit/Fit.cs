using System.Globalization;
using MathNet.Numerics.Distributions;
using Swf.Core.Numerics;

namespace Swf.Tests.Unit;

/// <summary>Seeded goodness-of-fit tests. Each gives a p-value, which a right sampler takes under 1e-6 once in a million.</summary>
internal static class Fit
{
    public const double Rejected = 1e-6;

    /// <summary>SWF_RUNS=n takes n times as many draws.</summary>
    public static int Draws { get; } =
        20_000 * int.Parse(Environment.GetEnvironmentVariable("SWF_RUNS") ?? "1", CultureInfo.InvariantCulture);

    public static double[] Sample(Func<Rng, double> draw, int times = 1) =>
        new Rng(new(2026)) is var rng ? [.. Enumerable.Range(0, times * Draws).Select(_ => draw(rng))] : [];

    public static void Holds(double p) => Assert.True(p > Rejected, $"p = {p}");

    /// <summary>Pearson's test against a distribution function, on about 40 cells of equal count.</summary>
    public static double Distribution(double[] sample, Func<double, double> atMost)
    {
        // The cells come from the first draws, and are tested on the rest.
        double[] edges = [.. sample.Take(40).Distinct().Order(), double.PositiveInfinity];
        var counts = new double[edges.Length];
        foreach (var x in sample.Skip(40))
            counts[Array.BinarySearch(edges, x) is var at && at < 0 ? ~at : at]++;
        double[] below = [0, .. edges[..^1].Select(atMost), 1];
        var cells = counts
            .Select((seen, i) => (Seen: seen, Expected: (sample.Length - 40) * (below[i + 1] - below[i])))
            .Where(c => c.Seen + c.Expected > 1e-6)
            .ToList();
        return cells.Count < 2
            ? 1
            : 1 - ChiSquared.CDF(cells.Count - 1, cells.Sum(c => Math.Pow(c.Seen - c.Expected, 2) / (c.Expected + 0.5)));
    }

    /// <summary>The test of a mean of values in [0, 1]. Their variance is floored, since a rare value may not have been seen.</summary>
    public static double Mean(IEnumerable<double> values, double expected)
    {
        double[] all = [.. values];
        var (mean, n) = (all.Average(), (double)all.Length);
        return 2
            * Normal.CDF(
                0,
                1,
                -Math.Abs(mean - expected)
                    / Math.Sqrt((all.Sum(x => (x - mean) * (x - mean)) + 1e-300 + (expected * (1 - expected) < 20 / n ? 1 : 0)) / n / n)
            );
    }
}
