using System.Text;

namespace Swf.Cli.Output;

/// <summary>RFC 4180, with line feeds.</summary>
internal static class CsvOutput
{
    public static void Write(Stream stream, string[] header, IEnumerable<string[]> rows)
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
        WriteRow(writer, header);
        foreach (var row in rows)
            WriteRow(writer, row);
    }

    private static void WriteRow(StreamWriter writer, string[] cells)
    {
        for (var i = 0; i < cells.Length; i++)
        {
            writer.Write(IsPlain(cells[i]) ? cells[i] : Quoted(Inert(cells[i])));
            writer.Write(i + 1 < cells.Length ? ',' : '\n');
        }
    }

    // Most cells are a word or a decimal number, which needs no care.
    private static bool IsPlain(string cell)
    {
        var (negative, points) = (cell is ['-', >= '0' and <= '9', ..], 0);
        foreach (var c in cell.AsSpan(negative ? 1 : 0))
        {
            if (!(char.IsAsciiDigit(c) || (c == '.' && ++points == 1) || (!negative && char.IsAsciiLetter(c))))
                return false;
        }

        return true;
    }

    private static string Quoted(string cell) =>
        cell.AsSpan().ContainsAny(",\"\n\r") ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell;

    // A name must not run as a spreadsheet's formula, nor drive the terminal that shows it. A lone + or - names an allele, and is safe.
    private static string Inert(string cell)
    {
        static bool Drives(char c) => char.IsControl(c) && c is not ('\t' or '\n' or '\r');
        if (cell.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', _, ..] && !Text.TryNumber(cell, out _))
            cell = $"'{cell}";
        foreach (var c in cell)
            cell = Drives(c) ? cell.Replace(c, '?') : cell;
        return cell;
    }
}
