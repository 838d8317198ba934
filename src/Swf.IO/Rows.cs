using System.Runtime.CompilerServices;

namespace Swf.IO;

/// <summary>Splits lines into trimmed cells without allocating, and leaves out empty rows and comments.</summary>
/// <param name="source">The file, which is read from its start.</param>
/// <param name="delimiter">What separates cells: a character, <see cref="Spaces"/> or <see cref="Any"/>.</param>
internal sealed class Rows(Source source, char delimiter)
{
    /// <summary>Any run of white space.</summary>
    public const char Spaces = ' ';

    /// <summary>White space, or a comma or semicolon with white space about it.</summary>
    public const char Any = '*';

    private readonly Lines lines = new(source);
    private int[] bounds = new int[32];

    /// <summary>The line on which the row begins.</summary>
    public long Line { get; private set; }

    public int Count { get; private set; }

    public bool StartsQuoted { get; private set; }

    /// <summary>A comment on this line is read as a row, since some programs write their header as one.</summary>
    public long Uncommented { get; init; }

    /// <summary>The line of the latest comment.</summary>
    public long LastComment { get; private set; }

    /// <summary>The line of the latest comment that may be a row whose first cell begins with #.</summary>
    public long LastDoubtfulComment { get; private set; }

    /// <summary>A cell; empty past the end of the row.</summary>
    public ReadOnlySpan<char> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => column < Count ? lines.Current[bounds[2 * column]..bounds[(2 * column) + 1]] : [];
    }

    public bool Next()
    {
        while (lines.Next())
        {
            var line = lines.Current;
            Line = lines.Number;
            if (Line == Uncommented)
                line[line.IndexOf('#')] = ' ';
            if (Lines.IsComment(line))
            {
                LastComment = line.Contains('#') ? Line : LastComment;
                LastDoubtfulComment = line is ['#', not (' ' or '#'), ..] && line.Count(delimiter) >= 2 ? Line : LastDoubtfulComment;
            }
            else if (!Lines.IsEmpty(line) && Split())
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Passes over the lines before this one.</summary>
    public void SkipTo(long line)
    {
        while (lines.Number < line - 1)
        {
            if (!lines.Next())
                return;
        }
    }

    /// <summary>Whether the row has this many cells, apart from empty ones at its end.</summary>
    public bool HasWidth(int width)
    {
        for (var column = width; column < Count; column++)
        {
            if (!this[column].IsEmpty)
                return false;
        }

        return Count >= width;
    }

    public string[] ToArray()
    {
        var cells = new string[Count];
        for (var column = 0; column < Count; column++)
            cells[column] = this[column].ToString();
        return cells;
    }

    public SwfArgumentException Bad(string cause) => source.Bad(Line, cause);

    public string Where(string column) => $"{source.Name}, line {Line}, column {column}";

    private bool Split() => (delimiter is not (Spaces or Any) && SplitPlain()) || SplitAny();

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

        (Count, StartsQuoted) = (count, false);
        return line.Length >= count;
    }

    private bool SplitAny()
    {
        var (at, filled, loose) = (0, false, delimiter is Spaces or Any);
        var line = lines.Current;
        (Count, StartsQuoted) = (0, line[0] == '"');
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
        delimiter switch
        {
            Spaces => c is ' ' or '\t',
            Any => c is ' ' or '\t' or ',' or ';',
            _ => c == delimiter,
        };

    private int SkipSpace(ReadOnlySpan<char> line, int at)
    {
        while (at < line.Length && (line[at] == ' ' || (line[at] == '\t' && delimiter != '\t')))
            at++;
        return at;
    }

    private bool Add(ReadOnlySpan<char> line, int from, int to)
    {
        while (from < to && char.IsWhiteSpace(line[from]))
            from++;
        while (from < to && char.IsWhiteSpace(line[to - 1]))
            to--;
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
            return lines.Number == Line ? -1 : throw Misquoted();
        var to = at;
        for (var from = at + 1; from < close; from += line[from] == '"' ? 2 : 1)
            line[to++] = line[from];
        at = after;
        return to;
    }

    private int ClosingQuote(int at)
    {
        while (true)
        {
            var line = lines.Current;
            var found = line[at..].IndexOf('"');
            if (found < 0)
                at = lines.Number - Line < 100 && lines.Append() ? line.Length : throw Misquoted();
            else if (line[(at + found)..] is ['"', '"', ..])
                at += found + 2;
            else
                return at + found;
        }
    }

    private SwfArgumentException Misquoted() => Bad("a quotation mark is out of place");
}
