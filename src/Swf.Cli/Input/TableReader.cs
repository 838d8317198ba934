namespace Swf.Cli.Input;

/// <summary>
/// Reads a table with a header. The time column is the one named like a time, or else the first; a column named "series"
/// splits the rows; every other column counts a type.
/// </summary>
internal sealed class TableReader(string source, string defaultId, bool ago)
{
    private static readonly string[] TimeNames = ["time", "date", "year", "generation", "day", "age"];

    private string[] header = [];
    private int timeColumn, seriesColumn;

    public CountTable Read(IEnumerable<Record> records)
    {
        var (all, byId) = (new List<CountSeries>(), new Dictionary<string, CountSeries>());
        TimeAxis? axis = null;
        foreach (var record in records)
        {
            if (header.Length == 0)
            {
                ReadHeader(record);
                continue;
            }

            if (record.Cells.Length != header.Length)
                throw Bad(record, $"it has {record.Cells.Length} values, but the header names {header.Length} columns");
            axis ??= Axis(record);
            var id = seriesColumn < 0 ? defaultId : record.Cells[seriesColumn];
            if (id.Length == 0 && seriesColumn >= 0)
                throw Bad(record, seriesColumn, "the name of the series is missing");
            if (!byId.TryGetValue(id, out var series))
                all.Add(series = byId[id] = new(id, []));
            series.Samples.Add(ReadSample(record, axis));
        }

        return axis is null
            ? throw new SwfArgumentException($"{source} holds no samples: it needs a header such as 'time,a,b', and then a row for each sample")
            : new([.. header.Where((_, column) => IsCount(column))], axis, seriesColumn >= 0, all);
    }

    private bool IsCount(int column) => column != timeColumn && column != seriesColumn;

    private int Named(string name) => Array.FindIndex(header, cell => cell.Equals(name, StringComparison.OrdinalIgnoreCase));

    private void ReadHeader(Record record)
    {
        header = record.Cells;
        seriesColumn = Named("series");
        timeColumn = -1;
        foreach (var name in TimeNames)
            timeColumn = timeColumn < 0 ? Named(name) : timeColumn;
        timeColumn = timeColumn >= 0 ? timeColumn : seriesColumn == 0 ? 1 : 0;

        if (header.Length < (seriesColumn < 0 ? 3 : 4))
            throw Bad(record, "the header must name a time column and at least 2 count columns, separated by commas, semicolons or tabs");
        if (Text.TryNumber(header[timeColumn], out _) || TimeAxis.IsDate(header[timeColumn]))
            throw Bad(record, "the first row must name the columns, as in 'time,a,b', but it holds a time");
        for (var column = 0; column < header.Length; column++)
        {
            if (header[column].Length == 0)
                throw Bad(record, $"column {column + 1} has no name; name it or, if it only numbers the rows, remove it");
            if (Array.IndexOf(header, header[column]) < column)
                throw Bad(record, $"two columns are named '{header[column]}'");
        }
    }

    private TimeAxis Axis(Record first) =>
        TimeAxis.IsDate(first.Cells[timeColumn]) is var dates && dates && ago
            ? throw Bad(first, timeColumn, "dates cannot count backwards; leave out --ago")
            : new(dates, ago);

    private Sample ReadSample(Record record, TimeAxis axis)
    {
        if (!axis.TryRead(record.Cells[timeColumn], out var time))
            throw Bad(record, timeColumn, $"the time '{record.Cells[timeColumn]}' is not {axis.Expected}");
        var (counts, next) = (new int[header.Length - (seriesColumn < 0 ? 1 : 2)], 0);
        for (var column = 0; column < header.Length; column++)
        {
            if (IsCount(column))
                counts[next++] = ReadCount(record, column);
        }

        return new(time, counts);
    }

    private int ReadCount(Record record, int column)
    {
        var cell = record.Cells[column];
        return cell.Length == 0 ? throw Bad(record, column, "the count is missing; write 0 if there were none")
            : !Text.TryNumber(cell, out var count) || !double.IsFinite(count) ? throw Bad(record, column, $"the count '{cell}' is not a number")
            : count < 0 ? throw Bad(record, column, $"the count {cell} is negative")
            : count != Math.Floor(count) ? throw Bad(record, column, $"the count {cell} is not a whole number; Swf needs counts, not shares or percentages")
            : cell.Length > 4 && cell[^4] == '.' && count is > 0 and < 1000 ? throw Bad(record, column, $"the count {cell} may or may not be in thousands; write it without the point")
            : count > 1e9 ? throw new SwfLimitException(Bad(record, column, $"the count {cell} is above the limit of 1000000000").Message)
            : (int)count;
    }

    private SwfArgumentException Bad(Record record, string cause) => new($"{source}, line {record.Line}: {cause}");

    private SwfArgumentException Bad(Record record, int column, string cause) => new($"{source}, line {record.Line}, column '{header[column]}': {cause}");
}
