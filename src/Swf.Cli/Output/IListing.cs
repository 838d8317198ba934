namespace Swf.Cli.Output;

/// <summary>A command's results, ready for any of the output formats.</summary>
internal interface IListing
{
    /// <summary>The results with every digit.</summary>
    Table Csv { get; }

    /// <summary>The same for a person to read.</summary>
    IEnumerable<Table> Tables => [Csv];

    /// <summary>The fields of the JSON object.</summary>
    IEnumerable<Field> Json { get; }

    void WriteCsv(Stream stream) => CsvOutput.Write(stream, Csv);
}

/// <summary>Rows of cells under a header. For a person, lines of text stand above it.</summary>
internal sealed record Table(string[] Header, IEnumerable<string[]> Rows)
{
    public string[] Title { get; init; } = [];

    /// <summary>A row for each item. A null column is left out.</summary>
    public static Table Of<T>(IEnumerable<T> items, Column<T>?[] columns)
    {
        Column<T>[] kept = [.. columns.OfType<Column<T>>()];
        return new([.. kept.Select(column => column.Name)], items.Select(item => Array.ConvertAll(kept, column => column.Cell(item))));
    }
}

internal sealed record Column<T>(string Name, Func<T, string> Cell);
