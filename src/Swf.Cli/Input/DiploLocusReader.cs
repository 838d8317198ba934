namespace Swf.Cli.Input;

/// <summary>The layout of diplo-locus: a locus a row, with its ID and then the derived count and the size of each sample.</summary>
internal sealed class DiploLocusReader(Source source, Header header, ReadOptions options)
{
    private const string Layout = "a diplo-locus file";

    private readonly int first = FirstCount(header);

    public static bool Recognizes(Header header) =>
        FirstCount(header) is > 0 and var first && first + 1 < header.Names.Length && Is(header.Names[first + 1], "n1")
        && !Array.Exists(header.Names, name => ColumnNames.RoleOf(name) == Role.Time);

    public CountTable Read()
    {
        options.Allow(source, Layout, times: true);
        var samples = (header.Names.Length - first + 1) / 2;
        for (var i = 0; i < 2 * samples; i++)
        {
            var expected = $"{(i % 2 == 0 ? 'd' : 'n')}{(i / 2) + 1}";
            if (first + i == header.Names.Length || !Is(header.Names[first + i], expected))
                throw source.Bad(header.Line, $"column {first + i + 1} of {Layout} must be named {expected}");
        }

        var schedule = new Schedule(source, Layout, samples, options);
        return new(["derived", "ancestral"], schedule.Axis, true, Series(header.Open(source), schedule));
    }

    private static bool Is(string name, string expected) => name.Equals(expected, StringComparison.OrdinalIgnoreCase);

    private static int FirstCount(Header header) => Array.FindIndex(header.Names, name => Is(name, "d1"));

    private IEnumerable<CountSeries> Series(Rows rows, Schedule schedule)
    {
        var (cells, counts) = (new Cells(rows, header.Names, options.DecimalMark), new int[2]);
        var named = Array.FindIndex(header.Names, name => Is(name, "ID"));
        Func<int, int[]> read = Counts;
        while (rows.Next())
        {
            var id = named >= 0 ? rows[named].ToString() : string.Join(':', rows.ToArray(), 0, Math.Min(first, rows.Count));
            for (var replicate = 0; replicate < schedule.Replicates; replicate++)
                yield return schedule.Series(id is "" or "." ? $"line {rows.Line}" : id, replicate, read);
        }

        int[] Counts(int sample)
        {
            if (!rows.HasWidth(header.Names.Length))
                throw header.Ragged(rows);
            var column = first + (2 * sample);
            var size = Cells.IsMissing(rows[column]) && Cells.IsMissing(rows[column + 1]) ? 0 : cells.Count(column + 1);
            counts[0] = size == 0 && Cells.IsMissing(rows[column]) ? 0 : cells.Count(column);
            counts[1] = cells.Rest(size, counts[0], column + 1);
            return counts;
        }
    }
}
