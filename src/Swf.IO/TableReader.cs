namespace Swf.IO;

/// <summary>Reads a table, wide or long, in two passes: a <see cref="Survey"/>, and then the series.</summary>
internal sealed class TableReader(Source source, Header header, ReadOptions options)
{
    private Dictionary<string, int>? typeIndex;

    public CountTable Read()
    {
        options.Allow(source, "a table with its own times", columns: true);
        if (header.First.Count == 0)
            throw source.Empty();
        var columns = new Columns(source, header, options);
        var survey = new Survey(source, header, columns, options);
        var types = columns.Type < 0 ? WideTypes(columns) : survey.SortedTypes();
        if (types.Length < 2)
            throw source.Bad(header.Line, $"the column '{header.Names[columns.Type]}' must name at least 2 types");

        // Where commas or spaces separate the cells, a time such as 1.125 has a decimal point.
        var timeMark =
            survey.DecimalMark != 0 ? survey.DecimalMark
            : header.Delimiter is ',' or Rows.Spaces && !HasComma(columns.Time) ? '.'
            : '\0';
        var layout = new TableLayout(source, header, columns, types, survey.Axis, timeMark);
        WarnOfPercentages(columns);
        var table = new TableRows(source, header, columns);
        var cells = new Cells(table.Row, header.Names, survey.DecimalMark);
        if (columns.Series.Length > 0)
            return new(types, survey.Axis, true, Series(layout, table, cells, survey.Interleaved));

        // The faults of a lone series are those of the file, and are thrown at once.
        var only = Begin(layout, source.Stem);
        while (table.Next())
            only.Add(table, cells);
        return new(types, survey.Axis, false, new CountSeries[] { new(source.Stem, [.. only.Build().Samples]) });
    }

    private SeriesBuilder Begin(TableLayout layout, string id) =>
        layout.Columns.Type < 0 ? new WideSeries(layout, id) : BeginLong(layout, id);

    private LongSeries BeginLong(TableLayout layout, string id) => new(layout, id, typeIndex ??= Index(layout.Types));

    private bool HasComma(int column) => header.First.Exists(row => row[column].Contains(','));

    private string[] WideTypes(Columns columns)
    {
        var types = new List<string>();
        foreach (var column in columns.Counts)
            types.Add(header.Names[column]);
        if (columns.Size >= 0)
            types.Add(types.Contains("other") ? $"rest of {header.Names[columns.Size]}" : "other");
        return types.ToArray();
    }

    // Whole percentages look just like samples of 100.
    private void WarnOfPercentages(Columns columns)
    {
        if (options.CountColumns is not null || columns.Size >= 0 || columns.Type >= 0 || header.First.Count < 4)
            return;
        foreach (var row in header.First)
        {
            var total = 0L;
            foreach (var column in columns.Counts)
                total += NumberText.TryDigits(row[column], out var count) ? count : 0;
            if (total is < 99 or > 101)
                return;
        }

        source.Warn("the rows add up to about 100; if these are percentages and not counts, the results are wrong");
    }

    private IEnumerable<CountSeries> Series(TableLayout layout, TableRows table, Cells cells, bool interleaved)
    {
        var (waiting, byId) = (new Queue<SeriesBuilder>(), interleaved ? new Dictionary<string, SeriesBuilder>() : null);
        var lookalikes = interleaved ? new Lookalikes(source, "series") : null;
        SeriesBuilder? current = null;
        while (table.Next())
        {
            if (table.StartsSeries && byId?.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(table.Id, out current) != true)
            {
                if (!interleaved && waiting.Count > 0)
                    yield return waiting.Dequeue().Build();
                var id = table.Id.ToString();
                waiting.Enqueue(current = Begin(layout, id));
                byId?.Add(id, current);
                lookalikes?.Add(id);
            }

            current!.Add(table, cells);
        }

        byId?.Clear();
        while (waiting.Count > 0)
            yield return waiting.Dequeue().Build();
    }

    private static Dictionary<string, int> Index(string[] types)
    {
        var index = new Dictionary<string, int>();
        foreach (var type in types)
            index.Add(type, index.Count);
        return index;
    }
}
