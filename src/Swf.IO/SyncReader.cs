namespace Swf.IO;

/// <summary>The layout of PoPoolation2: chromosome, position, reference base, and then A:T:C:G:N:del for each sample.</summary>
internal sealed class SyncReader(Source source, ReadOptions options)
{
    private const string Layout = "a sync file",
        Bases = "ATCG";
    private const int Leading = 3,
        Fields = 6;

    private long dropped,
        reads;

    // The exact method's cost grows as the depth to the power of the number of types, so two is the default.
    private bool KeepsAll => options.Bases == "all";

    public static bool Recognizes(List<string> opening) =>
        opening.Exists(line =>
            line.Contains(':')
            && Words(line) is { Length: > Leading } words
            && NumberText.IsNumber(words[1])
            && words[Leading].AsSpan().Count(':') == Fields - 1
        );

    public CountTable Read()
    {
        options.Allow(source, Layout, times: true, bases: true);
        var rows = new Rows(source, Rows.Any);

        // Above the first site there may be a title or a header.
        var found = rows.Next();
        while (found && (rows.Count <= Leading || !NumberText.IsNumber(rows[1])) && rows[Leading].Count(':') < Fields - 1)
            found = rows.Next();
        var width = found ? new Record(0, rows.ToArray(), false).Width : 0;
        var schedule = new Schedule(source, Layout, width > Leading ? width - Leading : throw source.Empty(), options);
        return new(KeepsAll ? ["A", "T", "C", "G"] : ["major", "minor"], schedule.Axis, true, Series(rows, schedule));
    }

    private static string[] Words(string line) => line.Split([' ', '\t', ',', ';'], Leading + 2, StringSplitOptions.RemoveEmptyEntries);

    private static void ReadSample(Rows rows, Cells cells, int column, Span<int> fields)
    {
        var cell = rows[column];
        fields.Clear();
        if (cell is ".:.:.:.:.:." || Cells.IsMissing(cell))
            return;
        var rest = cell;
        for (var i = 0; i < Fields; i++)
        {
            var colon = rest.IndexOf(':');
            if (colon < 0 != (i == Fields - 1) || !NumberText.TryDigits(colon < 0 ? rest : rest[..colon], out fields[i]))
                throw cells.Bad(column, $"'{Cells.Show(cell)}' is not six counts, A:T:C:G:N:del");
            rest = rest[(colon + 1)..];
        }
    }

    // A tie goes to the reference base, and then to the earlier one.
    private static int Commonest(long[] totals, int reference, int except)
    {
        var best = -1;
        for (var i = 0; i < Bases.Length; i++)
            best = i != except && (best < 0 || totals[i] > totals[best] || (totals[i] == totals[best] && i == reference)) ? i : best;
        return best;
    }

    private IEnumerable<CountSeries> Series(Rows rows, Schedule schedule)
    {
        var (cells, fields, faults) = (new Cells(rows, [], '.'), new int[schedule.Samples * Fields], new Exception?[schedule.Samples]);
        int[] kept = KeepsAll ? [0, 1, 2, 3] : [0, 1];
        var (counts, totals) = (new int[kept.Length], new long[Fields]);
        Func<int, int[]> read = Counts;
        do
        {
            ReadSite(rows, cells, fields, faults, totals);
            Choose(rows[2], totals, kept);
            var site = string.Concat(rows[0], ":", rows[1]);
            for (var replicate = 0; replicate < schedule.Replicates; replicate++)
                yield return schedule.Series(site, replicate, read);
        } while (rows.Next());

        if (dropped > 0)
        {
            source.Warn(
                $"{dropped} of {reads} reads were left out, being N or deletions"
                    + (KeepsAll ? "" : " or not among the two commonest bases of their site; --bases all keeps all four")
            );
        }

        int[] Counts(int sample)
        {
            for (var i = 0; i < kept.Length; i++)
                counts[i] = fields[(sample * Fields) + kept[i]];
            return faults[sample] is { } fault ? throw fault : counts;
        }
    }

    private static void ReadSite(Rows rows, Cells cells, int[] fields, Exception?[] faults, long[] totals)
    {
        Array.Clear(totals);
        var ragged = rows.HasWidth(Leading + faults.Length)
            ? null
            : rows.Bad($"it has {rows.Count} columns, but the first site has {Leading + faults.Length}");
        Array.Fill(faults, ragged);
        for (var sample = 0; ragged is null && sample < faults.Length; sample++)
        {
            try
            {
                ReadSample(rows, cells, Leading + sample, fields.AsSpan(sample * Fields, Fields));
                for (var i = 0; i < Fields; i++)
                    totals[i] += fields[(sample * Fields) + i];
            }
            catch (SwfArgumentException problem)
            {
                faults[sample] = problem;
            }
        }
    }

    // Over all samples of the site, so that its replicates agree on which base is which.
    private void Choose(ReadOnlySpan<char> referenceBase, long[] totals, int[] kept)
    {
        if (!KeepsAll)
        {
            var reference = referenceBase is [var letter] ? Bases.IndexOf(char.ToUpperInvariant(letter)) : -1;
            kept[0] = Commonest(totals, reference, except: -1);
            kept[1] = Commonest(totals, reference, except: kept[0]);
        }

        foreach (var total in totals)
            (reads, dropped) = (reads + total, dropped + total);
        foreach (var index in kept)
            dropped -= totals[index];
    }
}
