using System.Globalization;

namespace Swf.IO;

/// <summary>Dates, perhaps with a time of day, as days since 0001-01-01.</summary>
internal static class DateText
{
    private static readonly string[] Clocks = ["H:mmK", "H:mm:ss.FFFFFFFK", "h:mm tt", "h:mm:ss tt"],
        Named = ["d MMM yyyy", "d-MMM-yyyy", "d-MMM-yy", "dMMMyyyy", "MMM d, yyyy", "MMM d yyyy", "yyyy-MMM-d"],
        NamedInFull = ["d MMMM yyyy", "MMMM d, yyyy", "MMMM d yyyy", "yyyy-MMMM-d"];

    /// <summary>Whether the text is meant as a date, be it a real one or not. A plain number never is.</summary>
    public static bool IsDate(ReadOnlySpan<char> text) =>
        !NumberText.IsNumber(text)
        && (Split(text, out _, out _, out _, out _) || PeriodText.Split(text) is not null || (HasYear(text) && Exists(text)));

    public static bool Exists(ReadOnlySpan<char> text) => Read(text, DateOrder.Unknown, Period.None, out _) != Reading.Invalid;

    /// <summary>Whether the text is a recent date written as 20241231.</summary>
    public static bool IsCompact(ReadOnlySpan<char> text) =>
        text is (['1', '9', ..] or ['2', '0', ..]) and { Length: 8 } && NumberText.TryDigits(text, out _) && Exists(text);

    /// <summary>The order under which alone the text can be a date.</summary>
    public static DateOrder OrderShown(ReadOnlySpan<char> text) =>
        !Split(text, out var a, out var b, out _, out var yearFirst) || yearFirst || (a > 12) == (b > 12) ? DateOrder.Unknown
        : a > 12 ? DateOrder.DayFirst
        : DateOrder.MonthFirst;

    public static Reading Read(ReadOnlySpan<char> text, DateOrder order, Period period, out double day)
    {
        day = 0;
        var date = WithoutClock(text);
        if (date.Length < text.Length && !TryClock(text[(date.Length + 1)..].Trim(), out day))
            return Reading.Invalid;
        if (date.Length == 8 && NumberText.TryDigits(date, out var compact))
            return Add(compact / 10000, compact / 100 % 100, compact % 100, ref day);
        if (!Split(date, out var a, out var b, out var c, out var yearFirst))
            return ReadNamed(date, period) is var (year, month, dayOfMonth) ? Add(year, month, dayOfMonth, ref day) : Reading.Invalid;
        if (yearFirst)
            return Add(a, b, c, ref day);

        // Two digits leave the century open, and even the place of the year.
        if (c < 1000)
            return Reading.Invalid;
        order = order == DateOrder.Unknown ? OrderShown(date) : order;
        var reading = order == DateOrder.MonthFirst ? Add(c, a, b, ref day) : Add(c, b, a, ref day);
        return reading == Reading.Valid && order == DateOrder.Unknown && a != b ? Reading.Ambiguous : reading;
    }

    // Spares most names the slow parser of month names.
    private static bool HasYear(ReadOnlySpan<char> text) =>
        WithoutClock(text) is { Length: >= 7 and <= 20 } date
        && (NumberText.TryDigits(date[..4], out _) || NumberText.TryDigits(date[^4..], out _) || date[^7] == '-');

    private static ReadOnlySpan<char> WithoutClock(ReadOnlySpan<char> text)
    {
        var at = text.IndexOf(':') - 1;
        while (at >= 0 && char.IsAsciiDigit(text[at]))
            at--;
        return at > 0 && text[at] is ' ' or 'T' ? text[..at] : text;
    }

    private static bool Split(ReadOnlySpan<char> text, out int a, out int b, out int c, out bool yearFirst)
    {
        text = WithoutClock(text);
        var first = text.IndexOfAny('-', '/', '.');
        var last = first < 0 ? first : text.LastIndexOf(text[first]);
        (a, b, c, yearFirst) = (0, 0, 0, first == 4);
        return last > first
            && NumberText.TryDigits(text[..first], out a)
            && NumberText.TryDigits(text[(first + 1)..last], out b)
            && NumberText.TryDigits(text[(last + 1)..], out c);
    }

    private static Reading Add(int year, int month, int dayOfMonth, ref double day)
    {
        if (year is < 1 or > 9999 || month is < 1 or > 12 || dayOfMonth < 1 || dayOfMonth > DateTime.DaysInMonth(year, month))
            return Reading.Invalid;
        day += new DateOnly(year, month, dayOfMonth).DayNumber;
        return Reading.Valid;
    }

    private static DateOnly? ReadNamed(ReadOnlySpan<char> text, Period period) =>
        PeriodText.Split(text) is { } part ? part.FirstDay(period)
        : DateOnly.TryParseExact(text, [.. Named, .. NamedInFull], CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) ? date
        : null;

    private static bool TryClock(ReadOnlySpan<char> text, out double days)
    {
        var valid = DateTimeOffset.TryParseExact(text, Clocks, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time);
        days = (time.TimeOfDay - time.Offset).TotalDays;
        return valid;
    }
}
