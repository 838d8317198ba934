namespace Swf.IO;

/// <summary>The layout of WFABC: the numbers of loci and times, the times, and for each locus a line of sizes and a line of counts.</summary>
internal sealed class WfabcReader(Source source, ReadOptions options)
{
    private const string Layout = "a WFABC file";

    public static bool Recognizes(List<string> opening) =>
        opening.Count > 1
        && char.IsAsciiDigit(opening[0].AsSpan().TrimStart()[0])
        && Words(opening[0]) is [var loci, var times]
        && NumberText.TryDigits(loci, out _)
        && NumberText.TryDigits(times, out _)
        && NumberText.IsNumber(Words(opening[1])[0]);

    public CountTable Read()
    {
        options.Allow(source, Layout);
        var rows = new Rows(source, Rows.Any);
        var (cells, axis) = (new Cells(rows, [], '.'), new TimeAxis(false, options.Ago));
        rows.Next();
        var (loci, count, top) = (cells.Count(0), cells.Count(1), rows.Line);
        if (!rows.Next() || count == 0 || !rows.HasWidth(count))
            throw rows.Bad(
                $"it has {rows.Count} times, but line {top} of {Layout} promises {count}; a table needs a header, as in 'time,a,b'"
            );
        var times = new double[count];
        for (var i = 0; i < count; i++)
            times[i] = cells.Time(i, axis, '.');

        // One lost line would swap the sizes and counts of every later locus.
        var (start, lines) = (rows.Line + 1, 0L);
        while (rows.Next())
            lines++;
        if (lines == 0)
            throw source.Bad(start - 1, "no locus follows the times");
        if (lines != 2L * loci)
            throw source.Bad(top, $"it promises {loci} loci, but {lines} lines follow the times; {Layout} has two for each");
        return new(["allele", "other"], axis, true, Series(start, times));
    }

    private static string[] Words(string line) => line.Split([' ', '\t', ',', ';'], StringSplitOptions.RemoveEmptyEntries);

    private IEnumerable<CountSeries> Series(long start, double[] times)
    {
        var rows = new Rows(source, Rows.Any);
        var (cells, sizes, counts) = (new Cells(rows, [], options.DecimalMark), new int[times.Length], new int[2]);
        rows.SkipTo(start);
        for (var locus = 1; rows.Next(); locus++)
            yield return Locus($"{locus}");

        CountSeries Locus(string id)
        {
            var (samples, sizeLine) = (new List<Sample>(times.Length), rows.Line);
            try
            {
                for (var i = 0; i < times.Length; i++)
                    sizes[i] = Cell(i, mayBeMissing: true);
                rows.Next();
                for (var i = 0; i < times.Length; i++)
                {
                    counts[0] = Cell(i, mayBeMissing: sizes[i] == 0);
                    counts[1] = cells.Rest(sizes[i], counts[0], i);
                    samples.Add(new(times[i], counts));
                }

                return new(id, samples);
            }
            catch (Exception problem) when (CountSeries.IsFault(problem))
            {
                if (rows.Line == sizeLine)
                    rows.Next();
                return new(id, [], problem);
            }
        }

        int Cell(int column, bool mayBeMissing) =>
            column == 0 && !rows.HasWidth(times.Length) ? throw rows.Bad($"it has {rows.Count} values for {times.Length} times")
            : mayBeMissing && Cells.IsMissing(rows[column]) ? 0
            : cells.Count(column);
    }
}
