namespace Swf.IO;

/// <summary>Gathers the rows of one series of a table. The first bad row ends it.</summary>
internal abstract class SeriesBuilder(TableLayout layout, string id)
{
    private Exception? fault;

    protected TableLayout Layout => layout;

    public void Add(TableRows table, Cells cells)
    {
        if (fault is not null)
            return;
        try
        {
            if (table.IsRagged)
                throw layout.Header.Ragged(table.Row);
            Read(table.Row, cells);
        }
        catch (Exception problem) when (CountSeries.IsFault(problem))
        {
            fault = problem;
        }
    }

    public CountSeries Build()
    {
        try
        {
            return fault is not null ? new(id, [], fault)
                : Samples() is { Count: > 0 } samples ? new(id, samples)
                : new(
                    id,
                    [],
                    new SwfArgumentException($"{layout.Source.Name}: the series holds no samples, since all its counts are missing")
                );
        }
        catch (Exception problem) when (CountSeries.IsFault(problem))
        {
            return new(id, [], problem);
        }
    }

    protected abstract void Read(Rows row, Cells cells);

    protected abstract List<Sample> Samples();

    protected SwfArgumentException Unpooled(long line) =>
        layout.Source.Bad(
            line,
            $"this time occurs twice, and the column '{layout.Header.Names[layout.Columns.Ignored]}' may tell the rows apart; "
                + "split them with --series-column, or pool them by giving --count-columns"
        );
}

/// <summary>What is known about a table before its series are read.</summary>
internal sealed record TableLayout(Source Source, Header Header, Columns Columns, string[] Types, TimeAxis Axis, char TimeMark)
{
    public SamplePool Samples { get; } = new();
}
