using System.CommandLine;
using System.Globalization;
using Swf.IO;

namespace Swf.Cli.Commands;

/// <summary>Times in options: a list of times and ranges FIRST:LAST:STEP. With no axis they are plain numbers.</summary>
internal static class TimeList
{
    private const int MostTimes = 10_000_000;

    public static double? Time(this ParseResult parsed, Option<string> option, TimeAxis? axis) =>
        axis is null ? parsed.Real(option) : parsed.Read<double?>(option, text => axis.Parse(text));

    /// <summary>One time in the value of an option.</summary>
    public static double Time(Option option, string text, TimeAxis? axis) =>
        TryTime(text, axis) ?? throw Arguments.Bad(option, $"'{text}' is not a time as the data write them");

    public static double[]? Times(this ParseResult parsed, Option<string> option, TimeAxis? axis = null) =>
        parsed.Read(option, text =>
            text.Split(',', StringSplitOptions.TrimEntries).SelectMany(item => Expand(item, axis)).Take(MostTimes + 1).ToArray()
        ) switch
        {
            { Length: > MostTimes } => throw TooMany(),
            var times => times,
        };

    /// <summary>Lengths of time after a sample.</summary>
    public static double[]? Spans(this ParseResult parsed, Option<string> option) =>
        parsed.Times(option) is var spans && spans?.Min() < 0 ? throw Arguments.Bad(option, "it must not be negative") : spans;

    /// <summary>The sum to 15 digits, so that 0.1 after 0.2 is written 0.3.</summary>
    public static double After(double time, double span)
    {
        var places = 14 - Math.Floor(Math.Log10(Math.Max(Math.Abs(time), Math.Abs(time + span))));
        var text = (time + span).ToString($"F{Math.Clamp(places, 0, 340)}", CultureInfo.InvariantCulture);
        var rounded = double.Parse(text, CultureInfo.InvariantCulture);
        return Math.Sign(rounded - time) == Math.Sign(span) ? rounded : time + span;
    }

    private static IEnumerable<double> Expand(string item, TimeAxis? axis)
    {
        if (TryTime(item, axis) is { } time)
            return [time];

        // A time of day has colons too, so each is tried as the end of FIRST.
        var parts = item.Split(':');
        double? Of(Range run) => TryTime(string.Join(':', parts[run]), axis);
        for (var cut = 1; cut < parts.Length - 1; cut++)
        {
            if ((Of(..cut), Of(cut..^1), TryTime(parts[^1], null)) is not ({ } first, { } last, { } step))
                continue;

            // The range runs either way. Its step may be written negative if the times as written fall.
            if (step > 0 || (step < 0 && (axis?.Ago == true ? last >= first : last <= first)))
                return Steps(first, last, Math.CopySign(step, last - first));
        }

        var expected = axis?.Dates == true ? "a date such as 2024-12-31, as the file's times are," : "a finite number";
        throw new SwfArgumentException($"'{item}' is neither {expected} nor a range FIRST:LAST:STEP");
    }

    // LAST is reached in spite of rounding, which for dates is that of a day's number.
    private static IEnumerable<double> Steps(double first, double last, double step) =>
        Math.Floor(((last - first) / step) + Math.Clamp(1e-15 * Math.Abs(last / step), 1e-9, 0.1)) is var steps and < MostTimes
            ? Enumerable.Range(0, (int)steps + 1).Select(i => After(first, i * step))
            : throw TooMany();

    private static double? TryTime(string text, TimeAxis? axis)
    {
        if (axis is null)
            return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var t) && double.IsFinite(t) ? t : null;
        try
        {
            return axis.Parse(text.Trim());
        }
        catch (SwfArgumentException)
        {
            return null;
        }
    }

    private static SwfLimitException TooMany() => new($"an option can give at most {MostTimes} times");
}
