namespace Swf.IO;

/// <summary>Finds the counts and the size of a wide table, which has a column for each type.</summary>
internal static class WideColumns
{
    public static ColumnRoles Complete(ColumnRoles roles)
    {
        var (table, inShares) = (roles.Table, roles.Options.Values is CellValues.Percent or CellValues.Shares);
        var numbers = roles.Unused.Where(column => !column.IsTimePhrase && !column.IsText).ToArray();
        if (roles.Counts is not [])
        {
            var named = numbers.Where(column => column.SizeHint >= SizeHint.Likely);
            return roles with { Size = roles.Size ?? (inShares || roles.Counts is [_] ? Single(table, named) : null), Unused = [] };
        }

        inShares |= numbers.Any(column => column.HoldsPercentages) && numbers.Count(column => !column.HoldsPercentages) <= 1;
        var shares = Array.FindAll(numbers, column => inShares ? column.HintsAtShare || column.HoldsPercentages : IsDerived(column));
        Column[] others = [.. numbers.Except(shares)];
        var size = roles.Size ?? (inShares ? Single(table, others.Where(c => c.SizeHint >= SizeHint.Likely)) : FindSize(table, others));
        Column[] counts =
            inShares && shares is not [] ? shares
            : size is not null && others.Any(column => column != size) ? [.. others.Where(column => column != size)]
            : [.. numbers.Where(column => column != size)];

        // With too few columns left, text in a row or two is more likely a damaged count.
        if (counts.Length < (size is null ? 2 : 1) && table.First.Count < 3)
            counts = [.. roles.Unused.Where(column => column != size)];
        foreach (var column in counts)
            RefuseDoubtful(table, column, counts, inShares);

        roles = roles with { Counts = counts, Size = size, Unused = [.. roles.Unused.Except(counts).Where(column => column != size)] };

        // Ancient samples of one population come from many places.
        if (!roles.Options.Ago && !roles.Time.Parts[0].CountsBackwards && roles.Time.Parts[0].Numbers.All(time => time >= 0))
            roles = roles.SplitBy(roles.Unused.Where(column => column.IsPlace && column.IsText));
        foreach (var column in roles.Unused)
            table.Source.Warn($"the column {column} holds no counts and is left out; --count-columns names those to read");
        return roles;
    }

    /// <summary>The one column of sizes, if there is any.</summary>
    public static Column? Single(Table table, IEnumerable<Column> sizes) =>
        sizes.GroupBy(column => column.SizeHint).MaxBy(group => group.Key)?.ToArray() switch
        {
            [var one, var other, ..] => throw table.Bad($"both {one} and {other} may be the sample size; pick one with --size-column"),
            var found => found?[0],
        };

    private static bool IsDerived(Column column) => column.HintsAtShare && column.HoldsFractions;

    private static Column? FindSize(Table table, Column[] numbers)
    {
        if (numbers is [var one, var other] && (one.IsSize || other.IsSize))
            return one.IsSize ? one : other;
        var totals = Totals(table, numbers.Length > 2 || numbers.Any(column => column.SizeHint > SizeHint.None) ? numbers : []);
        if (numbers.Length > 2 && numbers.Where(IsSum).ToArray() is [var sum])
        {
            if (sum.SizeHint == SizeHint.None)
                table.Source.Warn($"the column {sum} is the sum of the others, so it is read as the sample size, and not as a type");
            return sum;
        }

        // Where all are named alike, as with total_alt and total_ref, that is no sign.
        var named = Array.FindAll(numbers, column => column.SizeHint > SizeHint.None && numbers.Length > 1);
        var sure = Array.FindAll(named, column => column.SizeHint == SizeHint.Sure && !IsHomonym(column) && !HasOpposite(column));
        var likely = Array.FindAll(named, c => c.SizeHint == SizeHint.Likely && (!c.IsQualified || named.Count(n => n.IsQualified) == 1));
        var size = sure is [var only] ? only : sure.Concat(likely).FirstOrDefault(c => Bounds(c) && !IsHomonym(c) && !HasOpposite(c));
        if (size is null && named is [{ IsSize: false, Key: not "n" } doubtful] && !HasOpposite(doubtful) && (Bounds(doubtful) || !IsInitials(doubtful)))
            table.Source.Warn($"the column {doubtful} is read as a type; if it is the sample size, give --size-column");
        return size;

        bool Bounds(Column column) => column.Numbers.Zip(totals).All(row => 2 * row.First >= row.Second || row.First == 0);

        // By chance a row agrees about once in as many times as its size, so the rows that agree must make that most unlikely.
        bool IsSum(Column column) =>
            column.Numbers.Zip(totals).Where(row => row.Second > 0 && 2 * row.First == row.Second).ToArray() is { Length: > 1 } agree
            && 2 * agree.Length > totals.Count(total => total > 0)
            && agree.Sum(row => Math.Log(1 + row.First)) > (column.SizeHint > SizeHint.None ? 0 : Math.Log(500))
            && numbers.Count(other => other.Numbers.Any(number => number > 0)) > 2;

        // Water has a depth, n answers y, and parties and species are known by their initials.
        bool IsHomonym(Column column) =>
            (numbers.Length > 2 && column.Key is "n" or "size" or "depth" or "coverage")
            || (column.Key == "n" && (table.First.Count < 3 || numbers.Any(other => other.Key is "y" or "yes")))
            || (numbers.All(IsInitials) && IsInitials(column) && !numbers.Any(other => other.Has("ac ad ao ro rd dv mac alt ref k x")));

        bool HasOpposite(Column column) =>
            numbers.Length == 2 && numbers.Any(other => other.Has("not non other others rest") || other.Key == "un" + column.Key);
    }

    private static bool IsInitials(Column column) => column.Name.Length <= 4 && column.Name.All(char.IsAsciiLetterUpper);

    private static double[] Totals(Table table, Column[] columns) => [.. table.First.Select((_, row) => columns.Sum(c => c.Numbers[row]))];

    private static void RefuseDoubtful(Table table, Column column, Column[] counts, bool inShares)
    {
        var cause = column switch
        {
            { Name: "N" } when IsOutnumbered() => null,
            { IsSize: true } or { Key: "n" or "sum" } => $"may be a sample size; if so, give --size-column {column.Name}, and if not,",
            { IsLabel: true } => $"may label the rows; if it tells series apart, give --series-column {column.Name}, and if not,",
            _ when !inShares && (column.IsShare || IsDerived(column)) =>
                "seems to hold shares or percentages; if so, give --values and a column of sample sizes, and if not,",
            { Index: 0, Name: "X" } when column.Cells.Index().All(cell => cell.Item == $"{cell.Index + 1}") => "may number the rows;",
            _ => null,
        };
        if (cause is not null && !(column.IsShare && table.Source.Options.Values == CellValues.Counts))
            throw table.Bad($"the column {column} {cause} name the columns of counts with --count-columns");

        // As a party may be. But percentages outnumber a small sample, and alleles outnumber their diploid carriers by two to one.
        bool IsOutnumbered() =>
            column.Numbers.Zip(Totals(table, counts), (n, total) => (n, rest: total - n)).ToArray() is var rows
            && 2 * rows.Count(row => row.rest > row.n && row.rest != 2 * row.n && Math.Abs(row.rest - 100) > 2) > rows.Length;
    }
}
