namespace Swf.IO;

/// <summary>One pass over the rows of a table that hold data, which knows the series of each.</summary>
internal sealed class TableRows(Source source, Header header, Columns columns)
{
    private char[] id = new char[64],
        previous = new char[64];
    private int length = -1;

    public Rows Row { get; } = header.Open(source);

    public ReadOnlySpan<char> Id => id.AsSpan(0, length);

    /// <summary>Whether the row above belongs to another series.</summary>
    public bool StartsSeries { get; private set; }

    public bool IsRagged { get; private set; }

    /// <summary>The label of the row of totals that spreadsheets have.</summary>
    public static bool IsTotal(ReadOnlySpan<char> cell) => cell is "Total" or "total" or "TOTAL" or "Totals" or "Sum" or "sum";

    public bool Next()
    {
        while (Row.Next())
        {
            if (IsTotal(Row[Row[columns.Time].IsEmpty ? 0 : columns.Time]) || RepeatsHeader())
                continue;
            IsRagged = !Row.HasWidth(header.Names.Length);
            var before = length;
            (id, previous, length) = (previous, id, 0);
            foreach (var column in columns.Series)
                Append(column);
            StartsSeries = before < 0 || !Id.SequenceEqual(previous.AsSpan(0, before));

            // Cells that have shifted may put the row in the wrong series, and leave the right one silently short.
            return IsRagged && StartsSeries && columns.Series is not [0] ? throw header.Ragged(Row) : true;
        }

        return false;
    }

    // Files that were joined keep their headers.
    private bool RepeatsHeader()
    {
        for (var column = 0; column < header.Names.Length; column++)
        {
            if (!Row[column].SequenceEqual(header.Names[column]))
                return false;
        }

        return true;
    }

    private void Append(int column)
    {
        var cell = Row[column];
        if (cell.IsEmpty)
            throw IsRagged ? header.Ragged(Row) : new Cells(Row, header.Names, '.').Bad(column, "the name of the series is missing");
        if (id.Length <= length + cell.Length)
            Array.Resize(ref id, 2 * (length + cell.Length));
        if (length > 0)
            id[length++] = ':';
        cell.CopyTo(id.AsSpan(length));
        length += cell.Length;
    }
}
