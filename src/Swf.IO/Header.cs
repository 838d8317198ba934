namespace Swf.IO;

/// <summary>A row that was kept, and the line on which it begins.</summary>
internal sealed record Record(long Line, string[] Cells, bool StartsQuoted)
{
    /// <summary>The number of cells, apart from empty ones at the end.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => cell != "") + 1;

    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>The delimiter of a table, the names of its columns, and the first rows below them.</summary>
internal sealed record Header(char Delimiter, long Line, string[] Names, List<Record> First)
{
    public const int Lookahead = 200;

    public static Header Find(Source source, List<string> opening, ReadOptions options)
    {
        // A tab or a semicolon is rarely part of a cell, a comma sometimes is, and a space often is.
        var delimiters = options.Delimiter == 0 ? "\t;,| " : options.Delimiter.ToString();
        Header? withoutData = null;
        SwfArgumentException? fault = null;
        foreach (var delimiter in delimiters)
        {
            try
            {
                if (!opening.Exists(line => line.Contains(delimiter) || (delimiter == Rows.Spaces && line.Contains('\t'))))
                    continue;
                var header = Try(source, delimiter, options, out var hasData);
                if (hasData)
                    return header!;
                withoutData ??= header;
            }
            catch (SwfArgumentException problem)
            {
                fault ??= problem;
            }
        }

        return fault is not null
            ? throw fault
            : withoutData
                ?? throw (
                    opening.Count == 0
                        ? source.Empty()
                        : new(
                            $"{source.Name}: the header must name a time column and at least 2 count columns, separated by commas, semicolons, tabs or spaces"
                        )
                );
    }

    /// <summary>A reader whose next row is the first below the header.</summary>
    public Rows Open(Source source)
    {
        var rows = new Rows(source, Delimiter);
        rows.SkipTo(First.Count > 0 ? First[0].Line : throw source.Empty());
        return rows;
    }

    public SwfArgumentException Ragged(Rows rows) => rows.Bad($"it has {rows.Count} values, but the header names {Names.Length} columns");

    private static Header? Try(Source source, char delimiter, ReadOptions options, out bool hasData)
    {
        var (rows, records, data, comment) = (new Rows(source, delimiter), new List<Record>(), -1, 0L);
        while (records.Count < Lookahead && rows.Next())
        {
            records.Add(new(rows.Line, rows.ToArray(), rows.StartsQuoted));
            if (data < 0 && IsData(records[^1], options))
                (data, comment) = (records.Count - 1, rows.LastComment);
        }

        hasData = data >= 0;
        var best = Best(records, data, options);
        if (best >= 0)
            return Create(source, delimiter, records[best], records.GetRange(best + 1, records.Count - best - 1));
        if (!hasData)
            return null;

        // numpy writes its header as a comment.
        rows = new Rows(source, delimiter) { Uncommented = comment };
        rows.SkipTo(comment);
        if (
            comment > 0
            && rows.Next()
            && new Record(comment, rows.ToArray(), false) is var names
            && names.Width == records[data].Width
            && (NamesTime(names, options) || Array.IndexOf(names.Cells, "d1") > 0)
        )
        {
            return Create(source, delimiter, names, records.FindAll(record => record.Line > comment));
        }

        throw source.Bad(records[data].Line, "the first row must name the columns, as in 'time,a,b', but it holds numbers");
    }

    // Titles come above the header. Of equal candidates the first wins: a wrong choice then fails on the next row, and drops no data.
    private static int Best(List<Record> records, int data, ReadOptions options)
    {
        var (best, bestScore) = (-1, -1);
        for (var i = 0; i < (data < 0 ? records.Count : data); i++)
        {
            var (record, timed) = (records[i], NamesTime(records[i], options));
            if (record.Width < 3 || Array.FindAll(record.Cells, cell => cell != "").Length < 2 || (!timed && IsValue(record[0])))
                continue;
            var fits = data >= 0 && records[data].Width - record.Width is 0 or 1;
            var score = (timed ? 2 : 0) + (fits ? 2 : 0) + (Array.IndexOf(record.Cells, "", 1, record.Width - 1) < 0 ? 1 : 0);
            if (score > bestScore)
                (best, bestScore) = (i, score);
        }

        return best;
    }

    private static Header Create(Source source, char delimiter, Record header, List<Record> first)
    {
        var names = header.Cells[..header.Width];

        // A row of units, as in "(years),(count),(count)".
        if (first.Count > 0 && Array.TrueForAll(first[0].Cells, IsUnit))
            first.RemoveAt(0);

        // R's write.table leaves the row names out of the header.
        var (number, wider) = (0, first.Count > 0 && first.TrueForAll(row => row.Width == names.Length + 1));
        if (wider && delimiter is '\t' or Rows.Spaces && first.TrueForAll(row => row.StartsQuoted || row[0] == $"{++number}"))
        {
            source.Warn("the rows have one more cell than the header, so the first is taken for a row name and left out");
            names = ["", .. names];
        }

        return new(delimiter, header.Line, names, first);
    }

    private static bool IsUnit(string cell) => cell is "" or "-" or ['(', .., ')'] or ['[', .., ']'] && !cell.Contains('%');

    private static bool IsValue(string cell) => NumberText.IsNumber(cell) || DateText.IsDate(cell);

    private static bool IsData(Record record, ReadOptions options) =>
        record.Width >= 3 && Array.FindAll(record.Cells, IsValue).Length >= 2 && !NamesTime(record, options);

    private static bool NamesTime(Record record, ReadOptions options) =>
        record[0] is "t" or "T"
        || Array.Exists(record.Cells, cell =>
            ColumnNames.RoleOf(cell) == Role.Time || (cell.Equals(options.TimeColumn, StringComparison.OrdinalIgnoreCase) && !IsValue(cell))
        );
}
