namespace Swf.Cli.Input;

/// <summary>What the user says about a file. Whatever is null or zero is found from the file itself.</summary>
internal sealed class ReadOptions
{
    public bool Ago { get; init; }

    public string? Sheet { get; init; }

    public char Delimiter { get; init; }

    public char DecimalMark { get; init; }

    public DateOrder DateOrder { get; init; }

    public string? TimeColumn { get; init; }

    public string? CountColumns { get; init; }

    public string? SizeColumn { get; init; }

    public string? SeriesColumns { get; init; }

    public string? TypeColumn { get; init; }

    public string? Times { get; init; }

    public string? Replicates { get; init; }

    public string? Bases { get; init; }

    /// <summary>Refuses the options that a layout has no use for: whoever gave one expects the file to be read in another way.</summary>
    public void Allow(Source source, string layout, bool columns = false, bool times = false, bool bases = false)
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
