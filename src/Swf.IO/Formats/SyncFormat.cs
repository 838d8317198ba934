namespace Swf.IO;

/// <summary>The layout of PoPoolation2: chromosome, position, reference base, and then A:T:C:G:N:del for each sample.</summary>
internal static class SyncFormat
{
    private const string Layout = "a sync file";
    private const int Leading = 3,
        Fields = 6;
    private static readonly string[] Bases = ["A", "T", "C", "G"];

    public static CountTable? Read(Preview file)
    {
        if (!file.Lines.Exists(line => line.Contains(':') && IsSite(Preview.Words(line))))
            return null;
        var (source, all) = (file.Source, file.Source.Options.AllBases);
        Formats.Allow(source, Layout, times: true, bases: true);

        // Above the first site there may be a title, and a header that is perhaps a comment.
        using var rows = new RowReader(source, RowReader.Any);
        Row? header = null;
        while (rows.Next() && (rows.Count <= Leading || !NumberText.IsNumber(rows[1])) && !IsSample(rows[Leading].ToString()))
            header = rows.Keep();
        var site = rows.Keep() is { Width: > Leading } first ? first : throw source.Empty();
        header = header?.Width == site.Width ? header : HeaderSearch.Uncomment(source, RowReader.Any, rows.LastComment);
        var labels = header?.Width == site.Width ? TimeLabel.OfAll(header.Cells[Leading..site.Width]) : null;
        var schedule = new Schedule(source, Layout, site.Width - Leading, labels);

        // The exact method's cost grows as the depth to the power of the number of types, so two is the default.
        var description = $"sync; {schedule.Description}; types {(all ? "A, T, C, G" : "major, minor (each site's two commonest bases)")}";
        var series = Series(source, labels is null ? 0 : header!.Line, site.Line, schedule);
        return new(source, all ? [.. Bases] : ["major", "minor"], schedule.Axis, series, description) { TypesAreRanked = !all };
    }

    private static bool IsSite(string[] words) => words.Length > Leading && NumberText.IsNumber(words[1]) && words[Leading..].Any(IsSample);

    private static bool IsSample(string cell) => cell.AsSpan().Count(':') == Fields - 1;

    private static IEnumerable<CountSeries> Series(Source source, long headerLine, long firstLine, Schedule schedule)
    {
        using var rows = new RowReader(source, RowReader.Any) { DoubtsComments = true, HeaderLine = headerLine };
        var (cells, fields, sound) = (new CellReader(rows, [], '.'), new int[schedule.Samples * Fields], new bool[schedule.Samples]);
        var (all, totals, width, reads, used) = (source.Options.AllBases, new long[Fields], Leading + schedule.Samples, 0L, 0L);
        while (rows.Next(firstLine))
        {
            Array.Clear(totals);
            for (var sample = 0; sample < sound.Length; sample++)
            {
                sound[sample] = rows.HasWidth(width) && TryRead(rows[Leading + sample], fields.AsSpan(sample * Fields, Fields));
                for (var i = 0; i < Fields && sound[sample]; i++)
                    totals[i] += fields[(sample * Fields) + i];
            }

            // Over all samples of the site, so that its replicates agree on which base is which.
            var reference = rows[2] is [var letter] ? "ATCG".IndexOf(char.ToUpperInvariant(letter)) : -1;
            var major = Commonest(totals, reference, except: -1);
            int[] kept = all ? [0, 1, 2, 3] : [major, Commonest(totals, reference, except: major)];
            (reads, used) = (reads + totals.Sum(), used + kept.Sum(i => totals[i]));
            string[] alleles = all ? [] : [Bases[major], Bases[kept[1]]];
            var site = (Chromosome: rows[0].ToString(), NumberText.Position(rows[1]));
            foreach (var series in schedule.Series($"{site.Chromosome}:{rows[1]}", sample => Counts(sample, kept), alleles, site))
                yield return series;
        }

        var rare = all ? "" : " or not among the two commonest bases of their site; --bases all keeps all four";
        if (used < reads)
            source.Warn($"{reads - used} of {reads} reads were left out, being N or deletions{rare}");

        int[] Counts(int sample, int[] kept) =>
            sound[sample] ? Array.ConvertAll(kept, i => fields[(sample * Fields) + i])
            : !rows.HasWidth(width) ? throw rows.Bad($"it has {rows.Count} columns, but the first site has {width}")
            : throw cells.Bad(Leading + sample, $"'{CellReader.Show(rows[Leading + sample])}' is not six counts, A:T:C:G:N:del");
    }

    private static bool TryRead(ReadOnlySpan<char> cell, Span<int> counts)
    {
        counts.Clear();
        if (cell is "-" or ".:.:.:.:.:." or "-:-:-:-:-:-" || CellReader.IsMissing(cell))
            return true;
        var i = 0;
        foreach (var field in cell.Split(':'))
        {
            if (i == Fields || !NumberText.TryDigits(cell[field], out counts[i++]))
                return false;
        }

        return i == Fields;
    }

    // A tie goes to the reference base, and then to the earlier one.
    private static int Commonest(long[] totals, int reference, int except)
    {
        var best = -1;
        for (var i = 0; i < Bases.Length; i++)
            best = i != except && (best < 0 || totals[i] > totals[best] || (totals[i] == totals[best] && i == reference)) ? i : best;
        return best;
    }
}
