namespace Swf.IO;

/// <summary>A file as named columns, with the first rows below the header, from which the columns' roles are judged.</summary>
internal sealed class Table
{
    public const int Lookahead = 200;

    // Far enough to meet a second country or type in a table that is sorted by them.
    private const int FarLookahead = 100_000;

    public Table(Source source, char delimiter, long line, string[] names, List<Row> first)
    {
        (Source, Delimiter, Line, Names, First) = (source, delimiter, line, names, first);
        Columns = [.. names.Select((name, index) => new Column(index, name, first))];
    }

    public Source Source { get; }

    public char Delimiter { get; }

    /// <summary>The line of the header, or else of the first row.</summary>
    public long Line { get; }

    public string[] Names { get; }

    public Column[] Columns { get; }

    public List<Row> First { get; }

    /// <summary>Without one, the names are made up.</summary>
    public bool HasHeader => First is [] || First[0].Line > Line;

    public long FirstLine => First is [var row, ..] ? row.Line : throw Source.Empty();

    public static string Key(Row row, Column[] key) => string.Join('\n', key.Select(column => row[column.Index]));

    /// <summary>A reader, whose rows begin at <see cref="FirstLine"/>.</summary>
    public RowReader Open() => new(Source, Delimiter) { DoubtsComments = true, HeaderLine = Line };

    public IEnumerable<Row> Rows()
    {
        using var rows = Open();
        while (rows.Next(FirstLine))
            yield return rows.Keep();
    }

    /// <summary>The candidates in which two rows differ that agree in the key.</summary>
    public Column[] Varying(Column[] key, IEnumerable<Column> candidates)
    {
        var (all, seen) = (candidates.ToArray(), new Dictionary<string, Row>());
        var constant = all.ToList();
        foreach (var row in Rows().Take(constant is [] ? 0 : FarLookahead).TakeWhile(_ => constant is not []))
        {
            var id = Key(row, key);
            if (!seen.TryAdd(id, row))
                constant.RemoveAll(column => Differ(row[column.Index], seen[id][column.Index]));
        }

        return [.. all.Except(constant)];

        static bool Differ(string a, string b) => a != b && !CellReader.IsMissing(a) && !CellReader.IsMissing(b);
    }

    /// <summary>The columns that an option names or numbers. A list that is one column's name, commas and all, is that column.</summary>
    public Column[] Pick(string option, IReadOnlyList<string> names) =>
        names.Count > 1 && Columns.FirstOrDefault(c => c.Name.Split(',', StringSplitOptions.TrimEntries).SequenceEqual(names)) is { } whole
            ? [whole]
            : [.. names.Select(name => Pick(option, name)!)];

    public Column? Pick(string option, string? name)
    {
        var exact = Names.Contains(name) ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        return Array.FindAll(Columns, column => column.Name.Equals(name, exact)) switch
        {
            _ when name is null => null,
            [var only] => only,
            [] when NumberText.TryDigits(name, out var number) && number > 0 && number <= Names.Length => Columns[number - 1],
            [] => throw new SwfArgumentException($"{option}: {Source.Name} has no column '{name}'; it has {string.Join(", ", Names)}"),
            _ => throw Bad($"two columns are named '{name}'; give {option} the number of one"),
        };
    }

    public SwfArgumentException Bad(string cause) => Source.Bad(Line, cause);

    public SwfArgumentException Ragged(long line, int cells) =>
        Source.Bad(line, $"it has {cells} values, but the {(HasHeader ? "header names" : "first row has")} {Names.Length} columns");
}

/// <summary>A column: its place, its name, and what its first cells are like.</summary>
internal sealed class Column(int index, string name, List<Row> first) : ColumnName(name)
{
    public int Index => index;

    public IEnumerable<string> Cells => first.Select(row => row[index]);

    /// <summary>The first cells as numbers, with 0 for what is none. Since they are to be counts, 1.234 is in thousands.</summary>
    public double[] Numbers => field ??= [.. Cells.Select(Number)];

    public bool IsText =>
        !Cells.Any(cell => NumberText.IsNumber(cell) || cell == Formulas.Mark)
        && (Cells.Any(cell => !CellReader.IsMissing(cell)) || Key is "note" or "notes" or "comment" or "comments");

    public bool HoldsValues => Mostly(CellReader.IsValue);

    public bool HoldsDates => Mostly(cell => DateText.IsDate(cell));

    public bool HoldsFractions => Numbers.Any(number => Math.Abs(number - Math.Round(number)) > 1e-6) || HoldsPercentages;

    public bool HoldsPercentages => Mostly(cell => cell.EndsWith('%'));

    /// <summary>Whether it holds of most cells that are not missing, so that one bad cell spoils only its own series.</summary>
    public bool Mostly(Func<string, bool> holds) => Cells.Where(cell => !CellReader.IsMissing(cell)).Sum(cell => holds(cell) ? 1 : -1) > 0;

    private static double Number(string cell) =>
        NumberText.Read(cell, '\0', out var value) switch
        {
            Reading.Invalid => 0,
            Reading.Ambiguous when cell.Contains('.') => Math.Round(1000 * value),
            _ => value,
        };
}
