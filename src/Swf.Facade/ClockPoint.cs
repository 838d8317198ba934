using Swf.Core.Inference.Particles;

namespace Swf;

/// <summary>The law of an operational time, from draws. It may have no mean, so it is known by its quantiles.</summary>
public sealed class OperationalTime
{
    private readonly OperationalTimeLaw law;

    internal OperationalTime(OperationalTimeLaw law) => this.law = law;

    /// <summary>The median.</summary>
    public double Median => law.Quantile(0.5);

    /// <summary>The probability that the clock stood still, with its Monte Carlo standard error.</summary>
    public Estimate Still => new(law.Still.Value, law.Still.Error);

    /// <summary>The time below which lies this probability.</summary>
    public double Quantile(double probability) => law.Quantile(Unwrapping.ToProbability(probability));

    /// <summary>The equal-tailed interval with this probability.</summary>
    public Interval CredibleInterval(double level = 0.95) =>
        Unwrapping.ToTail(level) is var tail ? new(law.Quantile(tail), law.Quantile(1 - tail)) : default;
}

/// <summary>What the data say of the clock at one sample, beside what its prior says.</summary>
public sealed class ClockPoint
{
    private readonly ClockBelief belief;

    internal ClockPoint(ClockBelief belief) => this.belief = belief;

    /// <summary>The sample's time.</summary>
    public double Time => belief.Time;

    /// <summary>The operational time since the sample before, or for the first since the origin.</summary>
    public OperationalTime Gap => new(belief.Gap);

    /// <summary>The same under the prior.</summary>
    public OperationalTime PriorGap => new(belief.PriorGap);

    /// <summary>The operational time since the origin.</summary>
    public OperationalTime Reading => new(belief.Reading);

    /// <summary>The same under the prior.</summary>
    public OperationalTime PriorReading => new(belief.PriorReading);
}
