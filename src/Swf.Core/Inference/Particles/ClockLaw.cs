using MathNet.Numerics.Statistics;
using Swf.Core.Clocks;
using Swf.Core.Numerics;

namespace Swf.Core.Inference.Particles;

/// <summary>Draws of one operational time, in independent runs. It may have no mean, so it is known by its quantiles.</summary>
internal sealed class ClockLaw
{
    private readonly double[] sorted;

    public ClockLaw(double[] draws, int runs)
    {
        double[] stills = [.. draws.Chunk(draws.Length / runs).Select(run => run.Count(time => time == 0) / (double)run.Length)];
        (sorted, Still, StillError) = ([.. draws.Order()], stills.Average(), runs > 1 ? Math.Sqrt(stills.Variance() / runs) : 0.5);
    }

    /// <summary>The probability that no operational time passed, and its standard error.</summary>
    public double Still { get; }

    /// <inheritdoc cref="Still"/>
    public double StillError { get; }

    /// <summary>Gaps as the prior draws them: by stop, and then by path.</summary>
    public static Either<SwfError, double[][]> Prior(Swarm swarm, int count, Seed seed)
    {
        var (rng, states, size) = (new Rng(seed), new double[count * swarm.Clock.StateSize], swarm.Clock.StateSize);
        double[][] gaps =
        [
            .. swarm.Gaps.Select(gap =>
                Enumerable
                    .Range(0, count)
                    .Select(p => swarm.Clock.Advance(rng, states.AsSpan(p * size, size), gap, double.PositiveInfinity).IfNone(double.NaN))
                    .ToArray()
            ),
        ];
        return gaps.Any(draws => draws.Any(double.IsNaN)) ? ClockSampler.CannotDraw : gaps;
    }

    /// <summary>The readings since the origin, from the gaps.</summary>
    public static double[][] Cumulated(double[][] gaps)
    {
        var readings = Array.ConvertAll(gaps, double[] (draws) => [.. draws]);
        for (var i = 1; i < readings.Length; i++)
            Vectors.AddScaled(readings[i - 1], 1, readings[i]);
        return readings;
    }

    public double Quantile(double p) => sorted[Math.Clamp((int)(p * sorted.Length), 0, sorted.Length - 1)];
}
