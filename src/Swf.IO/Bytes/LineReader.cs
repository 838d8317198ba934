using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text;
using System.Text.Unicode;

namespace Swf.IO;

/// <summary>Decodes one line at a time into a buffer that is used again.</summary>
internal sealed class LineReader(Source source) : IDisposable
{
    private readonly Stream stream = source.Open();
    private byte[] bytes = new byte[1 << 14];
    private char[] chars = new char[256];
    private int start,
        end,
        length;
    private bool exhausted;

    public long Number { get; private set; }

    public Span<char> Current => chars.AsSpan(0, length);

    /// <summary>True also for the bare separators that a spreadsheet writes for an empty row.</summary>
    public static bool IsEmpty(ReadOnlySpan<char> line) => line.TrimStart(",; \t").IsWhiteSpace();

    public static bool IsComment(ReadOnlySpan<char> line) => line.TrimStart() is ['#', ..] or ['`', '`', '`', ..];

    public static IEnumerable<string> Significant(Source source)
    {
        using var lines = new LineReader(source);
        while (lines.Next())
        {
            if (!IsEmpty(lines.Current) && !IsComment(lines.Current))
                yield return lines.Current.ToString();
        }
    }

    public bool Next()
    {
        length = 0;
        return TakeShort() || Append();
    }

    /// <summary>Adds the next line to the current one, for a quoted cell that spans lines.</summary>
    public bool Append()
    {
        var stop = FindEnd();
        if (start == end)
            return false;
        Number++;
        Decode(bytes.AsSpan(start, stop - start));
        start = Math.Min(end, stop + (bytes.AsSpan(stop, end - stop) is [(byte)'\r', (byte)'\n', ..] ? 2 : 1));
        return true;
    }

    public void Dispose() => stream.Dispose();

    // Most lines are a few printable ASCII characters and a line feed, and one vector finds the end and decodes them.
    private bool TakeShort()
    {
        if (end - start < Vector256<byte>.Count || !Vector256.IsHardwareAccelerated)
            return false;
        var block = Vector256.Create(bytes, start);
        var others =
            Vector256.LessThan(block.AsSByte(), Vector256.Create((sbyte)' ')).AsByte()
            & ~Vector256.Equals(block, Vector256.Create((byte)'\t'));
        var stop = BitOperations.TrailingZeroCount(others.ExtractMostSignificantBits());
        if (stop == Vector256<byte>.Count || bytes[start + stop] != '\n')
            return false;
        var wide = MemoryMarshal.Cast<char, ushort>(chars.AsSpan());
        Vector256.WidenLower(block).CopyTo(wide);
        Vector256.WidenUpper(block).CopyTo(wide[Vector256<ushort>.Count..]);
        (length, start, Number) = (stop, start + stop + 1, Number + 1);
        return true;
    }

    private int FindEnd()
    {
        while (true)
        {
            var found = bytes.AsSpan(start, end - start).IndexOfAny((byte)'\n', (byte)'\r', (byte)0);
            if (found >= 0 && bytes[start + found] == 0)
                throw source.Bad(Number + 1, "this is not text; Swf reads text, gzip and Excel workbooks");
            if (length + (found < 0 ? end - start : found) > InputLimits.LineBytes)
                throw source.TooLarge($"line {Number + 1} is above the limit of {InputLimits.LineBytes} bytes");

            // A line end in the last byte may be the first half of CR LF.
            if (exhausted || (found >= 0 && start + found < end - 1))
                return found < 0 ? end : start + found;
            var next = start == 0 && end == bytes.Length ? new byte[2 * end] : bytes;
            Buffer.BlockCopy(bytes, start, next, 0, end - start);
            (bytes, end, start) = (next, end - start, 0);
            end += source.Read(stream, bytes, end);
            exhausted = end < bytes.Length;
        }
    }

    private void Decode(ReadOnlySpan<byte> line)
    {
        // Files that were joined have byte-order marks in the middle too.
        line = line is [0xEF, 0xBB, 0xBF, ..] ? line[3..] : line;
        if (chars.Length <= length + line.Length)
            Array.Resize(ref chars, 2 * (length + line.Length));
        if (length > 0)
            chars[length++] = '\n';
        var status = Utf8.ToUtf16(line, chars.AsSpan(length), out _, out var written, replaceInvalidSequences: false);
        if (status != OperationStatus.Done)
        {
            source.Warn("the text is not UTF-8, so it is read as Windows-1252; if names look wrong, save it as UTF-8");
            written = CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetChars(line, chars.AsSpan(length));
        }

        length += written;
    }
}
