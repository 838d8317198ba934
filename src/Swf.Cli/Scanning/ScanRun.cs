using Swf.Cli.Commands;
using Swf.Cli.Output;
using Swf.Reports;

namespace Swf.Cli.Scanning;

/// <summary>How a scan was made, for those who read its results.</summary>
/// <param name="Fields">For JSON.</param>
/// <param name="Notes">What must be told in any format.</param>
/// <param name="Title">What else stands above a table or on a page.</param>
/// <param name="Warnings">Those that have been told already.</param>
internal sealed record Making(Field[] Fields, string[] Notes, string[] Title, string[] Warnings)
{
    public static Making Unknown { get; } = new([], [], [], []);
}

/// <summary>One scan of a file: any fit, any calibration, and the tests. The first two see the whole file, so shards agree.</summary>
internal sealed class ScanRun(Batch batch, double level, bool fits, int? simulated)
{
    private const int MostFitted = 2000;

    private readonly List<string> warnings = [];

    private IEnumerable<Site> Sites => Site.Of(batch.Series).Swept();

    public Making Into(RowSpool spool, Range shard)
    {
        // A model that a scan cannot serve is refused before any fit.
        var options = batch.Start.Inference;
        var scanner = new Scanner(batch.Model, level, options);
        ModelSource source = fits ? new ModelSource.Fitted(Fit()) : new ModelSource.Given(batch.Model);
        var model = source.Shared!;
        scanner = fits ? new(model, level, options) : scanner;
        batch.Tell([], source.Cautions.IsRandom || simulated is not null);
        Warn([.. source.Cautions.Few]);

        var cautions = new ScanCautions(model, fits || batch.Start.TimeScale is not null);
        (ScanRow Row, bool IsFiltered, Locus Locus) Begin(Site site)
        {
            Warn(cautions.Of(site));
            return (site.Row, site.IsFiltered, site.Locus);
        }

        var law = simulated is { } count ? new NullLaw(model, Sites.Select(site => Begin(site).Locus), count, options) : null;
        foreach (var ((blank, isFiltered, _), found) in scanner.Scan(Sites.Take(shard).Select(Begin), one => one.Locus))
        {
            var row = blank.With(found, isFiltered, law?.PValue(found.Statistic) ?? (found.PValue, double.NaN));
            spool.Add(row);
            cautions.Add(row);
            batch.Count(spool.PValues.Count);
            if (found.Status == LocusStatus.Invalid)
                batch.Fail(new SwfArgumentException(found.Reason!), $"series {row.Id}: ");
            else if (found.Status == LocusStatus.BeyondLimit)
                batch.Fail(new SwfLimitException(found.Reason!), $"series {row.Id}: ");
        }

        batch.Dispose();
        Warn(cautions.OfResults);
        if (!shard.Equals(..int.MaxValue))
            Warn(["q and the inflation are those of this shard alone; 'swf gather' gives those of the whole from the shards' CSV"]);
        return Made(source, law);
    }

    private void Warn(string[] more)
    {
        warnings.AddRange(more);
        batch.Tell(more, random: false);
    }

    // A neutral fit to series from all over the file, and few enough that memory stays flat.
    private FitResult Fit()
    {
        var called = Sites.SelectMany(site => site.Readable).Where(samples => samples.Any(sample => sample.Counts.Any(n => n > 0)));
        var step = ((called.Count() - 1) / MostFitted) + 1;
        return new Fitter(called.Where((_, i) => i % step == 0)).Fit(batch.Start with { Intervals = false });
    }

    private Making Made(ModelSource source, NullLaw? law)
    {
        var (table, model) = (batch.Table, source.Shared!);
        Field[] fields =
        [
            new("types", table.Types),
            new("parameters", FitJson.Of(model, table.Axis)),
            new("fit", source is ModelSource.Fitted shared ? FitJson.Of(shared.Fit, table.Axis) : null),
            new("level", level),
            new("calibration", law is null ? null : new Field[] { new("simulated", simulated), new("tested", law.Count) }),
            new("seed", batch.Seed),
        ];
        string?[] notes =
            [
                fits ? $"{Text.Brief(model)}; {source.Fitting}; the tests take the parameters as known" : null,
                law is null ? null : $"the p-values come from {law.Count} simulated neutral loci that vary, of {simulated}",
            ],
            title =
            [
                fits ? null : Text.Brief(model),
                $"S is the advantage of {table.Types[0]} for each copy and unit of time; intervals are at {Text.Percent(level)}",
                batch.Reading,
            ];
        return new(fields, [.. notes.OfType<string>()], [.. title.OfType<string>()], [.. warnings]);
    }
}
