namespace Swf.IO;

/// <summary>A file as named columns, with the line of its header and the first rows below, by which the columns are judged.</summary>
internal sealed record Table(Source Source, char Delimiter, long Line, string[] Names, List<Row> First)
{
    public const int Lookahead = 200;

    // Far enough to meet a second country or type in a table that is sorted by them.
    private const int FarLookahead = 100_000;

    public Column[] Columns { get; } = [.. Names.Select((name, index) => new Column(index, name, First))];

    /// <summary>Without one, the names are made up, and the line is that of the first row.</summary>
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
        var (constant, seen) = (candidates.ToList(), new Dictionary<string, Row>());
        foreach (var row in Rows().Take(constant is [] ? 0 : FarLookahead).TakeWhile(_ => constant is not []))
        {
            if (Key(row, key) is var id && !seen.TryAdd(id, row))
                constant.RemoveAll(column => Differ(row[column.Index], seen[id][column.Index]));
        }

        return [.. candidates.Except(constant)];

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

    /// <summary>The only candidate for a role, if there is any. Of several, the user must pick.</summary>
    public Column? Only(IEnumerable<Column> candidates, string role, string option) =>
        candidates.ToArray() is [var one, var other, ..]
            ? throw Bad($"both {one} and {other} may be {role}; pick one with {option}")
            : candidates.FirstOrDefault();

    public SwfArgumentException Bad(string cause) => Source.Bad(Line, cause);

    public SwfArgumentException Ragged(long line, int cells) =>
        Source.Bad(line, $"it has {cells} values, but the {(HasHeader ? "header names" : "first row has")} {Names.Length} columns");
}
