using System.Globalization;

namespace Swf.IO;

/// <summary>What the number after the year counts, in a time such as 2023-02 or 202302.</summary>
internal enum Period
{
    /// <summary>Nothing says, so the first is a month and the second no date.</summary>
    None,
    Month,
    IsoWeek,

    /// <summary>The weeks of the CDC (MMWR), which begin on Sunday.</summary>
    EpiWeek,
}

/// <summary>A week, a month or a quarter of a year: 2022-W51, 2022-51, 202251, Nov-19, Nov 2019, 2019M11, 2019-Q4.</summary>
/// <param name="Year">One of two digits is taken from 1950 to 2049.</param>
/// <param name="Unit">W, M or Q; <see cref="Unnamed"/>; or <see cref="Numeric"/>, if the text is a number too.</param>
/// <param name="Number">Which of them in the year, from 1.</param>
internal readonly record struct PeriodText(int Year, char Unit, int Number)
{
    public const char Unnamed = '-',
        Numeric = '0';
    private const string Separators = "-/_.' ";

    public static PeriodText? Split(ReadOnlySpan<char> text)
    {
        if (text.Length is < 5 or > 16)
            return null;
        var yearFirst = NumberText.TryDigits(text[..4], out var year);
        if (!yearFirst && !NumberText.TryDigits(text[^4..], out year))
        {
            return NumberText.TryDigits(text[^2..], out year) && Month(text[..^2].TrimEnd(Separators)) is > 0 and var named
                ? new(year + (year < 50 ? 2000 : 1900), 'M', named)
                : null;
        }

        var part = (yearFirst ? text[4..] : text[..^4]).Trim(Separators);
        var digits = part.IndexOfAnyInRange('0', '9');
        if (digits < 0 || part.Length > digits + 2 || !NumberText.TryDigits(part[digits..], out var number))
            return Month(part) is > 0 and var month ? new(year, 'M', month) : null;
        return part[..digits].TrimEnd(Separators).ToString().ToUpperInvariant() switch
        {
            "W" or "WK" or "WEEK" or "KW" or "EW" => new(year, 'W', number),
            ['M' or 'Q'] and [var unit] => new(year, unit, number),
            "" when !NumberText.IsNumber(text) => new(year, Unnamed, number),
            "" when yearFirst && part.Length == 2 && year is >= 1900 and < 2100 => new(year, Numeric, number),
            _ => null,
        };
    }

    /// <summary>Null if the year has no such part.</summary>
    public DateOnly? FirstDay(Period period) =>
        (Unit, period) switch
        {
            _ when Year is < 1 or > 9999 || Number < 1 => null,
            (Numeric, Period.None) => null,
            ('W', _) or (Unnamed or Numeric, Period.IsoWeek or Period.EpiWeek) => Week(period),
            ('Q', _) => Number <= 4 ? new(Year, (3 * Number) - 2, 1) : null,
            _ => Number <= 12 ? new(Year, Number, 1) : null,
        };

    private static int Month(ReadOnlySpan<char> text) =>
        text.Length >= 3 && text.ToString() is var start
            ? Array.FindIndex(DateTimeFormatInfo.InvariantInfo.MonthNames, m => m.StartsWith(start, StringComparison.OrdinalIgnoreCase)) + 1
            : 0;

    // In both systems week 1 holds the 4th of January, and a week belongs to the year of its fourth day.
    private DateOnly? Week(Period period)
    {
        var (fourth, start) = (new DateOnly(Year, 1, 4), period == Period.EpiWeek ? DayOfWeek.Sunday : DayOfWeek.Monday);
        var day = fourth.DayNumber - ((fourth.DayOfWeek - start + 7) % 7) + (7 * (Number - 1));
        return day >= 0 && day + 3 <= new DateOnly(Year, 12, 31).DayNumber ? DateOnly.FromDayNumber(day) : null;
    }
}
