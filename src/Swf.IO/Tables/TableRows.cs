namespace Swf.IO;

/// <summary>One pass over the rows of a table that hold data, which knows the series of each.</summary>
internal sealed class TableRows(ColumnRoles roles, char decimalMark) : IDisposable
{
    private readonly string[] names = roles.Table.Names;
    private readonly long firstLine = roles.Table.FirstLine;
    private char[] id = new char[64],
        previous = new char[64];
    private int length = -1;

    public CellReader Cells { get; } = new(roles.Table.Open(), roles.Table.Names, decimalMark);

    public RowReader Row => Cells.Row;

    public ReadOnlySpan<char> Id => id.AsSpan(0, length);

    /// <summary>Whether the row above belongs to another series.</summary>
    public bool StartsSeries { get; private set; }

    /// <summary>The fault of a row that has too few cells or too many.</summary>
    public SwfArgumentException? Ragged { get; private set; }

    public bool Next()
    {
        var (row, time) = (Row, roles.Time.Index);
        while (row.Next(firstLine))
        {
            if (CellReader.IsTotal(row[row[time].IsEmpty ? 0 : time]) || RepeatsHeader(row))
                continue;
            Ragged = row.HasWidth(names.Length) ? null : roles.Table.Ragged(row.Line, row.Count);
            var before = length;
            (id, previous, length) = (previous, id, 0);
            foreach (var column in roles.Series)
                Append(Ragged is not null && row[column.Index].IsEmpty ? throw Ragged : Cells.Name(column.Index, "series"));
            StartsSeries = before < 0 || !Id.SequenceEqual(previous.AsSpan(0, before));

            // Cells that have shifted may put the row in the wrong series, and leave the right one silently short.
            return Ragged is not null && StartsSeries && roles.Series is not [{ Index: 0 }] ? throw Ragged : true;
        }

        return false;
    }

    public void Dispose() => Row.Dispose();

    // Files that were joined keep their headers.
    private bool RepeatsHeader(RowReader row)
    {
        var column = 0;
        while (column < names.Length && row[column].SequenceEqual(names[column]))
            column++;
        return column == names.Length;
    }

    private void Append(ReadOnlySpan<char> cell)
    {
        if (id.Length <= length + cell.Length)
            Array.Resize(ref id, 2 * (length + cell.Length));
        if (length > 0)
            id[length++] = ':';
        cell.CopyTo(id.AsSpan(length));
        length += cell.Length;
    }
}
