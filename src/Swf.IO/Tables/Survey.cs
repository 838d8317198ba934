namespace Swf.IO;

/// <summary>A first pass over a table, for what no single row tells: the notation, the types, and whether series are interleaved.</summary>
internal sealed class Survey
{
    private readonly Source source;
    private readonly HashSet<string> types = [];
    private long dayFirst,
        monthFirst;
    private bool points,
        commas;

    public Survey(ColumnRoles roles)
    {
        (Roles, source, HasSizes) = (roles, roles.Table.Source, roles.Size is not null);
        using var table = new TableRows(roles, '\0');
        var (options, runs, rows, run) = (source.Options, new List<long>(), 0L, 0L);
        var limit = Math.Min(InputLimits.HeldRows, InputLimits.HeldCounts / roles.Counts.Length);
        for (; table.Next(); rows++)
        {
            if ((run = table.StartsSeries ? 1 : run + 1) > limit)
                throw source.TooLarge($"one series has more than the limit of {limit} rows; pool the rows of each time");
            if (table.StartsSeries)
                runs.Add(Lookalikes.Hash(table.Id));
            if (table.Ragged is null)
                Note(table.Row);
        }

        if (rows == 0)
            throw source.Empty();
        if (run == 1 && CellReader.IsTotal(table.Id))
            source.Warn($"the last row is read as a series named {table.Id}; if it holds the totals of the columns, remove it");

        // A collision of hashes costs only the memory of a buffered read, which compares the names themselves.
        runs.Sort();
        Interleaved = Enumerable.Range(1, runs.Count - 1).Any(i => runs[i] == runs[i - 1]);
        if (Interleaved && rows > limit)
            throw source.TooLarge($"its series are interleaved, and it has more than the limit of {limit} rows; sort it by series");

        DecimalMark = options.DecimalMark ?? (points == commas ? '\0' : (points ? '.' : ','));

        // Where commas or spaces separate the cells, a time such as 1.125 has a decimal point.
        var pointed = roles.Table.Delimiter is ',' or RowReader.Spaces && !roles.Time.Parts[0].Cells.Any(cell => cell.Contains(','));
        TimeMark = DecimalMark == 0 && pointed ? '.' : DecimalMark;
        Axis = new(roles.Time.Dates, options.Ago, options.DateOrder != DateOrder.Unknown ? options.DateOrder : Order(), roles.Time.Period);
        Types = roles.Type is null ? [.. roles.Counts.Select(column => column.Name)] : [.. types.Order(StringComparer.Ordinal)];
        Array.ForEach(roles.Type is null ? [] : Types, new Lookalikes(source, "types").Add);
    }

    public ColumnRoles Roles { get; }

    public TimeAxis Axis { get; }

    public char DecimalMark { get; }

    public char TimeMark { get; }

    public bool Interleaved { get; }

    /// <summary>Whether sample sizes are given: in a column, or by the rows of a long table whose type is Total.</summary>
    public bool HasSizes { get; private set; }

    /// <summary>Those of a long table are sorted, so that the order of the rows does not change what --theta means.</summary>
    public string[] Types { get; }

    /// <summary>The unused column to blame for rows that repeat a time. It takes a pass, so it is found only when they do.</summary>
    public Column? Separator => field ??=
        Roles.Table.Varying(Roles.RowKey, Roles.Unused).MinBy(column => column.HoldsValues) ?? Roles.Unused.FirstOrDefault();

    private DateOrder Order() =>
        dayFirst > 0 && monthFirst > 0
            ? throw source.Bad(monthFirst, $"the month is first, but on line {dayFirst} the day is first; mend one, or give --date-order")
        : dayFirst > 0 ? DateOrder.DayFirst
        : monthFirst > 0 ? DateOrder.MonthFirst
        : DateOrder.Unknown;

    private void Note(RowReader row)
    {
        var time = Roles.Time.Text(row);
        var order = Roles.Time.Dates ? DateText.OrderShown(time) : DateOrder.Unknown;
        dayFirst = dayFirst == 0 && order == DateOrder.DayFirst ? row.Line : dayFirst;
        monthFirst = monthFirst == 0 && order == DateOrder.MonthFirst ? row.Line : monthFirst;
        if (!Roles.Time.Dates)
            NoteMark(time);
        if (Roles.Size is { } size)
            NoteMark(row[size.Index]);
        foreach (var column in Roles.Counts)
            NoteMark(row[column.Index]);
        if (Roles.Type is { } type)
            NoteType(row[type.Index], row[Roles.Counts[0].Index]);
    }

    private void NoteMark(ReadOnlySpan<char> cell)
    {
        var mark = NumberText.MarkShown(cell);
        (points, commas) = (points || mark == '.', commas || mark == ',');
    }

    private void NoteType(ReadOnlySpan<char> type, ReadOnlySpan<char> count)
    {
        HasSizes |= CellReader.IsTotal(type);
        if (type.IsEmpty || CellReader.IsTotal(type) || (CellReader.IsMissing(type) && CellReader.IsMissing(count)))
            return;
        if (types.GetAlternateLookup<ReadOnlySpan<char>>().Add(type) && types.Count > InputLimits.Types)
            throw InputLimits.TooManyTypes(source);
    }
}
