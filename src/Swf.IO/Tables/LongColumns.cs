namespace Swf.IO;

/// <summary>Finds the type, the series, the count and the size of a long table, which has a row for each time and type.</summary>
internal static class LongColumns
{
    private const string Unsampled = "cases deaths population cumulative";

    /// <summary>A column of names that differ within one time: one named like a type, or the only one beside a single count.</summary>
    public static Column? FindType(ColumnRoles roles)
    {
        if (roles.Counts.Length > 1 || roles is { Counts: [{ IsCount: false }], Size: not null, Values: CellValues.Counts })
            return null;
        var counts = roles.Counts is [] ? Measures(roles) : roles.Counts;
        var named = roles.Unused.Where(c => c.IsType && (c.IsText || counts.Any(count => count.IsCount || count.Key == "n")));
        var single = counts is [_] || counts.Count(column => column.SizeHint != SizeHint.Sure) == 1;
        var others = roles.Unused.Where(c => single && c.IsText && !c.IsPlace && !c.IsTimePhrase);
        var found = roles.Table.Varying(roles.SampleKey, named) is [_, ..] some ? some : roles.Table.Varying(roles.SampleKey, others);
        return found is [var one, var other, ..]
            ? throw roles.Table.Bad($"both {one} and {other} may name the types; pick one with --type-column")
            : found.FirstOrDefault();
    }

    public static ColumnRoles Complete(ColumnRoles roles)
    {
        var (table, type, given) = (roles.Table, roles.Type!, roles.Counts is not []);

        // A finer kind of type, such as the lineage of a variant, makes no series: it goes with one type only.
        var splitters = roles
            .Unused.Where(column => !column.IsType && (column.IsPlace ? !column.HintsAtCount : HasManyTypes(column)))
            .Where(column => column.IsText || column.IsLabel || column.IsPlace && !column.HintsAtShare && column.SizeHint == SizeHint.None)
            .OrderBy(column => !column.IsPlace);
        if (!given)
            roles = roles.SplitBy(splitters);
        else if (table.Varying(roles.RowKey, splitters) is [var pooled, ..])
            table.Source.Warn($"rows that differ in {pooled} are pooled; --series-column keeps them apart");

        var measures = Measures(roles);
        var varying = measures.Length > (given ? 0 : 1) ? table.Varying(roles.SampleKey, measures) : measures;
        var count = given ? roles.Counts[0] : FindCount(roles, measures.FirstOrDefault(IsPlainCount) is { } c ? [c] : varying is [] ? measures : varying);
        roles = roles with { Counts = given ? roles.Counts : [count] };

        // All the cases of a day, or the whole population, are not what was sampled.
        var sizes = Array.FindAll(
            measures,
            column => column != count && column.SizeHint >= SizeHint.Likely && (!column.Has(Unsampled) || count.Has(Unsampled))
        );
        var size = roles.Size ?? (given && roles.Values == CellValues.Counts ? null : WideColumns.Single(table, sizes.Except(varying)));
        if (size is null && sizes.Intersect(varying).FirstOrDefault() is { } own && type.Key != "variant" && roles.Options.TypeColumn is null)
            throw table.Bad($"{type} may name the types or, since {own} differs with it, the series; give --type-column or --series-column");
        foreach (var column in measures.Except(varying).Union(sizes).Where(column => size is null && column != count))
            table.Source.Warn($"the column {column} is left out; if it is the sample size, give --size-column");
        return roles with { Size = size, Unused = given ? [] : [.. roles.Unused.Where(column => column != count && column != size)] };

        bool IsPlainCount(Column column) => column.IsCount && roles.Values == CellValues.Counts;

        bool HasManyTypes(Column column) => column.Cells.Zip(type.Cells).Distinct().CountBy(row => row.First).Any(n => n.Value > 1);
    }

    private static Column[] Measures(ColumnRoles roles) =>
        [.. roles.Unused.Where(column => column.IsCount || !(column.IsText || column.IsLabel || column.IsTimePhrase))];

    private static Column FindCount(ColumnRoles roles, Column[] candidates)
    {
        var inShares = roles.Values != CellValues.Counts;
        Predicate<Column>[] signs = [c => c.HintsAtShare == inShares, c => c.SizeHint != SizeHint.Sure, c => c.HintsAtCount];
        return signs.Aggregate(candidates, (left, sign) => Array.FindAll(left, sign) is [_, ..] fewer ? fewer : left) switch
        {
            [{ HintsAtShare: true, HoldsPercentages: false } share] when roles.Options.Values is null && !share.Has("freq frequency") =>
                throw roles.Table.Bad($"the column {share} seems to hold shares or percentages; say what it holds with --values"),
            [var count] => count,
            [var one, var other, ..] => throw roles.Table.Bad(
                $"both {one} and {other} may be the counts of the types in {roles.Type}; pick one with --count-columns, "
                    + $"or give --series-column {roles.Type!.Name} if they are themselves the types"
            ),
            _ => throw roles.Table.Bad($"no column holds the counts of the types in {roles.Type}; pick one with --count-columns"),
        };
    }
}
