namespace Swf.IO;

/// <summary>An individual: its place among those of the VCF, its time, and the standard deviation of that.</summary>
internal sealed record Individual(string Name, int Column, double Time, double Deviation);

/// <summary>The individuals of a VCF to which the file of --samples gives a time, in the VCF's order.</summary>
internal sealed record Individuals(Individual[] All, TimeAxis Axis, Column? Deviations, string Description)
{
    private const int MostNamed = 5;
    private const string Spreads = "sd se std stdev stddev dev deviation sigma err error uncertainty";

    public static Individuals Read(VcfHeader header, string path)
    {
        var (vcf, options) = (header.Source, header.Source.Options);
        var columns = header.Names.Index().ToDictionary(name => name.Item, name => name.Index);
        var source = Source.Of(path, options with { SamplesFile = null, Warn = vcf.Warn });
        var table = IndividualTable.Find(source, header, columns.ContainsKey);
        var deviations = table.Pick("--date-sd-column", options.DateSdColumn);
        var time = TimeColumn.Find(table, options.TimeColumns.Count > 0 ? table.Pick("--time-column", options.TimeColumns) : Guess(), []);
        if (time.Parts.Contains(deviations))
            throw table.Bad($"the column {deviations} cannot hold both the times and their deviations");
        var (axis, mark) = Notation(table, time, deviations);

        using var rows = table.Open();
        var cells = new CellReader(rows, table.Names, mark);
        var (listed, strangers) = (new Dictionary<string, Individual?>(), new List<string>());
        while (rows.Next(table.HasHeader ? table.Line + 1 : 0))
        {
            var name = rows[0].ToString();
            if (!columns.TryGetValue(name, out var column))
                strangers.Add(name);
            else if (Of(name, column) is var one && !listed.TryAdd(name, one) && listed[name] != one)
                throw rows.Bad($"the individual '{CellReader.Show(name)}' is listed twice, with different times");
        }

        Individual[] all = [.. header.Names.Select(listed.GetValueOrDefault).OfType<Individual>()];
        if (all is [])
            throw table.Bad($"no individual of {vcf.Name} has a time in {time}");
        LeftOut($"as not in {path}", header.Names.Where(name => !listed.ContainsKey(name)));
        LeftOut($"as having no time in {path}", header.Names.Where(name => listed.TryGetValue(name, out var one) && one is null));
        LeftOut($"as in {path} but not in the VCF", strangers.Where(name => name != table.Names[0]).Distinct());
        var span = $"{axis.Kind} {axis.Write(all.Min(one => one.Time))} to {axis.Write(all.Max(one => one.Time))}";
        var count = all.Length == header.Names.Length ? $"{all.Length}" : $"{all.Length} of {header.Names.Length}";
        return new(all, axis, deviations, $"{count} individuals, with {span} in {time} of {Path.GetFileName(path)}");

        Column[] Guess() => [GuessTime(table, [.. table.Columns[1..].Where(c => c != deviations && c.HoldsValues && !c.Has(Spreads))])];

        Individual? Of(string name, int column) =>
            !rows.HasWidth(table.Names.Length) ? throw table.Ragged(rows.Line, rows.Count)
            : time.Parts.All(part => CellReader.IsMissing(rows[part.Index])) ? null
            : new(name, column, cells.Time(time.Text(rows), time.Index, axis, mark), deviations is null ? 0 : Deviation(deviations.Index));

        double Deviation(int column) =>
            NumberText.Read(rows[column], mark, out var value) is var reading && reading == Reading.Valid && value >= 0 ? value
            : reading == Reading.Ambiguous ? throw cells.Bad(column, $"{rows[column]} may or may not be in thousands; give --decimal")
            : throw cells.Bad(column, $"'{CellReader.Show(rows[column])}' is not a standard deviation; write 0 for a date that is known");

        void LeftOut(string why, IEnumerable<string> names)
        {
            if (Named([.. names]) is { } named)
                vcf.Warn($"left out {why}: {named}");
        }
    }

    /// <summary>How many there are, and the first few; null for none.</summary>
    public static string? Named(string[] names) =>
        names is []
            ? null
            : $"{names.Length} individual{(names is [_] ? "" : "s")} "
                + $"({string.Join(", ", names.Take(MostNamed).Select(name => CellReader.Show(name)))}"
                + (names.Length > MostNamed ? $" and {names.Length - MostNamed} more)" : ")");

    // Such tables hold many other numbers, such as coverage and latitude, so a column beside others must look like a time.
    private static Column GuessTime(Table table, Column[] free) =>
        table.Only(free.Where(c => c.HintsAtTime || c.HoldsDates || !table.HasHeader || table.Names is [_, _]), "the time", "--time-column")
        ?? throw table.Bad("no column looks like the individuals' times; pick one with --time-column");

    // As in other tables, the cells show the decimal mark and the order of day and month. A cell that disagrees fails when it is read.
    private static (TimeAxis Axis, char Mark) Notation(Table table, TimeColumn time, Column? deviations)
    {
        var options = table.Source.Options;
        var numbers = (time.Dates ? [] : time.Parts[0].Cells).Concat(deviations?.Cells ?? []);
        var shown = numbers.Select(cell => NumberText.MarkShown(cell)).FirstOrDefault(mark => mark != 0);
        var order = time.Parts[0].Cells.Select(cell => DateText.OrderShown(cell)).Prepend(options.DateOrder);
        return (
            new(time.Dates, options.Ago, order.FirstOrDefault(one => one != DateOrder.Unknown), time.Period),
            options.DecimalMark ?? (shown == 0 && table.Delimiter is ',' or RowReader.Spaces ? '.' : shown)
        );
    }
}
