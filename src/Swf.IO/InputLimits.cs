namespace Swf.IO;

/// <summary>The limits that docs/input.md states.</summary>
internal static class InputLimits
{
    public const int Types = 1000,
        Count = 1_000_000_000,
        LineBytes = 4_000_000;

    /// <summary>What is held at once: one series, or the whole table if its series are interleaved.</summary>
    public const int HeldRows = 5_000_000,
        HeldCounts = 100_000_000;

    /// <summary>The individuals of a VCF, times the draws of their dates.</summary>
    public const int DrawnDates = 1_000_000;

    public const int WorkbookBytes = 100_000_000,
        SheetRows = 1_048_576;

    public static SwfLimitException TooManyTypes(Source source) =>
        source.TooLarge($"there are more than the limit of {Types} types; merge the rare ones");
}
