using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;

namespace Swf.Cli.Output;

/// <summary>RFC 4180, with line feeds. A name neither runs as a spreadsheet's formula, nor drives the terminal that shows it.</summary>
internal static partial class CsvOutput
{
    private static readonly SearchValues<char> Plain = SearchValues.Create(
        "0123456789.-_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
    );

    public static void Write(Stream stream, Table table)
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
        foreach (var cells in table.Rows.Prepend(table.Header))
        {
            for (var i = 0; i < cells.Length; i++)
            {
                writer.Write(IsPlain(cells[i]) ? cells[i] : Quoted(Inert(cells[i])));
                writer.Write(i + 1 < cells.Length ? ',' : '\n');
            }
        }
    }

    // Most cells are a word or a decimal number, which needs no care.
    private static bool IsPlain(ReadOnlySpan<char> cell) =>
        cell is ['-', .. var digits] ? !digits.ContainsAnyExceptInRange('.', '9') && !digits.Contains('/') : !cell.ContainsAnyExcept(Plain);

    private static string Quoted(string cell) =>
        cell.AsSpan().ContainsAny(",\"\n\r") ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell;

    private static string Inert(string name)
    {
        var cell = string.Concat(name.Select(c => char.IsControl(c) && c is not ('\t' or '\n' or '\r') ? '?' : c));
        return Formula().Replace(cell, start => cell.Length == 1 || Harmless().IsMatch(cell.AsSpan(start.Index)) ? "" : "'");
    }

    // A spreadsheet that splits on semicolons or tabs ignores our quotes, so a cell can start after any of those, or a line's end.
    [GeneratedRegex("""(?<=\A|[;\t\r\n])(?=([^\S\t\r\n]|")*[-+=@－＋＝＠])""")]
    private static partial Regex Formula();

    // Signs alone, a genotype such as +/- or -/y, and a number.
    [GeneratedRegex(@"\A([-+/; ]+|[-+]/[-+]?[\w ]*| *[-+](\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|-Infinity)\z")]
    private static partial Regex Harmless();
}
