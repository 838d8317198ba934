namespace Swf.Tests.Unit;

internal static class RealData
{
    /// <summary>The counts of samples/horse-asip.csv.</summary>
    public static readonly Sample[] Horse =
    [
        new(-20000, [0, 10]),
        new(-13100, [1, 21]),
        new(-3700, [15, 5]),
        new(-2800, [12, 8]),
        new(-1100, [15, 21]),
        new(-500, [18, 20]),
    ];
}
