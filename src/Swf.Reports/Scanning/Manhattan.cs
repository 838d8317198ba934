using static System.FormattableString;

namespace Swf.Reports;

/// <summary>−log₁₀ p along the genome, with the chromosomes in the order of their first loci; or else along the file.</summary>
internal static class Manhattan
{
    public static Html Figure(IEnumerable<ScanPoint> loci, ScanSummary summary, double top)
    {
        var (bands, length) = Bands(loci);
        var picture = new Scatter(960, 340, bands is null ? summary.QValues.Count + 1 : length, top);
        foreach (var (i, locus) in loci.Index().Where(one => !double.IsNaN(one.Item.PValue)))
        {
            var band = bands?[locus.Chromosome!];
            var plain = band?.Number % 2 == 1 ? Scatter.Ink.Grey : Scatter.Ink.Blue;
            var ink = summary.QValues[i] <= ScanSummary.Rate ? Scatter.Ink.Orange : plain;
            picture.Dot(ink, band?.Place(locus.Position!.Value) ?? i + 1, ScanPage.Height(locus.PValue));
        }

        var bonferroni = ScanPage.Height(ScanSummary.Rate / summary.Tested);
        picture.Dashes((0, bonferroni), (bands is null ? summary.QValues.Count + 1 : length, bonferroni));
        var caption = Html.Of(
            $"<b>Manhattan plot</b> <span>Orange loci have q ≤ {ScanSummary.Rate}. The dashed line is Bonferroni's bound.</span>"
        );
        return picture.Figure("manhattan", caption, Label(picture, bands, summary.QValues.Count), "−log₁₀ p");
    }

    // Null unless every locus with a p-value has a place.
    private static (Dictionary<string, Band>? Bands, double Length) Bands(IEnumerable<ScanPoint> loci)
    {
        var ends = new OrderedDictionary<string, (long First, long Last)>();
        foreach (var locus in loci.Where(locus => !double.IsNaN(locus.PValue)))
        {
            if (locus is not { Chromosome: { } name, Position: { } at })
                return (null, 0);
            ends[name] = ends.TryGetValue(name, out var known) ? (Math.Min(known.First, at), Math.Max(known.Last, at)) : (at, at);
        }

        var gap = Math.Max(1, ends.Values.Sum(one => (double)one.Last - one.First) / (100 + ends.Count) / 2);
        var (bands, length) = (new Dictionary<string, Band>(), gap);
        foreach (var (name, (first, last)) in ends)
        {
            bands[name] = new(bands.Count, length, first, last);
            length = bands[name].Place(last) + gap;
        }

        return (bands, length);
    }

    /// <summary>Labels the horizontal axis, and gives its title.</summary>
    private static string Label(Scatter picture, Dictionary<string, Band>? bands, int loci)
    {
        if (bands is { Count: > 1 })
        {
            foreach (var (name, own) in bands)
                picture.Label((own.Start + own.Place(own.Last)) / 2, name, bands.Count <= 4 ? null : own.Last - own.First);
            return "chromosome";
        }

        var (title, band) = bands?.Single() is var (only, whole) ? ($"position on {only}", whole) : ("locus, in order", new(0, 1, 1, loci));
        foreach (var tick in Scatter.Ticks(band.First, band.Last + 0.5, 8).Where(double.IsInteger))
            picture.Label(band.Place(tick), Invariant($"{tick:N0}"));
        return title;
    }

    /// <summary>A chromosome, whose positions from the first to the last lie along the axis from the start.</summary>
    private sealed record Band(int Number, double Start, double First, double Last)
    {
        public double Place(double position) => Start + (position - First);
    }
}
