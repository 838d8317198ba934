namespace Swf.Core.Mixtures;

/// <summary>The sizes past which the exact method refuses.</summary>
internal static class Limits
{
    /// <summary>The weights held at once: 1.2 GB.</summary>
    public const double Weights = 1.5e8;

    /// <summary>The weights visited in one step: about a minute.</summary>
    public const double StepWork = 1e11;

    /// <summary>The weights visited along a whole series: about half an hour.</summary>
    public const double SeriesWork = 3e12;

    /// <summary>The highest level from which a prediction starts.</summary>
    public const int PredictedLevel = 2_000_000;

    public static Checked CheckLevel(double level, int limit) =>
        level > limit ? TooLarge($"it needs {level:0} lineages, and the limit is {limit}") : Valid;

    public static Checked CheckSize(double weights, double work, double workLimit = StepWork) =>
        !(weights <= Weights)
            ? TooLarge($"it needs about {weights:0.0e0} weights ({8e-9 * weights:G2} GB), and the limit is {Weights:0.0e0}")
        : !(work <= workLimit) ? TooLarge($"it needs about {work:0.0e0} operations, and the limit is {workLimit:0.0e0}")
        : Valid;

    private static SwfError TooLarge(FormattableString size) =>
        SwfError.Limit($"too large for the exact method: {Invariant(size)}. {Advice}");

    private const string Advice =
        "Use particles (--method particles), or merge types: one type against the rest, with their theta summed, is the same model";
}
