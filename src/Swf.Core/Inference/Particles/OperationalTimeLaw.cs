using MathNet.Numerics.Statistics;
using Swf.Core.Numerics;

namespace Swf.Core.Inference.Particles;

/// <summary>The law of an operational time, from draws. It may have no mean, so it is known by its quantiles.</summary>
public sealed record OperationalTimeLaw
{
    private readonly Arr<double> sorted;

    /// <summary>From equally many draws of each of these independent runs.</summary>
    internal OperationalTimeLaw(double[] draws, int runs)
    {
        double[] stills = [.. draws.Chunk(draws.Length / runs).Select(run => run.Count(time => time == 0) / (double)run.Length)];
        (sorted, Still) = (draws.Order().ToArray(), new(stills.Average(), runs > 1 ? Math.Sqrt(stills.Variance() / runs) : 0.5));
    }

    /// <summary>The probability that no operational time passed, and its standard error.</summary>
    public Estimate Still { get; }

    /// <summary>The time below which lies this probability.</summary>
    public double Quantile(double p) => sorted[Math.Clamp((int)(p * sorted.Count), 0, sorted.Count - 1)];
}
