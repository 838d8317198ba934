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
            var cell = Inert(cells[i]);
            writer.Write(cell.AsSpan().ContainsAny(",\"\n\r") ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell);
            writer.Write(i + 1 < cells.Length ? ',' : '\n');
        }
    }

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
