using static System.FormattableString;

namespace Swf.Reports;

/// <summary>What a page shows of one locus of a scan.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Chromosome">Its chromosome, if that is known.</param>
/// <param name="Position">Its position, likewise.</param>
/// <param name="Selection">Its estimate of S.</param>
/// <param name="PValue">Its p-value; NaN if it was not tested.</param>
public sealed record ScanPoint(string Id, string? Chromosome, long? Position, double Selection, double PValue);

/// <summary>A scan as one HTML page that works offline: its Manhattan and quantile plots, and its strongest loci.</summary>
public static class ScanPage
{
    private const int MostListed = 20;
    private const string Style = """
        body { font: 15px/1.5 system-ui, sans-serif; color: #1c1c1c; background: #fff; max-width: 960px; margin: 2em auto }
        body { padding: 0 1em; overflow-wrap: anywhere } h1 { font-size: 1.7em; margin-bottom: .2em } p { margin: .4em 0 }
        p::first-letter { text-transform: uppercase } .notice { background: #fff4e0; border-left: 4px solid #e69f00; padding: .4em .8em }
        figure { margin: 1.2em 0 } figcaption span { color: #666; font-size: .9em; margin-left: .4em } svg { display: block; width: 100% }
        text { font: 12px Arial, Helvetica, sans-serif; text-anchor: middle } .end { text-anchor: end }
        .grid { stroke: #e8e8e8 } .dashes { stroke: #444; stroke-dasharray: 5 4 } .dots { stroke-width: 4; stroke-linecap: round }
        .blue { stroke: #0072b2 } .grey { stroke: #999 } .orange { stroke: #d55e00 }
        .wide { overflow-x: auto } table { border-collapse: collapse; font-variant-numeric: tabular-nums }
        th, td { text-align: left; padding: .2em 1.2em .2em 0; border-bottom: 1px solid #e4e4e4 }
        """;

    /// <summary>The page, which is small however many loci there are.</summary>
    /// <param name="title">Its title.</param>
    /// <param name="loci">All the loci of the scan, which are enumerated a few times.</param>
    /// <param name="notes">Lines that say how the scan was made.</param>
    /// <param name="warnings">Lines to show as notices, beside any on the inflation.</param>
    public static string ToHtml(
        string title,
        IEnumerable<ScanPoint> loci,
        IEnumerable<string>? notes = null,
        IEnumerable<string>? warnings = null
    )
    {
        ArgumentNullException.ThrowIfNull(title);
        ArgumentNullException.ThrowIfNull(loci);
        return ToHtml(title, loci, new(loci.Select(locus => locus.PValue).ToArray()), notes ?? [], warnings ?? []);
    }

    internal static string ToHtml(
        string title,
        IEnumerable<ScanPoint> loci,
        ScanSummary summary,
        IEnumerable<string> notes,
        IEnumerable<string> warnings
    )
    {
        var body = Html.Of(
            $"""
            {notes.Prepend(summary.Line).Select(note => Html.Of($"<p>{note}</p>"))}
            {warnings.Concat(summary.Warnings).Select(Html.Notice)}
            {(summary.Tested == 0 ? Html.Empty : Results(loci, summary))}
            """
        );
        return Frame.Around(title, "scan", Style, body).ToString();
    }

    /// <summary>−log₁₀ p, which is finite even if p has underflowed.</summary>
    internal static double Height(double p) => -Math.Log10(Math.Max(p, double.Epsilon));

    private static Html Results(IEnumerable<ScanPoint> loci, ScanSummary summary)
    {
        double[] rising = [.. summary.PValues.Where(p => !double.IsNaN(p))];
        Array.Sort(rising);
        var top = 1.05 * Height(Math.Min(rising[0], ScanSummary.Rate / rising.Length));
        var last = rising[Math.Min(MostListed, rising.Length) - 1];
        var strongest = loci.Zip(summary.QValues).Where(one => one.First.PValue <= last).OrderBy(one => one.First.PValue).Take(MostListed);
        return Html.Of(
            $"""
            {Manhattan.Figure(loci, summary, top)}
            {Quantiles(rising, top)}
            <h2>The least p-values</h2>
            {Html.Table(["locus", "place", "S", "p", "q"], strongest.Select(one => Cells(one.First, one.Second)))}
            """
        );
    }

    private static object[] Cells(ScanPoint locus, double q) =>
        [
            Html.Of($"<bdi>{locus.Id}</bdi>"),
            locus is { Chromosome: { } on, Position: { } at } ? Invariant($"{on}:{at}") : "",
            Invariant($"{locus.Selection:G4}"),
            Invariant($"{locus.PValue:G3}"),
            Invariant($"{q:G3}"),
        ];

    private static Html Quantiles(double[] rising, double top)
    {
        double Expected(int rank) => Height((rank + 0.5) / rising.Length);
        var right = 1.05 * Expected(0);
        var picture = new Scatter(470, 380, right, top);
        foreach (var (rank, p) in rising.Index())
            picture.Dot(Scatter.Ink.Blue, Expected(rank), Height(p));
        foreach (var tick in Scatter.Ticks(0, right, 7))
            picture.Label(tick, Invariant($"{tick:G6}"));
        picture.Dashes((0, 0), (right, right));
        var caption = Html.Of($"<b>Quantile plot</b> <span>Neutral loci follow the dashed line if the model is right.</span>");
        return picture.Figure("quantiles", caption, "expected −log₁₀ p", "observed −log₁₀ p");
    }
}
