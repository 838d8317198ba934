namespace Swf.IO;

/// <summary>Finds the delimiter and the header of the file of --samples, by the first row that names an individual of the VCF.</summary>
internal static class IndividualTable
{
    /// <summary>The table's first rows are all those of the VCF's individuals.</summary>
    public static Table Find(Source source, VcfHeader header, Func<string, bool> isKnown)
    {
        SwfArgumentException? fault = null;
        foreach (var delimiter in source.Options.Delimiter?.ToString() ?? "\t;,| ")
        {
            try
            {
                if (Try(source, delimiter, isKnown) is { } table)
                    return table;
            }
            catch (SwfArgumentException problem)
            {
                fault ??= problem;
            }
        }

        throw fault
            ?? source.Bad(
                $"no row has the name of an individual of {header.Source.Name}, such as '{CellReader.Show(header.Names[0])}', "
                    + "in its first column and a time in another"
            );
    }

    private static Table? Try(Source source, char delimiter, Func<string, bool> isKnown)
    {
        using var reader = new RowReader(source, delimiter);
        var (above, rows, comment) = (new List<Row>(), new List<Row>(), 0L);
        while (reader.Next())
        {
            comment = above is [] && rows is [] ? reader.LastComment : comment;
            if (reader.Count > 1 && isKnown(reader[0].ToString()))
                rows.Add(reader.Keep());
            else if (rows is [] && above.Count < Table.Lookahead)
                above.Add(reader.Keep());
        }

        if (rows is [])
            return null;

        // Titles may come before the header, and other individuals after it. A comment must name a time to be taken for it.
        var (width, given) = (Math.Max(2, rows.Max(row => row.Width)), source.Options.TimeColumns);
        var names = above.FindAll(row => row.Width > 1 && !row.Cells.Skip(1).Any(CellReader.IsValue));
        if (HeaderSearch.Uncomment(source, delimiter, comment) is { } remark && remark.Width == width && NamesTime(remark))
            names.Add(remark);
        var best = names
            .Where(row => NamesTime(row) || !row.Cells.Take(1..row.Width).Any(cell => cell != "" && CellReader.IsMissing(cell)))
            .MaxBy(row => (row.Width == width ? 2 : 0) + (NamesTime(row) ? 1 : 0));
        return best is null
            ? new(source, delimiter, rows[0].Line, [.. Enumerable.Range(1, width).Select(number => $"column{number}")], rows)
            : new(source, delimiter, best.Line, best.Cells[..best.Width], rows);

        bool NamesTime(Row row) =>
            row.Cells.Skip(1).Any(cell => new ColumnName(cell).HintsAtTime || given.Contains(cell, StringComparer.OrdinalIgnoreCase));
    }
}
