using System.Globalization;

namespace Swf.Cli.Input;

/// <summary>Converts between times as a file writes them and the numbers, rising with time, that the library takes.</summary>
/// <param name="Dates">Times are dates, which count days.</param>
/// <param name="Ago">Times count backwards.</param>
/// <param name="Order">How the file writes its dates, which then holds for dates in options too.</param>
internal sealed record TimeAxis(bool Dates, bool Ago, DateOrder Order = DateOrder.Unknown)
{
    public string Expected => Dates ? "a date such as 2024-12-31, as the file's times are" : "a finite number";

    public static TimeAxis Create(bool dates, bool ago, DateOrder order) =>
        dates && ago ? throw new SwfArgumentException("dates cannot count backwards; leave out --ago") : new(dates, ago, order);

    public bool TryRead(ReadOnlySpan<char> text, out double time) => Read(text, '.', out time) == Reading.Valid;

    public Reading Read(ReadOnlySpan<char> text, char decimalMark, out double time)
    {
        var reading = Dates ? DateText.Read(text, Order, out time) : NumberText.Read(text, decimalMark, out time);
        time = Ago ? -time : time;
        return reading;
    }

    public string Write(double time) => Dates ? WriteDate(time) : Text.Number(Ago ? -time : time);

    // Outside the calendar, a time is the nearest date and a number of days.
    private static string WriteDate(double day)
    {
        var (milliseconds, last) = (Math.Round(day * TimeSpan.MillisecondsPerDay), DateOnly.MaxValue.DayNumber);
        if (milliseconds < 0)
            return $"0001-01-01{Text.Number(day)}d";
        if (!(milliseconds < (last + 1.0) * TimeSpan.MillisecondsPerDay))
            return $"9999-12-31+{Text.Number(day - last)}d";
        var date = new DateTime((long)milliseconds * TimeSpan.TicksPerMillisecond);
        return date.ToString(date == date.Date ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss.FFF", CultureInfo.InvariantCulture);
    }
}
