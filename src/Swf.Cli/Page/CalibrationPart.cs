using OxyPlot.Axes;

namespace Swf.Cli.Page;

/// <summary>Each sample against its forecast from the earlier ones.</summary>
internal sealed class CalibrationPart(PageJob job, Sample[] samples)
{
    private const int Bins = 10,
        MostRuns = 50,
        MostDots = 2000,
        FewestEffective = 50;

    private readonly int[] types = job.TypesToShow(samples);
    private int unreliable;

    public Html Draw(string id, InferenceMethod method)
    {
        var bySample = method == InferenceMethod.Exact && job.Model.Clock.IsSubordinator ? Online() : Rerun(method);
        if (bySample.Count == 0)
            return Html.Of($"<h3>Calibration</h3><p>No sample of size 1 to {Rank.LargestSample} follows another.</p>");

        var ranks = bySample.SelectMany(each => each).ToList();
        double Part(double from, double to) => ranks.Average(rank => rank.PartUpTo(to) - rank.PartUpTo(from));
        var doubt = $"under {FewestEffective} particles are effective in {unreliable} of these forecasts; use more particles";
        var later = samples.Skip(1).Count(sample => sample.Counts.Sum() > 0);
        return Html.Of(
            $"""
            <h3>Calibration</h3>
            <p>{(
                bySample.Count < later
                    ? $"{bySample.Count} of the {later} samples after the first are each"
                    : "Each sample after the first is"
            )}
            forecast from the earlier ones. A count's rank is the forecast's probability of a smaller one, with ties shared evenly.
            Of {ranks.Count} counts, <b>{100 * Part(0.25, 0.75):F0}%</b> fell in the middle 50% of their forecast, and
            <b>{100 * Part((1 - job.Level) / 2, (1 + job.Level) / 2):F0}%</b> in the middle {job.Percent}.
            If the model is right the bars are level, mostly within the grey band. A U means that the shares move more than the model expects,
            a hump that they move less, and a slope a trend. {(
                bySample.Count < 20 ? "With so few samples, only a gross misfit can show." : ""
            )}</p>
            {(unreliable > 0 ? Html.Notice(doubt) : Html.Empty)}
            <div class="figures">{Histogram($"{id}-ranks", Part, ranks.Count)}{Sequence($"{id}-surprises", ranks)}</div>
            """
        );
    }

    private static bool IsRanked(Sample sample) => sample.Counts.Sum() is > 0 and <= Rank.LargestSample;

    private static Html Histogram(string id, Func<double, double, double> part, int count)
    {
        var bars = Enumerable
            .Range(0, Bins)
            .Select(i => (From: i / (double)Bins, To: (i + 1.0) / Bins))
            .Select(bin => (bin.From, bin.To, Height: Bins * part(bin.From, bin.To)))
            .ToList();
        var noise = 2 * Math.Sqrt((Bins - 1.0) / count);
        var across = new LinearAxis
        {
            Title = "rank",
            Minimum = 0,
            Maximum = 1,
            MajorStep = 0.2,
            MinorTickSize = 0,
            MajorTickSize = 4,
        };
        var chart = new Chart(across, 0, 1.05 * Math.Max(1 + noise, bars.Max(bar => bar.Height)));
        chart.Band(Chart.Grey, [(0, Math.Max(0, 1 - noise), 1 + noise), (1, Math.Max(0, 1 - noise), 1 + noise)]);
        chart.Bars(bars);
        chart.Line(Chart.Grey, [(0, 1), (1, 1)], dashed: true);
        return chart.Figure(id, Html.Of($"<b>Density of the ranks</b> <span>grey: about two standard errors</span>"));
    }

    private Html Sequence(string id, List<Rank> ranks)
    {
        var (first, last, tail) = (samples[0].Time, samples[^1].Time, (1 - job.Level) / 2);
        var chart = new Chart(new TimeRuler(job.Table.Axis, first, last), -0.04, 1.04);
        chart.Band(Chart.Grey, [(first, tail, 1 - tail), (last, tail, 1 - tail)]);
        chart.Dots(PageJob.Thinned(ranks, MostDots).Select(rank => (rank.Time, (rank.Below + rank.UpTo) / 2, ranks.Count > 100 ? 1.8 : 3)));
        return chart.Figure(id, Html.Of($"<b>Ranks through time</b> <span>grey: the middle {job.Percent}</span>"));
    }

    private List<Rank[]> Online()
    {
        var (filter, ranks) = (job.Model.Start(samples[0], job.Options), new List<Rank[]>());
        foreach (var sample in samples.Skip(1))
        {
            filter = filter.AdvanceTo(sample.Time);
            if (IsRanked(sample))
                ranks.Add(Rank.Of(filter.Posterior, job.Model.Theta, sample, types));
            filter = filter.Observe(sample);
        }

        return ranks;
    }

    // Particles are steered by the sample to come, so a forecast that has not seen it takes a run of its own, with fewer of them.
    private List<Rank[]> Rerun(InferenceMethod method)
    {
        var options = job.Options with
        {
            Method = method,
            Particles = Math.Max(100, job.Options.Particles / 10),
            Threads = 1,
            Progress = null,
        };
        var chosen = PageJob.Thinned([.. Enumerable.Range(1, samples.Length - 1).Where(i => IsRanked(samples[i]))], MostRuns);
        return [.. Ordered.Select(chosen, job.Options.Threads, i =>
            {
                var forecast = job.Model.Forecast(samples[..i], [samples[i].Time], options with { Seed = unchecked(options.Seed + i) });
                if (forecast.Likelihood.EffectiveSizes is [.., < FewestEffective])
                    Interlocked.Increment(ref unreliable);
                return Rank.Of(forecast[0], job.Model.Theta, samples[i], types);
            })];
    }
}
