namespace Swf.IO;

/// <summary>The layout of WFABC: the numbers of loci and times, the times, and for each locus a line of sizes and one of counts.</summary>
internal static class WfabcFormat
{
    private const string Layout = "a WFABC file";

    public static CountTable? Read(Preview file)
    {
        if (file.Lines is not [[not (',' or ';'), ..] first, var second, ..] || Preview.Words(first) is not [var a, var b])
            return null;
        if (!NumberText.TryDigits(a, out var loci) || !NumberText.TryDigits(b, out var count) || !BeginsWithNumber(second))
            return null;
        var source = file.Source;
        Formats.Allow(source, Layout);
        using var rows = new RowReader(source, RowReader.Any);
        var (cells, axis, top) = (new CellReader(rows, [], '.'), new TimeAxis(false, source.Options.Ago), rows.Next() ? rows.Line : 0);
        if (!rows.Next() || count == 0 || !rows.HasWidth(count))
            throw rows.Bad($"it has {rows.Count} times, but line {top} of {Layout} promises {count}; a table needs at least 3 columns");
        double[] times = [.. Enumerable.Range(0, count).Select(i => cells.Time(rows[i], i, axis, '.'))];

        // One lost line would swap the sizes and counts of every later locus.
        var (start, lines) = (rows.Line + 1, 0L);
        while (rows.Next())
            lines++;
        if (lines == 0)
            throw source.Bad(start - 1, "no locus follows the times");
        if (lines != 2L * loci)
            throw source.Bad(top, $"it promises {loci} loci, but {lines} lines follow the times; {Layout} has two for each");
        var description = $"WFABC; {axis.Kind} on line {start - 1}; types allele, other";
        return new(source, ["allele", "other"], axis, Series(source, start, times), description);

        static bool BeginsWithNumber(string line) => NumberText.IsNumber(Preview.Words(line)[0]);
    }

    private static IEnumerable<CountSeries> Series(Source source, long start, double[] times)
    {
        using var rows = new RowReader(source, RowReader.Any);
        var cells = new CellReader(rows, [], source.Options.DecimalMark ?? '\0');
        for (var locus = 1; rows.Next(start); locus++)
        {
            var sizeLine = rows.Line;
            yield return new($"{locus}", Samples);
            if (rows.Line == sizeLine)
                rows.Next();
        }

        Sample[] Samples()
        {
            int[] sizes = [.. times.Select((_, i) => Cell(i, mayBeMissing: true))];
            rows.Next();
            int[] counts = [.. sizes.Select((size, i) => Cell(i, mayBeMissing: size == 0))];
            return [.. times.Select((time, i) => new Sample(time, new[] { counts[i], cells.Rest(sizes[i], counts[i], i) }))];
        }

        int Cell(int column, bool mayBeMissing) =>
            column == 0 && !rows.HasWidth(times.Length) ? throw rows.Bad($"it has {rows.Count} values for {times.Length} times")
            : mayBeMissing && CellReader.IsMissing(rows[column]) ? 0
            : cells.Count(column);
    }
}
