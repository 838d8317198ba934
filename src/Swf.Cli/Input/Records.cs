using System.Text;
using Sylvan.Data.Csv;

namespace Swf.Cli.Input;

/// <summary>The trimmed cells of one row, and the line on which it begins.</summary>
internal sealed record Record(int Line, string[] Cells);

/// <summary>Decodes a delimited file into rows, leaving out empty rows and comments.</summary>
internal static class Records
{
    private const int LongestRow = 1 << 20;

    public static IEnumerable<Record> Read(Stream stream, string source)
    {
        using var reader = new StreamReader(stream, new UTF8Encoding(false, throwOnInvalidBytes: true), detectEncodingFromByteOrderMarks: true);

        // A quoted cell may span lines, so each row remembers its first.
        var (text, lines, delimiter) = (new StringBuilder(), new List<int>(), '\0');
        for (var (number, quoted) = (1, false); NextLine(reader, source) is { } line; number++)
        {
            if (!quoted && (line.AsSpan().Trim(" \t,;").IsEmpty || line.AsSpan().TrimStart()[..1] is "#"))
                continue;
            if (!quoted)
                lines.Add(number);
            delimiter = delimiter == '\0' ? Delimiter(line) : delimiter;
            quoted ^= line.AsSpan().Count('"') % 2 == 1;
            text.Append(line).Append('\n');
        }

        return lines.Count == 0 ? [] : Split(text.ToString(), delimiter, lines, source);
    }

    private static string? NextLine(StreamReader reader, string source)
    {
        try
        {
            var line = reader.ReadLine();
            return line is not null && line.Contains('\0') ? throw new DecoderFallbackException() : line;
        }
        catch (DecoderFallbackException)
        {
            throw new SwfArgumentException($"{source} is not UTF-8 text; save it as CSV in UTF-8");
        }
    }

    // A tab or a semicolon outside quotes is rarely part of a name, and a comma sometimes is.
    private static char Delimiter(string header)
    {
        var (delimiter, quoted) = (',', false);
        foreach (var c in header)
            (delimiter, quoted) = (!quoted && (c == '\t' || (c == ';' && delimiter == ',')) ? c : delimiter, quoted ^ (c == '"'));
        return delimiter;
    }

    private static IEnumerable<Record> Split(string text, char delimiter, List<int> lines, string source)
    {
        CsvDataReader? csv = null;
        var options = new CsvDataReaderOptions { HasHeaders = false, Delimiter = delimiter, MaxBufferSize = LongestRow };
        for (var row = 0; ; row++)
        {
            var line = lines[Math.Min(row, lines.Count - 1)];
            try
            {
                if (!(csv ??= CsvDataReader.Create(new StringReader(text), options)).Read())
                    yield break;
            }
            catch (CsvFormatException)
            {
                throw new SwfArgumentException($"{source}, line {line}: a quotation mark is out of place, or the row is over a million characters long");
            }

            var cells = new string[csv.RowFieldCount];
            for (var i = 0; i < cells.Length; i++)
                cells[i] = csv.GetString(i).Trim();
            yield return new(line, cells);
        }
    }
}
