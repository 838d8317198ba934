using Swf.Core.Inference.Particles;

namespace Swf;

/// <summary>The law of an operational time, from draws. It may have no mean, so it is known by its quantiles.</summary>
public sealed class OperationalTime
{
    private readonly ClockLaw law;

    internal OperationalTime(double[] draws, int runs) => law = new(draws, runs);

    /// <summary>The median.</summary>
    public double Median => law.Quantile(0.5);

    /// <summary>The probability that the clock stood still, with its Monte Carlo standard error.</summary>
    public Estimate Still => new(law.Still, law.StillError);

    /// <summary>The time below which lies this probability.</summary>
    public double Quantile(double probability) => law.Quantile(Unwrapping.ToProbability(probability));

    /// <summary>The equal-tailed interval with this probability.</summary>
    public Interval CredibleInterval(double level = 0.95) =>
        Unwrapping.ToTail(level) is var tail ? new(law.Quantile(tail), law.Quantile(1 - tail)) : default;
}

/// <summary>What the data say of the clock at one sample, beside what its prior says.</summary>
public sealed class ClockPoint
{
    internal ClockPoint(
        double time,
        OperationalTime gap,
        OperationalTime priorGap,
        OperationalTime reading,
        OperationalTime priorReading
    ) => (Time, Gap, PriorGap, Reading, PriorReading) = (time, gap, priorGap, reading, priorReading);

    /// <summary>The sample's time.</summary>
    public double Time { get; }

    /// <summary>The operational time since the sample before, or for the first since the origin.</summary>
    public OperationalTime Gap { get; }

    /// <summary>The same under the prior.</summary>
    public OperationalTime PriorGap { get; }

    /// <summary>The operational time since the origin.</summary>
    public OperationalTime Reading { get; }

    /// <summary>The same under the prior.</summary>
    public OperationalTime PriorReading { get; }
}
