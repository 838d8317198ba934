namespace Swf.IO;

/// <summary>Where a table keeps its times, and how it writes them.</summary>
/// <param name="Parts">One column; or the year and the week; or the year, the month and perhaps the day.</param>
/// <param name="Dates">Whether they are dates, as most of the first cells show.</param>
/// <param name="Period">What a number after the year counts.</param>
internal sealed record TimeColumn(Column[] Parts, bool Dates, Period Period)
{
    private const string Weeks = "week weeks wk kw woche semaine semana yyyyww yw",
        Months = "month months yearmon yyyymm ym";

    public int Index { get; } = Parts[0].Index;

    /// <summary>The columns that were given, or else the likeliest of those that are free.</summary>
    public static TimeColumn Find(Table table, Column[] given, List<Column> free)
    {
        var parts = given is [] ? InParts(free, table.Source.Options) ?? [Guess(table, free)] : given;
        if (parts is [_, var second, ..] && (parts.Length > 3 || !second.Has(parts.Length == 2 ? $"{Weeks} {Months}" : Months)))
            throw table.Bad("--time-column takes one column, or a year and a week, or a year, a month and perhaps a day");
        string[] cells = [.. table.First.Select(row => Joined(row, parts))];
        var period = PeriodOf(parts, [.. cells.Select(cell => PeriodText.Split(cell)).OfType<PeriodText>()]);
        var time = new TimeColumn(parts, cells.Sum(VoteForDates) > 0, period);
        time.Doubt(table, cells);
        return time;

        int VoteForDates(string cell) =>
            DateText.IsDate(cell) ? 1
            : !NumberText.IsNumber(cell) ? 0
            : !table.Source.Options.Ago && (DateText.IsCompact(cell) || PeriodText.Split(cell)?.FirstDay(period) is not null) ? 1
            : -1;
    }

    public ReadOnlySpan<char> Text(RowReader row) => Parts.Length == 1 ? row[Index] : Joined(row.Keep(), Parts);

    public override string ToString() => string.Join<Column>(" and ", Parts);

    private static string Joined(Row row, Column[] parts) => string.Join('-', parts.Select(part => row[part.Index]));

    // Whoever names the counts pools over the other columns, unless these are plainly times.
    private static Column[]? InParts(List<Column> free, ReadOptions options)
    {
        var pools = options.CountColumns.Count > 0 && free.Count(column => column.IsTime) == 1;
        var named = free.FindAll(column => column.IsTimePhrase && !column.CountsBackwards && !pools);
        Column[] Named(string words) => [.. named.Where(column => column.Has(words))];
        return (Named("year yr jahr").Except(Named($"{Weeks} {Months} day")).ToArray(), Named(Weeks), Named(Months), Named("day")) switch
        {
            _ when named.Count < 2 || named.Exists(column => column.HoldsDates || column.Numbers.Any(number => number > 9999)) => null,
            ([var year], _, _, _) when !year.Mostly(cell => cell.Length == 4) => null,
            ([var year], [var week], [], []) => [year, week],
            ([var year], [], [var month], { Length: <= 1 } day) => [year, month, .. day],
            _ => null,
        };
    }

    // The first sign that any column shows decides. The first column needs no name, but R calls its index X on reading it back.
    private static Column Guess(Table table, List<Column> free)
    {
        var first = free.Take(1).FirstOrDefault(c => !(c.IsUnnamed || c.HasRole || c.Name == "X"));
        Predicate<Column>[] signs =
        [
            column => column.IsTime,
            column => column == first && (column.HoldsDates || (column.HintsAtTime && column.HoldsValues)),
            column => column.IsTimePhrase,
            column => column.HoldsDates,
            column => column == first && column.HoldsValues,
            column => column.HintsAtTime && column.HoldsValues,
            column => column == first && table.First.Count < 3,
        ];
        var found = signs.Select(free.FindAll).FirstOrDefault(columns => columns is not []) ?? [];

        // Dates say more than other times. A first column that rises is a rival to all but the plainest name.
        var rises = first is { IsText: false } && first.Numbers.Order().SequenceEqual(first.Numbers);
        var best = found.Count > 1 && found.FindAll(column => column.HoldsDates) is [var dated] ? [dated] : found;
        return table.Only(best is [{ IsTime: false }] && rises ? best.Prepend(first!).Distinct() : best, "the time", "--time-column")
            ?? throw table.Bad("no column is named like a time; pick one with --time-column, or give --transpose if a row is a type");
    }

    // Cells show weeks by a W, or by two numbers of one year that no month has. Outside America, epi weeks may be those of ISO.
    private static Period PeriodOf(Column[] parts, PeriodText[] cells)
    {
        var late = cells.Distinct().Where(cell => cell is { Unit: PeriodText.Unnamed, Number: > 12 }).CountBy(cell => cell.Year);
        var epi = parts.Any(part => part.Has("epi epidemiological mmwr cdc") && !part.Has("iso"));
        var weeks = epi && cells.All(cell => cell.FirstDay(Period.EpiWeek) is not null) ? Period.EpiWeek : Period.IsoWeek;
        return cells is [] ? Period.None
            : cells.Any(cell => cell.Unit == 'W') ? weeks
            : cells.All(cell => cell.Unit == 'M') || parts[^1].Has(Months) ? Period.Month
            : parts[^1].Has(Weeks) || late.Any(year => year.Value > 1) ? weeks
            : Period.None;
    }

    private void Doubt(Table table, string[] cells)
    {
        var (column, source, forwards) = (Parts[0], table.Source, !Dates && !table.Source.Options.Ago);
        var days = cells.Zip(cells.Skip(1)).Where(c => c is ([> '9', .., < '0', _, _] a, [_, _, ..] b) && a != b && a[..^2] == b[..^2]);
        if (Dates && !column.Has(Months) && days.Any())
            throw table.Bad($"'{days.First().First}' may be a day without its year; write the years in full, or name the column 'month'");
        if (forwards && column.CountsBackwards && column.Numbers.All(time => time >= 0))
            source.Warn($"the times in {column} are read as running forwards; if they count back from the present, give --ago");
        if (forwards && cells.All(cell => PeriodText.Split(cell) is { Number: >= 1 and <= 53 } && !cell.Contains('.')))
            source.Warn($"times such as {cells[0]} are read as numbers; if they are not, name the column year_week or year_month");
        if (forwards && column.Has(Weeks) && column.Numbers.SkipWhile(week => week is < 50 or > 53).Any(week => week < column.Numbers[0]))
            source.Warn($"the weeks in {column} begin again; if that is a new year, add a column 'year'");
    }
}
