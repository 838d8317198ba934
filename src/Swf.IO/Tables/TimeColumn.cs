namespace Swf.IO;

/// <summary>Where a table keeps its times, and how it writes them.</summary>
/// <param name="Parts">One column; or the year and the week; or the year, the month and perhaps the day.</param>
/// <param name="Dates">Whether they are dates, as most of the first cells show.</param>
/// <param name="Period">What a number after the year counts.</param>
internal sealed record TimeColumn(Column[] Parts, bool Dates, Period Period)
{
    private const string Weeks = "week weeks wk kw woche yyyyww yw",
        Months = "month months yearmon yyyymm ym";

    public int Index { get; } = Parts[0].Index;

    /// <summary>The columns that were given, or else the likeliest of those that are free.</summary>
    public static TimeColumn Find(Table table, Column[] given, List<Column> free)
    {
        var parts = given is [] ? InParts(free) ?? [Guess(table, free)] : given;
        var cells = table.First.Select(row => string.Join('-', parts.Select(part => row[part.Index]))).ToArray();
        var period = PeriodOf(parts, [.. cells.Select(cell => PeriodText.Split(cell)).OfType<PeriodText>()]);
        var time = new TimeColumn(parts, cells.Sum(Vote) > 0, period);
        if (parts is [_, var second, ..] && (parts.Length > 3 || !second.Has(parts.Length == 2 ? $"{Weeks} {Months}" : Months)))
            throw table.Bad("--time-column takes one column, or a year and a week, or a year, a month and perhaps a day");
        time.Doubt(table, cells);
        return time;

        int Vote(string cell) =>
            DateText.IsDate(cell) ? 1
            : !NumberText.IsNumber(cell) ? 0
            : !table.Source.Options.Ago && (DateText.IsCompact(cell) || PeriodText.Split(cell)?.FirstDay(period) is not null) ? 1
            : -1;
    }

    public ReadOnlySpan<char> Text(RowReader row) => Parts.Length == 1 ? row[Index] : Joined(row);

    public override string ToString() => string.Join<Column>(" and ", Parts);

    private static Column[]? InParts(List<Column> free)
    {
        var named = free.FindAll(column => column.IsTimePhrase && !column.CountsBackwards);
        Column[] Named(string words) => [.. named.Where(column => column.Has(words))];
        return (Named("year yr jahr").Except(Named($"{Weeks} {Months} day")).ToArray(), Named(Weeks), Named(Months), Named("day")) switch
        {
            _ when named.Exists(column => column.HoldsDates || column.Numbers.Any(number => number > 9999)) => null,
            ([var year], _, _, _) when !year.Mostly(cell => cell.Length == 4) => null,
            ([var year], [var week], [], []) => [year, week],
            ([var year], [], [var month], { Length: <= 1 } day) => [year, month, .. day],
            _ => null,
        };
    }

    // The plainest name wins, and the first column needs no name. R names the index column X on reading it back.
    private static Column Guess(Table table, List<Column> free)
    {
        var first = free is [{ IsUnnamed: false, Name: not "X", IsLabel: false, IsShare: false, IsSize: false, IsCount: false } c, ..]
            && c.Key is not ("n" or "sum")
            ? c
            : null;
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
        if (found is [{ IsTime: false } only] && first is { HoldsValues: true } && first != only && first.Numbers.Order().SequenceEqual(first.Numbers))
            found.Insert(0, first);
        else if (found.Count > 1 && found.FindAll(column => column.HoldsDates) is [var dated])
            return dated;
        return found switch
        {
            [var time] => time,
            [var one, var other, ..] => throw table.Bad($"both {one} and {other} may be the time; pick one with --time-column"),
            _ => throw table.Bad(
                "no column is named like a time; pick one with --time-column, by its name or number, or give --transpose if a row is a type"
            ),
        };
    }

    // Cells show weeks by a W, or by two numbers of one year that no month has.
    private static Period PeriodOf(Column[] parts, PeriodText[] cells) =>
        cells is [] ? Period.None
        : cells.All(cell => cell.Unit == 'M') || (parts[^1].Has(Months) && cells.All(cell => cell.Unit != 'W')) ? Period.Month
        : !parts[^1].Has(Weeks)
        && cells.All(cell => cell.Unit != 'W')
        && cells.Distinct().Where(cell => cell is { Unit: PeriodText.Unnamed, Number: > 12 }).CountBy(cell => cell.Year).All(n => n.Value < 2)
            ? Period.None
        : parts.Any(part => part.Has("epi epidemiological mmwr cdc") && !part.Has("iso")) ? Period.EpiWeek
        : Period.IsoWeek;

    private string Joined(RowReader row) => string.Join('-', Parts.Select(part => row[part.Index].ToString()));

    private void Doubt(Table table, string[] cells)
    {
        var (column, source) = (Parts[0], table.Source);
        if (Dates)
        {
            if (!column.Has(Months) && cells.Zip(cells.Skip(1)).FirstOrDefault(DifferInLastDigits) is { First: { } cell })
                throw table.Bad($"'{cell}' may be a day without its year; write the years in full, or name the column 'month'");
        }
        else if (column.CountsBackwards && !source.Options.Ago && column.Numbers.All(time => time >= 0))
            source.Warn($"the times in {column} are read as running forwards; if they count back from the present, give --ago");
        else if (!source.Options.Ago && cells.All(cell => PeriodText.Split(cell) is { Number: >= 1 and <= 53 } && !cell.Contains('.')))
            source.Warn($"times such as {cells[0]} are read as numbers; if they are not, name the column year_week or year_month");
        else if (column.Has(Weeks) && column.Numbers.Zip(column.Numbers.Skip(1)).Any(w => w.First is >= 50 and <= 53 && w.Second < column.Numbers[0]))
            source.Warn($"the weeks in {column} begin again; if that is a new year, add a column 'year'");

        static bool DifferInLastDigits((string, string) pair) =>
            pair is ([> '9', .., _, < '0', _, _] a, [_, _, ..] b) && a != b && a[..^2] == b[..^2];
    }
}
