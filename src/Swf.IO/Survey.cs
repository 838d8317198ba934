namespace Swf.IO;

/// <summary>A first pass over a table, for what no single row tells: the notation, the types, and whether series are interleaved.</summary>
internal sealed class Survey
{
    private readonly Source source;
    private readonly Columns columns;
    private HashSet<string>? types;
    private List<long>? runs;
    private long dayFirst,
        monthFirst;
    private bool points,
        commas;

    public Survey(Source source, Header header, Columns columns, ReadOptions options)
    {
        (this.source, this.columns) = (source, columns);
        var dates = HasDates(header, options);
        var (table, rows, run) = (new TableRows(source, header, columns), 0L, 0L);
        for (; table.Next(); rows++)
        {
            run = table.StartsSeries ? 1 : run + 1;
            CheckHeld(run, "one series has", "pool the rows of each time");
            if (table.StartsSeries && columns.Series.Length > 0)
                NoteRun(table.Id);
            if (!table.IsRagged)
                Note(table.Row, dates);
        }

        if (rows == 0)
            throw source.Empty();
        if (table.Row.LastDoubtfulComment > 0)
            source.Warn($"lines that begin with #, such as line {table.Row.LastDoubtfulComment}, are left out as comments");
        if (run == 1 && TableRows.IsTotal(table.Id))
            source.Warn($"the last row is read as a series named {table.Id}; if it holds the totals of the columns, remove it");
        Interleaved = runs is not null && HasRepeats(runs);
        if (Interleaved)
            CheckHeld(rows, "its series are interleaved, and it has", "sort it by series");

        DecimalMark =
            options.DecimalMark != 0 ? options.DecimalMark
            : points == commas ? '\0'
            : points ? '.'
            : ',';
        Axis = TimeAxis.Create(dates, options.Ago, options.DateOrder != DateOrder.Unknown ? options.DateOrder : OrderShown());
    }

    public TimeAxis Axis { get; }

    public char DecimalMark { get; }

    public bool Interleaved { get; }

    /// <summary>The types of the long layout, sorted so that the order of the rows does not change what --theta means.</summary>
    public string[] SortedTypes()
    {
        string[] sorted = [.. types ?? []];
        Array.Sort(sorted, StringComparer.Ordinal);
        Array.ForEach(sorted, new Lookalikes(source, "types").Add);
        return sorted;
    }

    // A collision costs only the memory of a buffered read, which compares the names themselves.
    private static bool HasRepeats(List<long> hashes)
    {
        hashes.Sort();
        for (var i = 1; i < hashes.Count; i++)
        {
            if (hashes[i] == hashes[i - 1])
                return true;
        }

        return false;
    }

    // By majority, so that one bad time spoils only its own series.
    private bool HasDates(Header header, ReadOptions options)
    {
        var (dates, compact, numbers) = (0, 0, 0);
        foreach (var row in header.First)
        {
            var cell = row[columns.Time];
            if (!options.Ago && DateText.IsCompact(cell))
                compact++;
            else if (NumberText.IsNumber(cell))
                numbers++;
            else if (DateText.IsDate(cell))
                dates++;
        }

        return dates + compact > numbers;
    }

    private DateOrder OrderShown() =>
        dayFirst > 0 && monthFirst > 0
            ? throw source.Bad(monthFirst, $"the month is first, but on line {dayFirst} the day is first; mend one, or give --date-order")
        : dayFirst > 0 ? DateOrder.DayFirst
        : monthFirst > 0 ? DateOrder.MonthFirst
        : DateOrder.Unknown;

    private void CheckHeld(long rows, string subject, string advice)
    {
        var limit = Math.Min(InputLimits.HeldRows, InputLimits.HeldCounts / columns.Counts.Length);
        if (rows > limit)
            throw new SwfLimitException($"{source.Name}: {subject} more than the limit of {limit} rows; {advice}");
    }

    private void Note(Rows row, bool dates)
    {
        var order = dates ? DateText.OrderShown(row[columns.Time]) : DateOrder.Unknown;
        dayFirst = dayFirst == 0 && order == DateOrder.DayFirst ? row.Line : dayFirst;
        monthFirst = monthFirst == 0 && order == DateOrder.MonthFirst ? row.Line : monthFirst;
        if (!dates)
            NoteMark(row[columns.Time]);
        if (columns.Size >= 0)
            NoteMark(row[columns.Size]);
        foreach (var column in columns.Counts)
            NoteMark(row[column]);
        if (columns.Type >= 0)
            NoteType(row[columns.Type], row[columns.Counts[0]]);
    }

    private void NoteRun(ReadOnlySpan<char> id) => (runs ??= []).Add(Lookalikes.Hash(id));

    private void NoteMark(ReadOnlySpan<char> cell)
    {
        var mark = NumberText.MarkShown(cell);
        (points, commas) = (points || mark == '.', commas || mark == ',');
    }

    private void NoteType(ReadOnlySpan<char> type, ReadOnlySpan<char> count)
    {
        if (type.IsEmpty || (Cells.IsMissing(type) && Cells.IsMissing(count)))
            return;
        if ((types ??= []).GetAlternateLookup<ReadOnlySpan<char>>().Add(type) && types.Count > InputLimits.Types)
            throw InputLimits.TooManyTypes(source);
    }
}
