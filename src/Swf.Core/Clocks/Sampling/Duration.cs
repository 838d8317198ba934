using static Swf.Core.Numerics.Elementary;

namespace Swf.Core.Clocks;

/// <summary>
/// A length of time that may lie far below the least double, as a gamma clock's steps do. It fits one slot of a path's state:
/// a <paramref name="Code"/> that is not negative is the length itself, and a negative one its logarithm.
/// </summary>
internal readonly record struct Duration(double Code)
{
    /// <summary>Below this a length is held by its logarithm, if that is known.</summary>
    public const double Least = 1e-280;

    public bool IsTiny => Code < 0;

    public double Value => IsTiny ? Math.Exp(Code) : Code;

    public double Log => IsTiny ? Code : Math.Log(Code);

    public static Duration operator +(Duration a, Duration b) =>
        (a.IsTiny || b.IsTiny) && a.Code < Least && b.Code < Least ? FromLog(LogSum(a.Log, b.Log)) : new(a.Value + b.Value);

    /// <summary>For b within a.</summary>
    public static Duration operator -(Duration a, Duration b) =>
        a.IsTiny ? FromLog(a.Code + Math.Log(-ExpM1(b.Log - a.Code))) : new(a.Code - b.Value);

    public static Duration FromLog(double log) =>
        Math.Exp(log) is var value && value < Least && double.IsFinite(log) ? new(log) : new(value);

    public bool IsWithin(Duration other) => IsTiny || other.IsTiny ? Log <= other.Log : Code <= other.Code;
}
