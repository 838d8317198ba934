namespace Swf.IO;

/// <summary>The contents of a file of counts, in any layout that Swf recognises.</summary>
public sealed class CountTable
{
    internal CountTable(IReadOnlyList<string> types, TimeAxis axis, bool hasNamedSeries, IEnumerable<CountSeries> series) =>
        (Types, Axis, HasNamedSeries, Series) = (types, axis, hasNamedSeries, series);

    /// <summary>The names of the types, in the order of each sample's counts.</summary>
    public IReadOnlyList<string> Types { get; }

    /// <summary>Whether the counts themselves decide which type is which, as with major and minor alleles. The types must then share one θ.</summary>
    public bool TypesAreRanked { get; internal init; }

    /// <summary>How the file writes its times.</summary>
    public TimeAxis Axis { get; }

    /// <summary>Whether the file names its series, and so may hold many.</summary>
    public bool HasNamedSeries { get; }

    /// <summary>The series, in the file's order. Named ones are read as they are asked for, so enumerate them once.</summary>
    public IEnumerable<CountSeries> Series { get; }

    /// <summary>One line that says how the file was read: its layout, times, types and sizes.</summary>
    public string Description { get; internal init; } = "";

    /// <summary>Reads a file.</summary>
    /// <exception cref="SwfArgumentException">The file is at fault, or can be read in two ways; the message says which option settles it.</exception>
    public static CountTable Read(string path, ReadOptions? options = null) => Read(Source.Open(path, options ??= new()), options);

    /// <summary>Reads a stream to its end, as the command line does its standard input.</summary>
    public static CountTable Read(Stream stream, ReadOptions? options = null) => Read(Source.Open(stream, options ??= new()), options);

    private static CountTable Read(Source source, ReadOptions options)
    {
        try
        {
            var table = Recognize(source, options);
            if (table.HasNamedSeries)
                return new(table.Types, table.Axis, true, Closing(table.Series, source));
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
