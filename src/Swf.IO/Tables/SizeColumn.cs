namespace Swf.IO;

/// <summary>Tells a column of sample sizes from the counts of a wide table, by arithmetic and by name.</summary>
/// <param name="table">The table, whose first rows are the evidence.</param>
/// <param name="columns">Its columns of numbers that have no role yet.</param>
internal sealed class SizeColumn(Table table, Column[] columns)
{
    private readonly double[] totals = [.. table.First.Select((_, row) => columns.Sum(column => column.Numbers[row]))];

    /// <summary>The one that is named most like a size, where there must be one.</summary>
    public static Column? Named(Table table, IEnumerable<Column> columns) =>
        columns.Where(c => c.SizeHint >= SizeHint.Likely).GroupBy(c => c.SizeHint).MaxBy(group => group.Key) is { } likeliest
            ? table.Only(likeliest, "the sample size", "--size-column")
            : null;

    public Column? Find()
    {
        if (columns.Length == 2 && Array.Find(columns, column => column.IsSize) is { } plain)
            return plain;

        // Names that are all alike, such as total_alt and total_ref, are no sign. A sure name stands even if a count is above it.
        var named = Array.FindAll(columns, column => column.SizeHint > SizeHint.None && columns.Length > 1 && !HasOpposite(column));
        var alike = named.Count(column => column.IsQualified) > 1;
        var likely = named.Where(column => column.SizeHint >= SizeHint.Likely && !IsHomonym(column) && !(column.IsQualified && alike));
        var size = Array.FindAll(columns, IsSum) is [var sum] ? sum : likely.FirstOrDefault(Bounds);
        size ??= Named(table, likely.Where(column => column.SizeHint == SizeHint.Sure));
        if (size is { SizeHint: not SizeHint.Sure, Key: not ("n" or "dp" or "an" or "all") })
            table.Source.Warn($"the column {size} is read as the sample size; if it is a type, name the types with --count-columns");
        if (size is null && named is [{ IsSize: false, Key: not "n" } doubtful] && (Bounds(doubtful) || !IsInitials(doubtful)))
            table.Source.Warn($"the column {doubtful} is read as a type; if it is the sample size, give --size-column");
        return size;
    }

    /// <summary>As a party named N may be. But percentages outnumber a small sample too, and alleles their carriers two to one.</summary>
    public bool IsOutnumbered(Column column) =>
        2 * Rows(column).Count(row => row.Others > row.Own && row.Others != 2 * row.Own && Math.Abs(row.Others - 100) > 2) > totals.Length;

    private static bool IsInitials(Column column) => column.Name.Length <= 4 && column.Name.All(char.IsAsciiLetterUpper);

    private IEnumerable<(double Own, double Others)> Rows(Column column) => column.Numbers.Zip(totals, (own, total) => (own, total - own));

    private bool Bounds(Column column) =>
        Rows(column).Zip(column.Cells).All(row => row.First.Own >= row.First.Others || CellReader.IsMissing(row.Second));

    // By chance a row agrees about once in as many times as its size. Without a name to go by, chance must be below 1 in 500.
    private bool IsSum(Column column) =>
        Rows(column).Where(row => row.Own > 0 && row.Own == row.Others).ToArray() is { Length: > 1 } agreeing
        && 2 * agreeing.Length > totals.Count(total => total > 0)
        && (column.SizeHint > SizeHint.None || agreeing.Sum(row => Math.Log(1 + row.Own)) > Math.Log(500))
        && columns.Count(other => other.Numbers.Any(number => number > 0)) > 2;

    // Water has a depth, n answers y, and DP is a party unless it stands beside the initials of genetics.
    private bool IsHomonym(Column column) =>
        (columns.Length > 2 && column.Key is "n" or "cov" or "size" or "depth" or "coverage")
        || (column.Key == "n" && (table.First.Count < 3 || columns.Any(other => other.Key is "y" or "yes")))
        || (columns.All(IsInitials) && !columns.Any(other => other.Has("ac ad ao ro rd dv mac alt ref k x")));

    // As tested has in not_tested.
    private bool HasOpposite(Column column) =>
        columns.Length == 2 && columns.Any(other => other.Has("not non other others rest") || other.Key == "un" + column.Key);
}
