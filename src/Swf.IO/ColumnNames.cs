namespace Swf.IO;

internal enum Role
{
    None,
    Time,
    Series,
    Location,
    Variant,
    Count,
    Size,

    /// <summary>Perhaps a sample size, and perhaps a type, as in "y,n".</summary>
    N,

    /// <summary>Numbers that are rarely the counts of a type.</summary>
    Label,
    Share,
}

/// <summary>What the name of a column suggests.</summary>
internal static class ColumnNames
{
    public static Role RoleOf(string name)
    {
        if (name.Contains('%'))
            return Role.Share;

        // A unit may follow, as in "Age (years BP)".
        var unit = name.AsSpan().IndexOfAny('(', '[');
        return (unit > 0 ? name[..unit] : name).ToLowerInvariant().Replace(" ", "").Replace("_", "").Replace(".", "") switch
        {
            "time"
            or "date"
            or "year"
            or "generation"
            or "day"
            or "age"
            or "week"
            or "month"
            or "gen"
            or "timepoint"
            or "datetime"
            or "times"
            or "dates"
            or "years"
            or "generations"
            or "days"
            or "weeks"
            or "months" => Role.Time,
            "series" => Role.Series,
            "location" => Role.Location,
            "variant" => Role.Variant,
            "sequences" or "count" or "counts" => Role.Count,
            "total" or "size" or "samplesize" or "depth" or "coverage" => Role.Size,
            "n" or "sum" => Role.N,
            "id"
            or "index"
            or "row"
            or "sample"
            or "sampleid"
            or "replicate"
            or "rep"
            or "locus"
            or "site"
            or "population"
            or "pop"
            or "chr"
            or "chrom"
            or "chromosome"
            or "pos"
            or "position" => Role.Label,
            "percent" or "percentage" or "pct" or "share" or "proportion" or "freq" or "frequency" => Role.Share,
            _ => Role.None,
        };
    }

    /// <summary>No name, or the one that pandas or R gives such a column on reading it back.</summary>
    public static bool IsUnnamed(string name) => name is "" or "...1" || name.StartsWith("Unnamed: ", StringComparison.Ordinal);
}
