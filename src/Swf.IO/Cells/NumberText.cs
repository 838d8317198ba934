using System.Globalization;
using System.Runtime.CompilerServices;

namespace Swf.IO;

internal enum Reading
{
    Invalid,
    Valid,
    Ambiguous,
}

/// <summary>Numbers with either decimal mark, and with or without groups of thousands.</summary>
internal static class NumberText
{
    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Write(double value) => (value + 0.0).ToString("R", CultureInfo.InvariantCulture);

    /// <summary>The commonest case, a few plain digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryDigits(ReadOnlySpan<char> text, out int value)
    {
        var (digits, number) = (0, 0);
        for (; digits < text.Length && char.IsAsciiDigit(text[digits]); digits++)
            number = (10 * number) + (text[digits] - '0');
        value = number;
        return digits == text.Length && digits is > 0 and <= 9;
    }

    /// <summary>A place on a chromosome, which may pass 2³¹; null unless it is plain digits.</summary>
    public static long? Position(ReadOnlySpan<char> text) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var position) ? position : null;

    /// <summary>With no decimal mark given, both are tried, and 1.234 is ambiguous.</summary>
    public static Reading Read(ReadOnlySpan<char> text, char mark, out double value)
    {
        var negative = text is ['-', ..];
        if (TryDigits(negative ? text[1..] : text, out var whole))
        {
            value = negative ? -whole : whole;
            return Reading.Valid;
        }

        if (mark != 0)
            return TryWith(text, mark, out value) ? Reading.Valid : Reading.Invalid;
        var (point, comma) = (TryWith(text, '.', out var byPoint), TryWith(text, ',', out var byComma));
        value = point ? byPoint : byComma;
        return point && comma && byPoint != byComma ? Reading.Ambiguous
            : point || comma ? Reading.Valid
            : Reading.Invalid;
    }

    /// <summary>The decimal mark under which alone the text is a number; 0 if it does not tell.</summary>
    public static char MarkShown(ReadOnlySpan<char> text) =>
        TryDigits(text is ['-', ..] ? text[1..] : text, out _) ? '\0'
        : TryWith(text, '.', out _) is var point && point == TryWith(text, ',', out _) ? '\0'
        : point ? '.'
        : ',';

    /// <summary>True also for a percentage, which should be refused as one and not passed over as text.</summary>
    public static bool IsNumber(ReadOnlySpan<char> text) =>
        Read(text is [.., '%'] ? text[..^1].TrimEnd() : text, '\0', out _) != Reading.Invalid;

    /// <summary>The ASCII twin of a full-width character, as East Asian keyboards type them.</summary>
    public static char Narrow(char c) => c is >= '\uFF01' and <= '\uFF5E' ? (char)(c - '\uFF01' + '!') : c;

    private static bool TryWith(ReadOnlySpan<char> text, char mark, out double value)
    {
        value = 0;
        if (text.Length > 100)
            return false;
        Span<char> plain = stackalloc char[text.Length];
        var (length, digits, grouped, inWhole) = (0, 0, false, true);
        foreach (var written in text)
        {
            var c = written == '\u2212' ? '-' : Narrow(written);
            if (grouped && c is 'e' or 'E')
                return false;
            if (c != mark && c is '.' or ',' or ' ' or '\'' or '\u00A0' or '\u2009' or '\u2019' or '\u202F')
            {
                if (!inWhole || (grouped ? digits != 3 : digits is 0 or > 3 || plain[length - digits] == '0'))
                    return false;
                (digits, grouped) = (0, true);
                continue;
            }

            if (inWhole && char.IsAsciiDigit(c))
                digits++;
            else if (length > 0 || c is not ('-' or '+'))
                inWhole = false;
            plain[length++] = c == mark ? '.' : c;
        }

        return (!grouped || digits == 3)
            && double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value);
    }
}
