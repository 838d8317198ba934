using System.Text;
using Sylvan.Data.Csv;

namespace Swf.Cli.Input;

/// <summary>The trimmed cells of one row, and the line on which it begins.</summary>
internal sealed record Record(int Line, string[] Cells);

/// <summary>Decodes a delimited file into rows, leaving out empty rows and comments.</summary>
internal static class Records
{
    public static IEnumerable<Record> Read(Stream stream, string source)
    {
        using var reader = new StreamReader(stream, new UTF8Encoding(false, throwOnInvalidBytes: true), detectEncodingFromByteOrderMarks: true);
        var delimiter = '\0';
        for (var number = 1; NextLine(reader, source) is { } line; number++)
        {
            if (line.AsSpan().Trim().Trim(" \t,;").IsEmpty || line.AsSpan().TrimStart()[0] == '#')
                continue;
            delimiter = delimiter == '\0' ? Delimiter(line) : delimiter;

            // Loading the CSV library takes longer than most answers, so it is kept for the rows that need it.
            if (!line.Contains('"'))
            {
                yield return new(number, line.Split(delimiter, StringSplitOptions.TrimEntries));
                continue;
            }

            var (first, row) = (number, new StringBuilder(line));
            for (var quotes = line.AsSpan().Count('"'); quotes % 2 == 1; quotes += line.AsSpan().Count('"'), number++)
                row.Append('\n').Append(line = NextLine(reader, source) ?? throw Misquoted(source, first));
            yield return new(first, SplitQuoted(row.ToString(), delimiter) ?? throw Misquoted(source, first));
        }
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

    private static string[]? SplitQuoted(string row, char delimiter)
    {
        try
        {
            using var csv = CsvDataReader.Create(new StringReader(row), new() { HasHeaders = false, Delimiter = delimiter, BufferSize = row.Length + 128 });
            return csv.Read() ? [.. Enumerable.Range(0, csv.RowFieldCount).Select(i => csv.GetString(i).Trim())] : null;
        }
        catch (CsvFormatException)
        {
            return null;
        }
    }

    private static SwfArgumentException Misquoted(string source, int line) => new($"{source}, line {line}: a quotation mark is out of place");
}
