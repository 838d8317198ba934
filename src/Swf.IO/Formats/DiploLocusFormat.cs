namespace Swf.IO;

/// <summary>The layout of diplo-locus: a locus a row, with its ID and then the derived count and the size of each sample.</summary>
internal static class DiploLocusFormat
{
    private const string Layout = "a diplo-locus file";

    public static CountTable? Read(Preview file)
    {
        var table = file.Table;
        if (Find(table, "d1") < 0 || Find(table, "n1") < 0 || table.Columns.Any(column => column.IsTime))
            return null;
        Formats.Allow(file.Source, Layout, times: true);
        var samples = Enumerable.Range(1, (table.Names.Count(IsSample) + 1) / 2).Select(i => (Need($"d{i}"), Need($"n{i}"))).ToArray();
        var schedule = new Schedule(file.Source, Layout, samples.Length);
        var description = $"diplo-locus; {schedule.Description}; types derived, ancestral; sizes in n1, n2, ...";
        return new(file.Source, ["derived", "ancestral"], schedule.Axis, Series(table, table.FirstLine, samples, schedule), description);

        int Need(string name) => Find(table, name) is >= 0 and var at ? at : throw table.Bad($"the column {name} of {Layout} is missing");
    }

    private static bool IsSample(string name) => name is ['d' or 'n' or 'D' or 'N', ..] && NumberText.TryDigits(name.AsSpan(1), out _);

    private static int Find(Table table, string name) =>
        Array.FindIndex(table.Names, cell => cell.Equals(name, StringComparison.OrdinalIgnoreCase));

    private static IEnumerable<CountSeries> Series(Table table, long firstLine, (int Derived, int Size)[] samples, Schedule schedule)
    {
        using var rows = table.Open();
        var mark = table.Source.Options.DecimalMark ?? (table.First.Exists(row => row.Cells.Any(cell => cell.Contains(','))) ? '\0' : '.');
        var (cells, counts) = (new CellReader(rows, table.Names, mark), new int[2]);
        var (named, leading) = (Find(table, "ID"), Array.FindIndex(table.Names, IsSample));
        while (rows.Next(firstLine))
        {
            var id = named >= 0 ? rows[named].ToString() : string.Join(':', rows.Keep().Cells.Take(leading));
            foreach (var series in CellReader.IsTotal(id) ? [] : schedule.Series(id is "" or "." ? $"line {rows.Line}" : id, Counts, []))
                yield return series;
        }

        // A fraction is an estimated count, and not a share of the size.
        int[] Counts(int sample)
        {
            var (d, n) = rows.HasWidth(table.Names.Length) ? samples[sample] : throw table.Ragged(rows.Line, rows.Count);
            var size = CellReader.IsMissing(rows[d]) && CellReader.IsMissing(rows[n]) ? 0 : cells.Count(n, rounds: true);
            counts[0] = size == 0 && CellReader.IsMissing(rows[d]) ? 0 : cells.Count(d, rounds: true);
            counts[1] = cells.Rest(size, counts[0], n);
            return counts;
        }
    }
}
