namespace Swf.IO;

/// <summary>A series with a row for each time and type. A type without a row at a sampled time counts 0.</summary>
internal sealed class LongSeries(TableLayout layout, string id, Dictionary<string, int> types) : SeriesBuilder(layout, id)
{
    private const int Missing = -1;

    // Kept sparse until the series is wanted, since interleaved series are all held at once.
    private readonly List<Entry> entries = [];

    protected override void Read(Rows row, Cells cells)
    {
        var columns = Layout.Columns;
        var (missing, type) = (Cells.IsMissing(row[columns.Counts[0]]), 0);
        if (missing && Cells.IsMissing(row[columns.Time]))
            return;
        var time = cells.Time(columns.Time, Layout.Axis, Layout.TimeMark);
        if (!missing && !types.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(row[columns.Type], out type))
            throw cells.Bad(columns.Type, "the name of the type is missing");
        entries.Add(new(time, row.Line, type, missing ? Missing : cells.Count(columns.Counts[0])));
    }

    protected override List<Sample> Samples()
    {
        entries.Sort(
            (a, b) =>
                a.Time != b.Time ? a.Time.CompareTo(b.Time)
                : a.Type != b.Type ? a.Type - b.Type
                : a.Line.CompareTo(b.Line)
        );
        var (samples, counts) = (new List<Sample>(), new int[types.Count]);
        for (int from = 0, to = 0; from < entries.Count; from = to)
        {
            while (to < entries.Count && entries[to].Time == entries[from].Time)
                to++;
            if (Pool(from, to, counts))
                samples.Add(new(entries[from].Time, counts));
            if ((long)samples.Count * counts.Length > InputLimits.HeldCounts)
                throw new SwfLimitException(
                    $"{Layout.Source.Name}: times × types is above the limit of {InputLimits.HeldCounts} in one series"
                );
        }

        return samples;
    }

    // False if the time was not sampled.
    private bool Pool(int from, int to, int[] counts)
    {
        Array.Clear(counts);
        var (total, missingLine, lastType) = (0L, 0L, -1);
        for (var i = from; i < to; i++)
        {
            var entry = entries[i];
            if (entry.Count == Missing)
            {
                missingLine = entry.Line;
                continue;
            }

            if (entry.Type == lastType && Layout.Columns.Ignored >= 0)
                throw Unpooled(entry.Line);
            if ((total += entry.Count) > InputLimits.Count)
                throw new SwfLimitException(
                    $"{Layout.Source.Name}, line {entry.Line}: the sample is above the limit of {InputLimits.Count}"
                );
            counts[lastType = entry.Type] += entry.Count;
        }

        return lastType >= 0 && missingLine > 0
            ? throw Layout.Source.Bad(missingLine, "the count is missing, unlike others at this time; write 0 if there were none")
            : lastType >= 0;
    }

    private readonly record struct Entry(double Time, long Line, int Type, int Count);
}
