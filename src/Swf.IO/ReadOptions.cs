namespace Swf.IO;

/// <summary>What the user says about a file. Whatever is null or zero is found from the file itself.</summary>
public sealed record ReadOptions
{
    /// <summary>Times count backwards, as in years before present.</summary>
    public bool Ago { get; init; }

    /// <summary>The sheet of a workbook.</summary>
    public string? Sheet { get; init; }

    /// <summary>What separates cells; a space stands for any run of white space.</summary>
    public char Delimiter { get; init; }

    /// <summary>A point or a comma; the other groups thousands.</summary>
    public char DecimalMark { get; init; }

    /// <summary>Whether the day or the month comes first.</summary>
    public DateOrder DateOrder { get; init; }

    /// <summary>The column of times, by name or by number from 1.</summary>
    public string? TimeColumn { get; init; }

    /// <summary>The columns of counts, with commas between.</summary>
    public string? CountColumns { get; init; }

    /// <summary>The column of sample sizes.</summary>
    public string? SizeColumn { get; init; }

    /// <summary>The columns that name the series, with commas between.</summary>
    public string? SeriesColumns { get; init; }

    /// <summary>The column that names the type, in a long table.</summary>
    public string? TypeColumn { get; init; }

    /// <summary>The time of each sample, with commas between, for a layout that holds none.</summary>
    public string? Times { get; init; }

    /// <summary>The replicate of each sample, likewise.</summary>
    public string? Replicates { get; init; }

    /// <summary>"all" keeps the four bases of a sync site, and "two" its commonest.</summary>
    public string? Bases { get; init; }

    /// <summary>Told of each doubt about the reading, once.</summary>
    public Action<string>? Warn { get; init; }

    /// <summary>Refuses the options that a layout has no use for: whoever gave one expects the file to be read in another way.</summary>
    internal void Allow(Source source, string layout, bool columns = false, bool times = false, bool bases = false)
    {
        Check(columns, TimeColumn, "--time-column");
        Check(columns, CountColumns, "--count-columns");
        Check(columns, SizeColumn, "--size-column");
        Check(columns, SeriesColumns, "--series-column");
        Check(columns, TypeColumn, "--type-column");
        Check(times, Times, "--times");
        Check(times, Replicates, "--replicates");
        Check(bases, Bases, "--bases");

        void Check(bool allowed, string? value, string option)
        {
            if (!allowed && value is not null)
                throw new SwfArgumentException($"{option} does not apply to {source.Name}, which is {layout}");
        }
    }
}
