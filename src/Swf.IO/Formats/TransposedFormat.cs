using System.Text;

namespace Swf.IO;

/// <summary>A table with a row for each type and the times across the top. It is turned into a wide one, and read as that.</summary>
internal static class TransposedFormat
{
    public static CountTable? Read(Preview file)
    {
        var (found, options) = (file.Table, file.Source.Options);
        if (found.First is [] || (!options.Transpose && options.TimeColumns.Count > 0))
            return null;

        // A row of times looks like data, so it was not taken for a header. R leaves out the name of the first column.
        var top = found.First[0];
        var names = CellReader.IsValue(top[0]) && top.Width < found.Names.Length ? ["", .. top.Cells[..top.Width]] : top.Cells[..top.Width];
        var table = found.HasHeader ? found : new(found.Source, found.Delimiter, top.Line, names, found.First[1..]);
        Column[] labels = [.. table.Columns.TakeWhile(c => (options.Transpose && c.Index == 0) || TimeLabel.Of(c.Name) is null)];
        Column[] columns = [.. table.Columns.Except(labels).Where(column => !CellReader.IsTotal(column.Name))];
        var times = TimeLabel.OfAll(columns.Select(column => column.Name));
        if (!options.Transpose && (times is not [_, _, ..] || labels is []))
            return null;
        var type = Array.Find(labels, c => c.IsType) ?? Array.FindLast(labels, c => !c.HoldsValues) ?? labels[^1];

        // Under a header of its own, a column of values may be the times of a wide table.
        if (!options.Transpose && found.HasHeader && labels.Any(column => column.HoldsValues && (column == type || !column.IsUnnamed)))
            return null;
        if (!options.Transpose && !IsEvident(type, times!))
            throw table.Bad("if this row holds times and each row below is a type, give --transpose; if not, give --time-column");
        if (times is null || times[0].Replicate is not null || options.TimeColumns.Count > 0)
            throw table.Bad("with --transpose, the header must end in times of one kind, and --time-column does not apply");
        type = table.Pick("--type-column", options.TypeColumn) ?? type;
        var series = table.Pick("--series-column", options.SeriesColumns);
        series = series is [] ? table.Varying([type], labels.Where(c => c != type && (c.IsPlace || c.Key == "series"))) : series;
        foreach (var column in labels.Except([type, .. series]).Where(column => column.Index > 0 || !column.IsUnnamed))
            file.Source.Warn($"the column {column} is left out, since its name is no time");
        var timeName = labels.FirstOrDefault(column => column.IsTimePhrase)?.Name ?? "time";
        return TableFormat.Read(Turn(table, type, series, [.. columns.Zip(times)], timeName), transposed: true);
    }

    // Otherwise the first row may as well be data, or name numbered types.
    private static bool IsEvident(Column type, TimeLabel[] times)
    {
        var numbers = times.Select(label => NumberText.Read(label.Time, '.', out var time) == Reading.Valid ? time : double.NaN).ToArray();
        var (dates, steps) = (DateText.IsDate(times[0].Time), numbers.Zip(numbers[1..], (a, b) => b - a).ToArray());
        var (rising, falling) = (dates || steps.All(step => step > 0), steps.All(step => step < 0));
        var labelsNames = !type.HoldsValues && !type.IsTimePhrase && (dates || type.IsUnnamed || !type.Name.Any(char.IsDigit));
        return !type.Cells.Contains(type.Name) && (type.IsType ? rising || falling : rising && labelsNames);
    }

    private static Table Turn(Table table, Column type, Column[] series, (Column Column, TimeLabel Label)[] times, string timeName)
    {
        var (source, rows) = (table.Source, new List<Row>());
        foreach (var row in table.Rows())
        {
            if (row.Width > table.Names.Length || row.Cells.Length < table.Names.Length)
                throw table.Ragged(row.Line, row.Cells.Length);
            rows.Add(row[type.Index] != "" ? row : throw source.Bad(row.Line, "the name of the type is missing"));
            if ((long)rows.Count * times.Length > InputLimits.HeldRows)
                throw source.TooLarge($"it has more than the limit of {InputLimits.HeldRows} cells for a transposed table; make it long");
        }

        string[] types = [.. rows.Select(row => row[type.Index]).Distinct()];
        string[] seriesNames = [.. series.Select(column => column.Name)];
        var turned = types.Length > InputLimits.Types ? throw InputLimits.TooManyTypes(source) : new List<Row>();
        foreach (var group in rows.GroupBy(row => Table.Key(row, series)))
        {
            var byType = group.ToLookup(row => row[type.Index]);
            if (byType.FirstOrDefault(same => same.Count() > 1) is { } twice)
                throw source.Bad(twice.Last().Line, $"the type '{twice.Key}' has two rows; tell them apart with --series-column");
            foreach (var (column, label) in times)
            {
                var absent = group.All(row => CellReader.IsMissing(row[column.Index])) ? "" : "0";
                var counts = types.Select(name => byType[name].FirstOrDefault()?[column.Index] ?? absent);
                turned.Add(new(turned.Count + 1, [label.Time, .. series.Select(c => group.First()[c.Index]), .. counts], true));
            }
        }

        var lines = turned.Select(row => string.Join(table.Delimiter, row.Cells.Select(Quote)));
        var wide = source with
        {
            Open = Spool.Of(Encoding.UTF8.GetBytes(string.Join('\n', lines))),
            Options = source.Options with { TimeColumns = [timeName], SeriesColumns = seriesNames, TypeColumn = null },
            Place = (line, row) =>
                line == 0 ? "transposed" : $"{(row is null ? "" : $"row {row}, ")}column {times[(line - 1) % times.Length].Column}",
        };
        return new(wide, table.Delimiter, 0, [timeName, .. seriesNames, .. types], [.. turned.Take(Table.Lookahead)]);

        static string Quote(string cell) => $"\"{cell.ReplaceLineEndings(" ").Replace("\"", "\"\"")}\"";
    }
}
