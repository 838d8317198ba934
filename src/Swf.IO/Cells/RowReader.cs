using System.Runtime.CompilerServices;

namespace Swf.IO;

/// <summary>A row that was kept, and the line on which it begins.</summary>
internal sealed record Row(long Line, string[] Cells, bool StartsQuoted)
{
    /// <summary>The number of cells, apart from empty ones at the end.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => cell != "") + 1;

    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>Splits lines into trimmed cells without allocating, and leaves out empty rows and comments.</summary>
/// <param name="source">The file, which is read from its start.</param>
/// <param name="delimiter">What separates cells: a character, <see cref="Spaces"/> or <see cref="Any"/>.</param>
internal sealed class RowReader(Source source, char delimiter) : IDisposable
{
    /// <summary>Any run of white space.</summary>
    public const char Spaces = ' ';

    /// <summary>White space, or a comma or semicolon with white space about it.</summary>
    public const char Any = '*';

    private const string Misquoted = "a quotation mark is out of place";
    private readonly LineReader lines = new(source);
    private int[] bounds = new int[32];
    private bool startsQuoted,
        isPlain;

    public Source Source => source;

    /// <summary>The line on which the row begins.</summary>
    public long Line { get; private set; }

    public int Count { get; private set; }

    /// <summary>This line is no comment even if it begins with #, since some programs write their header so.</summary>
    public long HeaderLine { get; init; }

    /// <summary>The line of the latest comment.</summary>
    public long LastComment { get; private set; }

    /// <summary>Whether to warn of the first comment that looks like data, such as a row of a series named #1.</summary>
    public bool DoubtsComments { get; set; }

    /// <summary>A quick test, which most rows of whole numbers fail.</summary>
    public bool MayHaveDecimalMark => !isPlain || lines.Current.ContainsAny('.', delimiter == ',' ? '.' : ',');

    /// <summary>A cell; empty past the end of the row.</summary>
    public ReadOnlySpan<char> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => column < Count ? lines.Current[bounds[2 * column]..bounds[(2 * column) + 1]] : [];
    }

    /// <summary>Moves to the next row that begins on this line or later.</summary>
    public bool Next(long from = 0)
    {
        while (lines.Next())
        {
            var line = lines.Current;
            Line = lines.Number;
            if (Line == HeaderLine && line.TrimStart() is ['#', ..])
                line[line.IndexOf('#')] = ' ';
            if (LineReader.IsComment(line))
                NoteComment(line);
            else if (Line >= from && !LineReader.IsEmpty(line) && Split())
                return true;
        }

        Count = 0;
        return false;
    }

    /// <summary>Whether the row has this many cells, apart from empty ones at its end.</summary>
    public bool HasWidth(int width) => Count == width || (Count > width && Enumerable.Range(width, Count).All(c => this[c].IsEmpty));

    public Row Keep() => new(Line, [.. Enumerable.Range(0, Count).Select(column => this[column].ToString())], startsQuoted);

    public SwfArgumentException Bad(string cause) => source.Bad(Line, cause);

    public void Dispose() => lines.Dispose();

    private void NoteComment(ReadOnlySpan<char> line)
    {
        LastComment = line.Contains('#') ? Line : LastComment;
        if (!DoubtsComments)
            return;
        var cells = line.ToString().Split(delimiter is Spaces or Any ? [' ', '\t'] : [delimiter], StringSplitOptions.RemoveEmptyEntries);
        var numbers = cells.Count(cell => cell.TrimStart(' ', '"', '-', '#') is [>= '0' and <= '9', ..]);
        DoubtsComments = numbers < (delimiter is Spaces or Any ? Math.Max(2, cells.Length / 2) : 2);
        if (!DoubtsComments)
            source.Warn($"lines that begin with #, such as line {Line}, are left out as comments; if they are data, quote the first cell");
    }

    private bool Split() => (isPlain = delimiter is not (Spaces or Any) && SplitPlain()) || SplitAny();

    // Most lines are only printable ASCII and delimiters, with nothing to unquote or trim. False for any other, and for one of empty cells.
    private bool SplitPlain()
    {
        var (count, from, separator, cells) = (0, 0, delimiter, bounds);
        var line = lines.Current;
        for (var at = 0; at <= line.Length; at++)
        {
            var c = at < line.Length ? line[at] : separator;
            if (c != separator && c is > '"' and < '\u007F')
                continue;
            if (c != separator || 2 * count == cells.Length)
                return false;
            (cells[2 * count], cells[(2 * count) + 1], from) = (from, at, at + 1);
            count++;
        }

        (Count, startsQuoted) = (count, false);
        return line.Length >= count;
    }

    private bool SplitAny()
    {
        var (at, filled, loose) = (0, false, delimiter is Spaces or Any);
        var line = lines.Current;
        (Count, startsQuoted) = (0, line[0] == '"');
        while (true)
        {
            at = SkipSpace(line, at);
            if (loose && at == line.Length)
                return filled;
            var (from, to) = (at, -1);
            if (at < line.Length && line[at] == '"')
            {
                to = Unquote(ref at);
                line = lines.Current;
            }

            if (to < 0)
            {
                while (at < line.Length && !Separates(line[at]))
                    at++;
                to = at;
            }

            filled |= Add(line, from, to);
            at = loose ? SkipSpace(line, at) : at;
            if (at == line.Length)
                return filled;
            at += Separates(line[at]) ? 1 : 0;
        }
    }

    private bool Separates(char c) =>
        delimiter is Spaces or Any ? c is ' ' or '\t' || (delimiter == Any && c is ',' or ';') : c == delimiter;

    private int SkipSpace(ReadOnlySpan<char> line, int at)
    {
        while (at < line.Length && (line[at] == ' ' || (line[at] == '\t' && delimiter != '\t')))
            at++;
        return at;
    }

    private bool Add(ReadOnlySpan<char> line, int from, int to)
    {
        from = to - line[from..to].TrimStart().Length;
        to = from + line[from..to].TrimEnd().Length;
        if (2 * Count == bounds.Length)
            Array.Resize(ref bounds, 4 * Count);
        (bounds[2 * Count], bounds[(2 * Count) + 1]) = (from, to);
        Count++;
        return from < to;
    }

    // Removes the quotation marks in place and gives the cell's new end; or -1 if they enclose only a part of it, as in a title.
    private int Unquote(ref int at)
    {
        var close = ClosingQuote(at + 1);
        var line = lines.Current;
        var after = delimiter is Spaces or Any ? close + 1 : SkipSpace(line, close + 1);
        if (after < line.Length && !Separates(line[after]))
            return lines.Number == Line ? -1 : throw Bad(Misquoted);
        var to = at;
        for (var from = at + 1; from < close; from += line[from] == '"' ? 2 : 1)
            line[to++] = line[from];
        at = after;
        return to;
    }

    private int ClosingQuote(int at)
    {
        for (; ; at += lines.Current[at] == '"' ? 2 : 1)
        {
            if (at == lines.Current.Length && !(lines.Number - Line < 100 && lines.Append()))
                throw Bad(Misquoted);
            if (lines.Current[at..] is ['"'] or ['"', not '"', ..])
                return at;
        }
    }
}
