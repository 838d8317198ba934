using System.Globalization;

namespace Swf.Cli.Input;

/// <summary>Converts between times as a file writes them and the numbers, rising with time, that the library takes.</summary>
/// <param name="Dates">Times are dates, which count days.</param>
/// <param name="Ago">Times count backwards.</param>
internal sealed record TimeAxis(bool Dates, bool Ago)
{
    private const string DateFormat = "yyyy-MM-dd";

    public string Expected => Dates ? "a date such as 2024-12-31, as the file's times are" : "a finite number";

    public static bool IsDate(ReadOnlySpan<char> text) => text.Length == DateFormat.Length && text[4] == '-' && text[7] == '-';

    public bool TryRead(ReadOnlySpan<char> text, out double time)
    {
        var valid = Dates ? TryDate(text, out time) : Text.TryNumber(text, out time) && double.IsFinite(time);
        time = Ago ? -time : time;
        return valid;
    }

    public string Write(double time) =>
        Dates ? DateOnly.FromDayNumber((int)time).ToString(DateFormat, CultureInfo.InvariantCulture) : Text.Number(Ago ? -time : time);

    private static bool TryDate(ReadOnlySpan<char> text, out double day)
    {
        var valid = DateOnly.TryParseExact(text, DateFormat, CultureInfo.InvariantCulture, DateTimeStyles.None, out var date);
        day = date.DayNumber;
        return valid;
    }
}
