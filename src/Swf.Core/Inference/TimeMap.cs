namespace Swf.Core.Inference;

/// <summary>The map from the data's times to model time. Nothing else knows the time scale.</summary>
public sealed record TimeMap
{
    internal TimeMap(double scale) => Scale = scale;

    /// <summary>The data's units of time in one unit of model time.</summary>
    public double Scale { get; }

    /// <summary>A map with one scale throughout.</summary>
    public static Either<SwfError, TimeMap> Create(double scale) => Check(scale).Then(() => new TimeMap(scale));

    /// <summary>The model time that passes between two of the data's times.</summary>
    public double Between(double from, double to) => (to - from) / Scale;

    /// <summary>The length, in the data's units, of so much model time.</summary>
    internal double Lasting(double length) => length * Scale;

    /// <summary>A rate for each of the data's units, such as S, as one for each unit of model time, such as σ.</summary>
    internal double Scaled(double rate) => rate * Scale;

    internal static Checked Check(double scale) =>
        scale > 0 && double.IsFinite(scale) ? Valid : SwfError.Invalid($"the time scale must be positive and finite, not {scale}");

    internal static Checked CheckTime(double time) =>
        double.IsFinite(time) ? Valid : SwfError.Invalid($"a time must be finite, not {time}");

    /// <summary>The model time of a step forwards, if it is within the range that the clocks can take.</summary>
    internal Either<SwfError, double> Gap(double from, double to) =>
        Between(from, to) switch
        {
            _ when !double.IsFinite(to) => CheckTime(to).Then(() => to),
            _ when to < from => SwfError.Invalid($"the time {to} comes before {from}, which the filter has reached"),
            var gap when to == from || gap is >= 1e-100 and <= 1e100 => gap,
            var gap => SwfError.Limit($"the gap from {from} to {to} is {gap} in model time, outside 1e-100 to 1e100; check the time scale"),
        };
}
