namespace Swf.IO;

/// <summary>Decides what each column of a table is for. Where a guess could change the numbers, it asks for an option instead.</summary>
internal sealed class Columns
{
    private readonly Source source;
    private readonly Header header;
    private readonly string[] names;
    private readonly bool[] taken;

    public Columns(Source source, Header header, ReadOptions options)
    {
        (this.source, this.header, names, taken) = (source, header, header.Names, new bool[header.Names.Length]);
        Time = Pick("--time-column", options.TimeColumn);
        Size = Pick("--size-column", options.SizeColumn);
        Type = Pick("--type-column", options.TypeColumn);
        Series = PickAll("--series-column", options.SeriesColumns);
        Counts = PickAll("--count-columns", options.CountColumns);

        if (Type < 0 && Size < 0 && (Counts.Length == 1 || (Counts.Length == 0 && Free(Role.Count) >= 0)))
            Type = Take(Free(Role.Variant));
        var series = Free(Role.Series) < 0 && Type >= 0 ? Free(Role.Location) : Free(Role.Series);
        if (Series.Length == 0 && series >= 0)
            Series = [Take(series)];
        Time = Time >= 0 ? Time : GuessTime();
        if (Counts.Length == 0)
            Counts = Type >= 0 ? GuessLongCount() : GuessCounts();
        Validate();
    }

    public int Time { get; }

    /// <summary>The columns that together name a series; none if the table is one series.</summary>
    public int[] Series { get; }

    public int[] Counts { get; }

    /// <summary>The column of sample sizes, or -1.</summary>
    public int Size { get; private set; }

    /// <summary>In the long layout, the column that names the type; otherwise -1.</summary>
    public int Type { get; }

    /// <summary>A column that was left out without the user's word, and so might tell series apart; or -1.</summary>
    public int Ignored { get; private set; } = -1;

    /// <summary>Columns without a name, which must hold nothing.</summary>
    public int[] Blank { get; private set; } = [];

    private int Free(Role role)
    {
        for (var column = 0; column < names.Length; column++)
        {
            if (!taken[column] && ColumnNames.RoleOf(names[column]) == role)
                return column;
        }

        return -1;
    }

    private int Take(int column)
    {
        if (column >= 0)
            taken[column] = true;
        return column;
    }

    private int Pick(string option, string? name)
    {
        if (name is null)
            return -1;
        var exact = Array.IndexOf(names, name) >= 0 ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        var column = Array.FindIndex(names, cell => cell.Equals(name, exact));
        if (column != Array.FindLastIndex(names, cell => cell.Equals(name, exact)))
            throw Bad($"two columns are named '{name}'; give {option} the number of one");
        if (column < 0 && NumberText.TryDigits(name, out var number) && number <= names.Length)
            column = number - 1;
        return column < 0
                ? throw new SwfArgumentException($"{option}: {source.Name} has no column '{name}'; it has {string.Join(", ", names)}")
            : taken[column] ? throw new SwfArgumentException($"{option}: the column '{name}' is given twice")
            : Take(column);
    }

    private int[] PickAll(string option, string? list)
    {
        string[] items =
            list is null ? []
            : Array.IndexOf(names, list) >= 0 ? [list]
            : list.Split(',', StringSplitOptions.TrimEntries);
        var columns = new int[items.Length];
        for (var i = 0; i < items.Length; i++)
            columns[i] = Pick(option, items[i]);
        return columns;
    }

    private int GuessTime()
    {
        var time = Take(Free(Role.Time));
        if (Free(Role.Time) is >= 0 and var other)
            throw Bad($"both '{names[time]}' and '{names[other]}' may be the time; pick one with --time-column");
        if (time >= 0)
            return time;

        // R names the index column X on reading it back.
        for (time = 0; time < names.Length && taken[time];)
            time++;
        return
            time == names.Length || ColumnNames.IsUnnamed(names[time]) || ColumnNames.RoleOf(names[time]) != Role.None || names[time] == "X"
            ? throw Bad("no column is named like a time; pick one with --time-column, by its name or number")
            : Take(time);
    }

    private int[] GuessLongCount()
    {
        var count = Take(Free(Role.Count));
        for (var column = names.Length - 1; column >= 0; column--)
            Ignored = taken[column] || ColumnNames.IsUnnamed(names[column]) ? Ignored : column;
        return count >= 0 ? [count] : throw Bad("no column is named 'count' or 'sequences'; pick one with --count-columns");
    }

    private int[] GuessCounts()
    {
        var (counts, blank, text) = (new List<int>(), new List<int>(), new List<int>());
        for (var column = 0; column < names.Length; column++)
        {
            // The first column, if it has no name, is the index that R and pandas write.
            if (taken[column] || (ColumnNames.IsUnnamed(names[column]) && (column == 0 || names[column] != "")))
                continue;
            (
                names[column] == "" ? blank
                : ColumnNames.RoleOf(names[column]) == Role.Time || IsText(column) ? text
                : counts
            ).Add(column);
        }

        if (Size < 0 && counts.Count == 2 && Free(Role.Size) is var size && counts.Remove(size))
            Size = size;

        // With too few columns left, the text is more likely a damaged count.
        if (counts.Count < (Size < 0 ? 2 : 1))
            counts.AddRange(text);
        else
            Ignore(text);
        foreach (var column in counts)
            RefuseDoubtful(column);
        Blank = blank.ToArray();
        return counts.ToArray();
    }

    private bool IsText(int column) =>
        !header.First.Exists(row => NumberText.IsNumber(row[column]))
        && (
            header.First.Exists(row => !Cells.IsMissing(row[column]))
            || names[column].ToLowerInvariant() is "note" or "notes" or "comment" or "comments"
        );

    private void Ignore(List<int> columns)
    {
        foreach (var column in columns)
        {
            source.Warn($"the column '{names[column]}' holds no counts and is left out; --count-columns names those to read");
            Ignored = Ignored < 0 ? column : Ignored;
        }
    }

    private void RefuseDoubtful(int column)
    {
        var (name, number) = (names[column], 0);
        var cause = ColumnNames.RoleOf(name) switch
        {
            Role.Size or Role.N => $"may be a sample size; if so, give --size-column {name}, and if not,",
            Role.Label or Role.Location => $"may label the rows; if it tells series apart, give --series-column {name}, and if not,",
            Role.Share => "seems to hold shares or percentages, but Swf needs counts;",
            _ when column == 0 && name == "X" && header.First.TrueForAll(row => row[0] == $"{++number}") => "may number the rows;",
            _ => null,
        };
        if (cause is not null)
            throw Bad($"the column '{name}' {cause} name the columns of counts with --count-columns");
    }

    private void Validate()
    {
        if (Type >= 0 && (Counts.Length > 1 || Size >= 0))
            throw Bad("a table with a column of types takes one column of counts, and no sample size");
        if (Type < 0 && Counts.Length < (Size < 0 ? 2 : 1))
            throw Bad("the table needs a time column and at least 2 count columns, or one and a sample size (--size-column)");
        if (Counts.Length + (Size < 0 ? 0 : 1) > InputLimits.Types)
            throw InputLimits.TooManyTypes(source);
        for (var i = 0; i < Counts.Length; i++)
        {
            for (var j = 0; j < i; j++)
            {
                if (names[Counts[i]] == names[Counts[j]])
                    throw Bad($"two columns are named '{names[Counts[i]]}'");
            }
        }
    }

    private SwfArgumentException Bad(string cause) => source.Bad(header.Line, cause);
}
