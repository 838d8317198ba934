using System.CommandLine;
using Swf.Cli.Output;
using Swf.Cli.Scanning;
using Swf.Reports;
using static System.FormattableString;
using static Swf.Cli.Commands.Arguments;

namespace Swf.Cli.Commands;

/// <summary>scan and gather: a test of each locus for selection, and the q-values of all.</summary>
internal sealed class ScanCommands(Terminal terminal)
{
    private const int MostFitted = 2000;

    // The greatest |S × time scale| that a scan tries, and the model time over which drift leaves nothing of the start.
    private const double Limit = 1000,
        Forgetting = 4;

    private readonly SeriesOptions data = new(terminal);
    private readonly OutputOptions output = new(terminal);
    private readonly Option<string> level = Option("--level", "P", "The level of each profile interval. [default: 0.95]");
    private readonly Argument<string[]> parts = new("FILE")
    {
        Description = "The CSV of each scan, in order. '-' is standard input.",
        Arity = ArgumentArity.OneOrMore,
    };

    public Command[] All =>
        [
            Define("scan", "Test each locus for selection: S with its interval, p and q.", [level, .. data.ToScan, .. output.All], Scan),
            Define("gather", "Join scans of shards or chromosomes, with the q-values of the whole.", [parts, .. output.All], Gather),
        ];

    /// <summary>A neutral fit to series from all over the file, so that memory stays flat and every shard has the same.</summary>
    private static FitResult Fit(IEnumerable<Site> sites, FitOptions start)
    {
        var called = sites.SelectMany(site => site.Readable).Where(samples => samples.Any(sample => sample.Counts.Sum() > 0));
        var step = ((called.Count() - 1) / MostFitted) + 1;
        return new Fitter(called.Where((_, i) => i % step == 0)).Fit(start with { Intervals = false });
    }

    private static IEnumerable<string> OfDefaultScale(Site site, SwfModel model) =>
        from samples in site.Readable.Take(1)
        let span = samples.Max(sample => sample.Time) - (model.Origin ?? samples.Min(sample => sample.Time))
        where span > Forgetting
        select Invariant($"at the default time scale of 1 the samples span {span:G6} units of model time, over which drift forgets the ")
            + "start. Give --time-scale, which is 2N generations in the file's units, or fit it (--fit)";

    private int Scan(ParseResult parsed)
    {
        var confidence = parsed.Level(level);
        var (opened, shard) = data.OpenLoci(parsed);
        using var batch = opened;
        using var spool = new RowSpool();
        var (table, sites, warnings) = (batch.Table, Site.Of(batch.Series), new List<string>());
        void Warn(string[] more)
        {
            warnings.AddRange(more);
            batch.Tell(more, random: false);
        }

        // A model that a scan cannot serve is refused before any fit.
        var scanner = new Scanner(batch.Model, confidence, batch.Start.Inference);
        ModelSource source = data.Fits(parsed) ? new ModelSource.Fitted(Fit(sites, batch.Start)) : new ModelSource.Given(batch.Model);
        var model = source.Shared!;
        scanner = source.Fitting is null ? scanner : new(model, confidence, batch.Start.Inference);
        batch.Tell([], source.Cautions.IsRandom || data.DrawsDates(parsed));
        Warn([.. source.Cautions.Few]);

        var (isScaled, atLimit, firstAtLimit) = (source.Fitting is not null || batch.Start.TimeScale is not null, 0, "");
        (ScanRow Row, bool IsFiltered, Locus Locus) Begin(Site site)
        {
            if (!isScaled && (isScaled = site.Readable.Any()))
                Warn([.. OfDefaultScale(site, model)]);
            return (site.Row, site.IsFiltered, site.Locus);
        }

        foreach (var ((row, isFiltered, _), found) in scanner.Scan(sites.Take(shard).Select(Begin), one => one.Locus))
        {
            spool.Add(row.With(found, isFiltered, found.PValue, double.NaN));
            batch.Count(spool.PValues.Count);
            if (found is { Status: LocusStatus.Invalid or LocusStatus.BeyondLimit, Reason: { } why })
                batch.Fail(found.Status == LocusStatus.Invalid ? new SwfArgumentException(why) : new SwfLimitException(why), $"series {row.Id}: ");
            if (Math.Abs(found.Selection * model.TimeScale) >= 0.9999 * Limit && atLimit++ == 0)
                firstAtLimit = row.Id;
        }

        batch.Dispose();
        if (atLimit > 0)
        {
            Warn([
                Invariant($"{atLimit} of the estimates, first that of {firstAtLimit}, rest on the limit |S × time scale| = {Limit}. ")
                    + "Their likelihood still rises there, so read the finite end of the interval instead",
            ]);
        }

        if (parsed.GetValue(data.Shard) is not null)
            Warn(["q and the inflation are those of this shard alone; 'swf gather' gives those of the whole from the shards' CSV"]);
        Field[] fields =
        [
            new("types", table.Types),
            new("parameters", FitJson.Of(model, table.Axis)),
            new("fit", source is ModelSource.Fitted shared ? FitJson.Of(shared.Fit, table.Axis) : null),
            new("level", confidence),
            new("seed", batch.Seed),
        ];
        string[] notes = source.Fitting is { } fitting ? [$"{Text.Brief(model)}; {fitting}; the tests take the parameters as known"] : [];
        string[] title =
        [
            $"S is the advantage of {table.Types[0]} for each copy and unit of time, with its {Text.Percent(confidence)} interval",
            .. notes is [] ? [Text.Brief(model)] : Array.Empty<string>(),
            batch.Reading,
        ];
        Write(parsed, spool, fields, [.. warnings], notes, title);
        return batch.ExitCode;
    }

    private int Gather(ParseResult parsed)
    {
        using var spool = new RowSpool();
        foreach (var path in parsed.GetRequiredValue(parts))
        {
            foreach (var row in path == "-" ? SavedScan.Read(terminal.Input(), "standard input") : SavedScan.Read(File.OpenRead(path), path))
                spool.Add(row);
        }

        return Write(parsed, spool, [], [], [], []);
    }

    /// <summary>The warnings have been told. The notes are told in any format, and the title only above a table.</summary>
    private int Write(ParseResult parsed, RowSpool spool, Field[] fields, string[] warnings, string[] notes, string[] title)
    {
        var summary = new ScanSummary(spool.PValues);
        foreach (var note in output.IsTable(parsed) ? [] : notes.Append(summary.Line))
            terminal.Say(note);
        foreach (var warning in summary.Warnings)
            terminal.Warn(warning);
        var listing = new ScanListing(spool, summary, fields, [.. warnings, .. summary.Warnings]);
        return output.Write(parsed, listing, [summary.Line, .. notes, .. title]);
    }
}
