namespace Swf.IO;

/// <summary>The layouts that Swf reads. A new one is a file in this folder and a line in <see cref="All"/>.</summary>
internal static class Formats
{
    /// <summary>Each gives null for a file that is not its own. The most particular come first, and the last takes any table.</summary>
    private static readonly Func<Preview, CountTable?>[] All =
    [
        VcfFormat.Read,
        SyncFormat.Read,
        WfabcFormat.Read,
        DiploLocusFormat.Read,
        TransposedFormat.Read,
        file => TableFormat.Read(file.Table),
    ];

    public static CountTable Read(Source source)
    {
        var file = new Preview(source);
        return All.Select(read => read(file)).OfType<CountTable>().First();
    }

    /// <summary>Refuses the options that a layout has no use for: whoever gave one expects the file to be read in another way.</summary>
    public static void Allow(Source source, string layout, bool columns = false, bool times = false, bool bases = false, bool calls = false)
    {
        var options = source.Options;
        (string Name, bool IsRefused)[] all =
        [
            ("--time-column", !columns && !calls && options.TimeColumns.Count > 0),
            ("--count-columns", !columns && options.CountColumns.Count > 0),
            ("--size-column", !columns && options.SizeColumn is not null),
            ("--series-column", !columns && options.SeriesColumns.Count > 0),
            ("--type-column", !columns && options.TypeColumn is not null),
            ("--values", !columns && options.Values is CellValues.Percent or CellValues.Shares),
            ("--missing", !columns && options.MissingIsZero),
            ("--transpose", !columns && options.Transpose),
            ("--times", !times && options.Times.Count > 0),
            ("--replicates", !times && options.Replicates.Count > 0),
            ("--bases", !bases && options.AllBases),
            ("--samples", !calls && options.SamplesFile is not null),
            ("--keep-filtered", !calls && options.KeepFiltered),
            ("--pseudohaploid", !calls && options.Pseudohaploid),
            ("--date-sd-column", !calls && options.DateSdColumn is not null),
            ("--date-draws", !calls && options.DateDraws is not null),
        ];
        if (Array.Find(all, option => option.IsRefused).Name is { } name)
            throw new SwfArgumentException($"{name} does not apply to {source.Name}, which is {layout}");
    }
}

/// <summary>The start of a file, by which a format knows its own.</summary>
internal sealed record Preview(Source Source)
{
    /// <summary>The first lines that are neither empty nor comments.</summary>
    public List<string> Lines => field ??= [.. LineReader.Significant(Source).Take(Table.Lookahead)];

    /// <summary>The file as a table. This fails if it is none, so formats that are not tables come before those that ask.</summary>
    public Table Table => field ??= HeaderSearch.Find(Source, Lines);

    public static string[] Words(string line) => line.Split([' ', '\t', ',', ';'], StringSplitOptions.RemoveEmptyEntries);
}
