namespace Swf.IO;

/// <summary>A series with a row for each sample and a column for each type.</summary>
internal sealed class WideSeries(TableLayout layout, string id) : SeriesBuilder(layout, id)
{
    private readonly List<Sample> samples = new(8);
    private readonly int[] counts = new int[layout.Types.Length];
    private HashSet<double>? times;

    protected override void Read(Rows row, Cells cells)
    {
        var columns = Layout.Columns;
        foreach (var column in columns.Blank)
        {
            if (!row[column].IsEmpty)
                throw cells.Bad(column, "the column has no name; name it, or pick the others with --count-columns");
        }

        if (IsUnsampled(row, cells, columns))
            return;
        var (time, total) = (cells.Time(columns.Time, Layout.Axis, Layout.TimeMark), 0L);
        for (var i = 0; i < columns.Counts.Length; i++)
            total += counts[i] = cells.Count(columns.Counts[i]);
        if (total > InputLimits.Count)
            throw cells.TooMany(columns.Counts[^1], $"the row's total {total}");
        if (columns.Size >= 0)
            counts[^1] = cells.Rest(cells.Count(columns.Size), total, columns.Size);
        if (columns.Ignored >= 0 && !IsNew(time))
            throw Unpooled(row.Line);
        samples.Add(Layout.Samples.Of(time, counts));
    }

    protected override List<Sample> Samples() => samples;

    private bool IsNew(double time) => (times ??= []).Add(time);

    private static bool IsUnsampled(Rows row, Cells cells, Columns columns)
    {
        foreach (var column in columns.Counts)
        {
            if (!Cells.IsMissing(row[column]))
                return false;
        }

        return columns.Size < 0 || Cells.IsMissing(row[columns.Size]) || cells.Count(columns.Size) == 0;
    }
}
