using Swf.IO;

namespace Swf.Reports;

internal static class SeriesSeed
{
    /// <summary>The options with the seed of one series, the same whichever others are in the file, the shard or the page.</summary>
    public static InferenceOptions For(this InferenceOptions options, CountSeries series, CountTable table) =>
        table.HasNamedSeries ? options with { Seed = series.Id.Aggregate(options.Seed, Fnv1a) } : options;

    // String hashes differ from run to run.
    private static long Fnv1a(long hash, char next) => unchecked((hash ^ next) * 0x100000001B3);
}
