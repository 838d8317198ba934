namespace Swf.IO;

/// <summary>Reads counts and times from the current row, or says where and why it cannot.</summary>
/// <param name="rows">The reader whose row is meant.</param>
/// <param name="names">The header; a column that it does not name is known by its number.</param>
/// <param name="decimalMark">The file's decimal mark; 0 if it is unknown.</param>
internal sealed class Cells(Rows rows, string[] names, char decimalMark)
{
    private const string SayMark = "give the decimal mark with --decimal point or --decimal comma";

    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        cell
            is ""
                or "."
                or "NA"
                or "na"
                or "N/A"
                or "n/a"
                or "#N/A"
                or "<NA>"
                or "NaN"
                or "nan"
                or "NULL"
                or "null"
                or "None"
                or "missing";

    /// <summary>A cell as a message quotes it.</summary>
    public static string Show(ReadOnlySpan<char> cell) => cell.Length > 40 ? $"{cell[..40]}..." : cell.ToString();

    public int Count(int column) => Count(rows[column], column);

    public int Count(ReadOnlySpan<char> cell, int column)
    {
        if (NumberText.TryDigits(cell, out var plain))
            return plain;
        var reading = NumberText.Read(cell, decimalMark, out var count);
        if (reading == Reading.Valid && count >= 0 && count == Math.Floor(count))
            return count > InputLimits.Count ? throw TooMany(column, $"the count {cell}") : (int)count;
        throw Bad(
            column,
            IsMissing(cell) ? "the count is missing; write 0 if there were none, or NA for every type if this time was not sampled"
                : cell[^1] == '%' ? $"{Show(cell)} is a percentage; Swf needs counts, not shares or percentages"
                : reading == Reading.Invalid ? $"the count '{Show(cell)}' is not a number"
                : count < 0 ? $"the count {cell} is negative"
                : reading == Reading.Ambiguous
                    ? $"the count {cell} may be in thousands or have decimals, as shares and percentages do; {SayMark}"
                : $"the count {cell} is not a whole number; Swf needs counts, not shares or percentages"
        );
    }

    /// <summary>What a sample size leaves for the other type.</summary>
    public int Rest(int size, long counted, int column) =>
        counted <= size ? size - (int)counted : throw Bad(column, $"the sample size {size} is less than the count {counted}");

    public double Time(int column, TimeAxis axis, char mark)
    {
        var cell = rows[column];
        var reading = axis.Read(cell, mark, out var time);
        return reading == Reading.Valid
            ? time
            : throw Bad(
                column,
                cell.IsEmpty ? "the time is missing"
                    : reading == Reading.Invalid ? $"the time '{Show(cell)}' is not {axis.Expected}{DateHint(cell, axis)}"
                    : axis.Dates
                        ? $"the date {cell} may have the day or the month first; say which with --date-order dmy or --date-order mdy"
                    : $"the time {cell} may or may not be in thousands; {SayMark}"
            );
    }

    public SwfArgumentException Bad(int column, string cause) => new($"{Where(column)}: {cause}");

    public SwfLimitException TooMany(int column, string what) => new($"{Where(column)}: {what} is above the limit of {InputLimits.Count}");

    private static string DateHint(ReadOnlySpan<char> cell, TimeAxis axis) =>
        !axis.Dates || !DateText.IsDate(cell) ? ""
        : DateText.Read(cell, DateOrder.Unknown, out _) == Reading.Invalid ? "; the day must exist, and the year have four digits"
        : $"; dates are being read with the {(axis.Order == DateOrder.DayFirst ? "day" : "month")} first (--date-order)";

    private string Where(int column) =>
        rows.Where(column < names.Length && names[column] != "" ? $"'{Show(names[column])}'" : $"{column + 1}");
}
