using Swf.Cli.Input;
using static System.FormattableString;

namespace Swf.Cli.Page;

/// <summary>All that the page says of one series. A part that is beyond a limit gives way to the reason, and the others stay.</summary>
internal sealed class SeriesSection
{
    private readonly List<Html> parts = [];

    public SeriesSection(PageJob job, CountSeries series, int number)
    {
        (Id, Anchor) = (series.Id, Invariant($"s{number + 1}"));
        try
        {
            Fill(job, series.Samples);
        }
        catch (Exception problem) when (CountSeries.IsFault(problem))
        {
            Likelihood = null;
            Fail(problem.Message, problem);
        }
    }

    public string Id { get; }

    public string Anchor { get; }

    public Sample[] Samples { get; private set; } = [];

    /// <summary>As `swf loglik` gives it; null if the series failed altogether.</summary>
    public Likelihood? Likelihood { get; private set; }

    public List<string> Warnings { get; } = [];

    public List<string> Failures { get; } = [];

    public int ExitCode { get; private set; }

    /// <summary>Whether the seed mattered.</summary>
    public bool IsRandom { get; private set; }

    public string Score => Likelihood is null ? "failed"
        : Likelihood.Method == InferenceMethod.Exact ? Invariant($"{Likelihood.Log:F4} (exact)")
        : Invariant($"{Likelihood.Log:F2} ± {Likelihood.StandardError:F2} (particles)");

    public Html Body => Html.Of($"{Failures.Concat(Warnings).Select(Html.Notice)}\n{parts}");

    private void Fill(PageJob job, List<Sample> given)
    {
        Likelihood = Noted(job.Model.Likelihood(given, job.Options));
        Samples = PageJob.Pooled(given);
        var shares = new SharesPart(job, Samples);
        var forecast = Try("forecast", shares.Forecast) ?? [];
        var smoothed = shares.Smooth();
        Noted(smoothed.Likelihood);
        IsRandom |= !job.Model.Clock.IsSubordinator;

        var (axis, by) = (job.Table.Axis, smoothed.Likelihood.Method == Likelihood.Method ? "" : " The bands come from particles.");
        parts.Add(Html.Of($"""
            <p>{Samples.Length} sampled times from {axis.Write(Samples[0].Time)} to {axis.Write(Samples[^1].Time)},
            with a total count of {Samples.Sum(sample => (long)sample.Counts.Sum())}. Log-likelihood <b>{Score}</b>.{by}</p>
            """));
        parts.Add(shares.Draw(Anchor, smoothed, forecast));
        if (!ClockPart.IsRandom(job.Model.Clock))
            parts.Add(ClockPart.Steady(job.Model.Clock));
        else if (Samples[^1].Time > (job.Model.Origin ?? Samples[0].Time) && Try("clock", () => job.Model.InferClock(Samples, job.Options)) is { } clock)
            parts.Add(ClockPart.Draw(job, Anchor, Noted(clock)));
        parts.Add(Try("calibration", () => new CalibrationPart(job, Samples).Draw(Anchor, Likelihood.Method)) ?? Html.Empty);
    }

    private InferenceResult<ClockPoint> Noted(InferenceResult<ClockPoint> clock)
    {
        Noted(clock.Likelihood);
        return clock;
    }

    private Likelihood Noted(Likelihood likelihood)
    {
        Warnings.AddRange([.. likelihood.Warnings.Except(Warnings)]);
        IsRandom |= likelihood.EffectiveSizes.Count > 0;
        return likelihood;
    }

    private T? Try<T>(string part, Func<T> compute)
        where T : class
    {
        try
        {
            return compute();
        }
        catch (SwfLimitException problem)
        {
            Fail($"the {part} is left out: {problem.Message}", problem);
            return null;
        }
    }

    private void Fail(string message, Exception problem)
    {
        Failures.Add(message);
        ExitCode = Math.Max(ExitCode, App.ExitCode(problem)!.Value);
    }
}
