namespace Swf.IO;

/// <summary>The layout of diplo-locus: a locus a row, with its ID and then the derived count and the size of each sample.</summary>
internal sealed class DiploLocusReader(Source source, Header header, ReadOptions options)
{
    private const string Layout = "a diplo-locus file";

    public static bool Recognizes(Header header) =>
        Column(header, "d1") >= 0
        && Column(header, "n1") >= 0
        && !Array.Exists(header.Names, name => ColumnNames.RoleOf(name) == Role.Time);

    public CountTable Read()
    {
        options.Allow(source, Layout, times: true);
        var columns = new int[Array.FindAll(header.Names, IsSample).Length];
        for (var i = 0; i < columns.Length + (columns.Length % 2); i++)
        {
            var name = $"{(i % 2 == 0 ? 'd' : 'n')}{(i / 2) + 1}";
            var column = i < columns.Length ? Column(header, name) : -1;
            if (column < 0)
                throw source.Bad(header.Line, $"the column {name} of {Layout} is missing");
            columns[i] = column;
        }

        var schedule = new Schedule(source, Layout, columns.Length / 2, options);
        return new(["derived", "ancestral"], schedule.Axis, true, Series(header.Open(source), columns, schedule));
    }

    private static bool IsSample(string name) => name is ['d' or 'n' or 'D' or 'N', ..] && NumberText.TryDigits(name.AsSpan(1), out _);

    private static int Column(Header header, string name) =>
        Array.FindIndex(header.Names, cell => cell.Equals(name, StringComparison.OrdinalIgnoreCase));

    private IEnumerable<CountSeries> Series(Rows rows, int[] columns, Schedule schedule)
    {
        var (cells, counts) = (new Cells(rows, header.Names, options.DecimalMark), new int[2]);
        var (named, leading) = (Column(header, "ID"), Array.FindIndex(header.Names, IsSample));
        Func<int, int[]> read = Counts;
        while (rows.Next())
        {
            var id = named >= 0 ? rows[named].ToString() : string.Join(':', rows.ToArray(), 0, Math.Min(leading, rows.Count));
            for (var replicate = 0; replicate < schedule.Replicates && !TableRows.IsTotal(id); replicate++)
                yield return schedule.Series(id is "" or "." ? $"line {rows.Line}" : id, replicate, read);
        }

        int[] Counts(int sample)
        {
            if (!rows.HasWidth(header.Names.Length))
                throw header.Ragged(rows);
            var (d, n) = (columns[2 * sample], columns[(2 * sample) + 1]);
            var size = Cells.IsMissing(rows[d]) && Cells.IsMissing(rows[n]) ? 0 : cells.Count(n);
            counts[0] = size == 0 && Cells.IsMissing(rows[d]) ? 0 : cells.Count(d);
            counts[1] = cells.Rest(size, counts[0], n);
            return counts;
        }
    }
}
