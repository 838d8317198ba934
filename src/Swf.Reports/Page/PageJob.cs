using Swf.IO;

namespace Swf.Reports;

/// <summary>What the parts of one series' section are drawn from.</summary>
internal sealed record PageJob(CountTable Table, SwfModel Model, ReportOptions Asked)
{
    private const int MostTypes = 12;

    public InferenceOptions Options => Asked.Inference;

    public double Level => Asked.Level;

    public string Percent => Text.Percent(Level);

    /// <summary>The samples in order of time, with those of one time pooled, as the library sees them.</summary>
    public static Sample[] Pooled(IEnumerable<Sample> samples) =>
        [
            .. from sample in samples
            group sample.Counts by sample.Time into counts
            orderby counts.Key
            select new Sample(counts.Key, counts.Aggregate((a, b) => [.. a.Zip(b, (m, n) => m + n)])),
        ];

    /// <summary>At most so many items, evenly through the list and with both its ends.</summary>
    public static T[] Thinned<T>(IReadOnlyList<T> items, int most) =>
        items.Count <= most
            ? [.. items]
            : [.. Enumerable.Range(0, most).Select(i => items[(int)((long)i * (items.Count - 1) / (most - 1))])];

    /// <summary>The types to draw: the first of two, since the second mirrors it, and otherwise the commonest, in order.</summary>
    public int[] TypesToShow(Sample[] samples) =>
        Table.Types.Count == 2
            ? [0]
            : [.. Enumerable.Range(0, Table.Types.Count).OrderByDescending(k => Total(samples, k)).Take(MostTypes).Order()];

    private static long Total(Sample[] samples, int type) => samples.Sum(sample => (long)sample.Counts[type]);
}
