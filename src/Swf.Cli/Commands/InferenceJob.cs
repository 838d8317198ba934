using Swf.IO;
using Swf.Cli.Output;

namespace Swf.Cli.Commands;

/// <summary>What is asked of one series.</summary>
internal sealed record InferenceJob(SwfModel Model, InferenceOptions Options, double Level, double[]? At, TimeAxis Axis)
{
    public SeriesAnswer Likelihood(CountSeries series) => new(series.Id, Model.Likelihood(series.Samples, Options), []);

    public SeriesAnswer Filter(CountSeries series) => Answer(series, Model.Filter(series.Samples, Summarize, Options));

    public SeriesAnswer Smooth(CountSeries series) => Answer(series, Model.Smooth(series.Samples, Summarize, At, Options));

    public SeriesAnswer Clock(CountSeries series)
    {
        var result = Model.InferClock(series.Samples, Options);
        return new(series.Id, result.Likelihood, [.. result.Select(point => new ClockSummary(point, Level))]);
    }

    public SeriesAnswer Paths(CountSeries series, int draws)
    {
        var result = Model.DrawPaths(series.Samples, draws, At, Options);
        return new(
            series.Id,
            result.Likelihood,
            [.. result.SelectMany((path, draw) => path.Select(point => new PathSummary(draw + 1, point)))]
        );
    }

    public SeriesAnswer Forecast(CountSeries series)
    {
        // The library would name these times as it sees them, not as the file writes them.
        var (first, last) = (At!.Min(), series.Samples.Max(sample => sample.Time));
        if (first < last)
            throw new SwfArgumentException(
                $"--at: {Axis.Write(first)} comes before the last sample, at {Axis.Write(last)}; use 'swf smooth --at' for it"
            );
        var result = Model.Forecast(series.Samples, At!, Options);
        return new(series.Id, result.Likelihood, [.. result.Select(Summarize)]);
    }

    private static SeriesAnswer Answer(CountSeries series, InferenceResult<ShareSummary> result) =>
        new(series.Id, result.Likelihood, result);

    private ShareSummary Summarize(Posterior posterior) => new(posterior, Level);
}
