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
            writer.Write(cells[i].AsSpan().ContainsAny(",\"\n\r") ? $"\"{cells[i].Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cells[i]);
            writer.Write(i + 1 < cells.Length ? ',' : '\n');
        }
    }
}
