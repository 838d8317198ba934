namespace Swf.Cli.Input;

/// <summary>The contents of an input file. Named series are read as they are asked for, so enumerate them once.</summary>
internal sealed record CountTable(string[] Types, TimeAxis Axis, bool HasNamedSeries, IEnumerable<CountSeries> Series)
{
    public static CountTable Read(string path, Terminal terminal, ReadOptions options)
    {
        var source = Source.Open(path, terminal, options.Sheet);
        try
        {
            var table = Recognize(source, options);
            if (table.HasNamedSeries)
                return table with { Series = Closing(table.Series, source) };
            source.Dispose();
            return table;
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }

    private static CountTable Recognize(Source source, ReadOptions options)
    {
        var opening = Lines.First(source, Header.Lookahead);
        if (SyncReader.Recognizes(opening))
            return new SyncReader(source, options).Read();
        if (WfabcReader.Recognizes(opening))
            return new WfabcReader(source, options).Read();
        var header = Header.Find(source, opening, options);
        return DiploLocusReader.Recognizes(header)
            ? new DiploLocusReader(source, header, options).Read()
            : new TableReader(source, header, options).Read();
    }

    private static IEnumerable<CountSeries> Closing(IEnumerable<CountSeries> all, Source source)
    {
        using (source)
        {
            foreach (var series in all)
                yield return series;
        }
    }
}
