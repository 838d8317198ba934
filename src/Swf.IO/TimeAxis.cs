using System.Globalization;

namespace Swf.IO;

/// <summary>Converts between times as a file writes them and the numbers, rising with time, that the library takes.</summary>
public sealed class TimeAxis
{
    internal TimeAxis(bool dates, bool ago, DateOrder order = DateOrder.Unknown, Period period = Period.None) =>
        (Dates, Ago, Order, Period) =
            dates && ago ? throw new SwfArgumentException("dates cannot count backwards; leave out --ago") : (dates, ago, order, period);

    /// <summary>Whether times are dates, which count days from 0001-01-01.</summary>
    public bool Dates { get; }

    /// <summary>Whether the file's times count backwards, so that the library sees them negated.</summary>
    public bool Ago { get; }

    /// <summary>How the file writes its dates, which then holds for dates in options too.</summary>
    internal DateOrder Order { get; }

    internal Period Period { get; }

    internal string Expected => Dates ? "a date such as 2024-12-31, as the file's times are" : "a finite number";

    /// <summary>The time that this text stands for, written as the file would.</summary>
    /// <exception cref="SwfArgumentException">It is no such time.</exception>
    public double Parse(string text) => TryRead(text, out var time) ? time : throw new SwfArgumentException($"'{text}' is not {Expected}");

    /// <summary>A time in the file's own units; a date as in ISO 8601.</summary>
    public string Write(double time) => Dates ? WriteDate(time) : NumberText.Write(Ago ? -time : time);

    /// <summary>How the times were understood, for <see cref="CountTable.Description"/>.</summary>
    internal string Kind =>
        Period switch
        {
            _ when !Dates => Ago ? "times ago" : "times",
            Period.IsoWeek => "ISO weeks (as Mondays)",
            Period.EpiWeek => "epi weeks (as Sundays)",
            Period.Month => "months (as first days)",
            _ => "dates",
        };

    internal bool TryRead(ReadOnlySpan<char> text, out double time) => Read(text, '.', out time) == Reading.Valid;

    internal Reading Read(ReadOnlySpan<char> text, char decimalMark, out double time)
    {
        var reading = Dates ? DateText.Read(text, Order, Period, out time) : NumberText.Read(text, decimalMark, out time);
        time = Ago ? -time : time;
        return reading;
    }

    // Outside the calendar, a time is the nearest date and a number of days.
    private static string WriteDate(double day)
    {
        var (milliseconds, last) = (Math.Round(day * TimeSpan.MillisecondsPerDay), DateOnly.MaxValue.DayNumber);
        if (milliseconds < 0)
            return $"0001-01-01{NumberText.Write(day)}d";
        if (!(milliseconds < (last + 1.0) * TimeSpan.MillisecondsPerDay))
            return $"9999-12-31+{NumberText.Write(day - last)}d";
        var date = new DateTime((long)milliseconds * TimeSpan.TicksPerMillisecond);
        return date.ToString(date == date.Date ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss.FFF", CultureInfo.InvariantCulture);
    }
}
