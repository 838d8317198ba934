using System.CommandLine;
using Swf.Cli.Output;
using Swf.IO;
using static Swf.Cli.Commands.Arguments;

namespace Swf.Cli.Commands;

/// <summary>The commands that read counts and infer the shares or the clock.</summary>
internal sealed class InferenceCommands(Terminal terminal)
{
    private readonly SeriesOptions data = new(terminal);
    private readonly OutputOptions output = new(terminal);
    private readonly Option<string> level = Option("--level", "P", "The probability in each equal-tailed interval. [default: 0.95]"),
        at = Option("--at", "T,...", "The times to answer for. FIRST:LAST:STEP stands for a range; for dates its step is in days."),
        ahead = Option("--ahead", "D,...", "Likewise, these lengths of time after each series' last sample."),
        paths = Option("--draws", "N", "How many paths, each at the sampled times and any that are asked for. [default: 100]"),
        exactDraws = Option("--draws", "N", "With --method exact, which is rejection sampling: how many paths. [default: 2000]"),
        tries = Option("--tries", "N", "With --method exact: the tries after which to give up. [default: 50000000]");

    private enum Question
    {
        Filter,
        Smooth,
        Forecast,
        Loglik,
        Clock,
        Paths,
    }

    public Command[] All =>
        [
            Define(Question.Filter, "The shares at each time, given the samples so far.", level),
            Define(Question.Smooth, "The shares at each sampled time, or at others, given all samples.", at, ahead, level),
            Define(Question.Forecast, "The shares at later times, which --ahead or --at gives.", ahead, at, level),
            Define(Question.Loglik, "The log-likelihood alone."),
            Define(Question.Clock, "When the clock jumped and stalled: each gap's operational time.", level, exactDraws, tries),
            Define(Question.Paths, "Joint posterior draws of the shares and the clock.", at, ahead, paths, tries),
        ];

    private static (Likelihood, IReadOnlyList<PointSummary>) Points<T>(InferenceResult<T> result, Func<T, PointSummary> summarize) =>
        (result.Likelihood, [.. result.Select(summarize)]);

    private static (Likelihood, IReadOnlyList<PointSummary>) Points(InferenceResult<IReadOnlyList<PathPoint>> paths) =>
        (paths.Likelihood, [.. paths.SelectMany((path, draw) => path.Select(point => new PathSummary(draw + 1, point)))]);

    private Command Define(Question question, string description, params Option[] own) =>
        Arguments.Define($"{question}".ToLowerInvariant(), description, [.. own, .. data.ToAnswer, data.Shard, .. output.All], parsed =>
            Run(parsed, question)
        );

    private int Run(ParseResult parsed, Question question)
    {
        var (credibility, draws) = (parsed.Level(level), parsed.Whole(paths, least: 1) ?? 100);
        var (kept, mostTries) = (parsed.Whole(exactDraws, least: 2), parsed.Whole(tries, least: 1));
        using var batch = data.Open(parsed);
        var (table, start, timesOf) = (batch.Table, batch.Start, Times(parsed, batch, question == Question.Forecast));

        // For paths and the clock, "exact" names the rejection sampler, which gives no likelihood to fit.
        if (question is Question.Clock or Question.Paths && start.Inference.Method == InferenceMethod.Exact)
            start = start with { Inference = start.Inference with { Method = InferenceMethod.Auto } };
        var source = data.Source(parsed, batch, start);
        string[] notes = source.Fitting is { } fitting ? [$"{fitting}; the answers take the parameters as known"] : [];
        if (notes is [var note] && !output.IsTable(parsed))
            terminal.Say(source.Shared is { } shared ? $"{Reports.Text.Brief(shared)}; {note}" : note);
        batch.Tell(source.Cautions.Few, source.Cautions.IsRandom);

        PointSummary Shares(Posterior law) => new ShareSummary(law, credibility);
        InferenceOptions Sampling(InferenceOptions o) => o with { ExactDraws = kept ?? o.ExactDraws, MaxTries = mostTries ?? o.MaxTries };
        Inferred Infer(CountSeries series, InferenceOptions options)
        {
            var (samples, times, (model, fit)) = (series.Samples, timesOf(series), source.For(series, options));
            var (likelihood, points) = question switch
            {
                Question.Filter => Points(model.Filter(samples, Shares, options), point => point),
                Question.Smooth => Points(model.Smooth(samples, Shares, times, options), point => point),
                Question.Forecast => Points(model.Forecast(samples, times!, options), Shares),
                Question.Clock => Points(model.InferClock(samples, Sampling(options)), point => new ClockSummary(point, credibility)),
                Question.Paths => Points(model.DrawPaths(samples, draws, times, Sampling(options))),
                _ => (model.Likelihood(samples, options), []),
            };
            return new(model, fit, likelihood, points);
        }

        var answers = batch.Each(Infer, found => found.Cautions);
        var layout = question switch
        {
            Question.Loglik => null,
            Question.Clock => ClockSummary.Layout(credibility),
            Question.Paths => PathSummary.Layout(table.Types),
            _ => ShareSummary.Layout(credibility),
        };
        output.Write(parsed, new InferenceListing(table, source, layout, () => batch.Seed, answers), [.. notes, batch.Reading]);
        return batch.ExitCode;
    }

    /// <summary>The times that are asked of a series: those of --at, and then those of --ahead. Null if neither is given.</summary>
    private Func<CountSeries, double[]?> Times(ParseResult parsed, Batch batch, bool forecasts)
    {
        var axis = batch.Table.Axis;
        var (times, spans) = (parsed.Times(at, axis), parsed.Spans(ahead));
        if (times is null && spans is null)
            return forecasts ? throw new SwfArgumentException("a forecast needs its times: give --ahead D,... or --at T,...") : _ => null;
        double[] Of(CountSeries series)
        {
            // The library would name these times as it sees them, not as the file writes them.
            var last = series.Samples.Max(sample => (double?)sample.Time) ?? double.MinValue;
            if (forecasts && times?.Min() is { } first && first < last)
                throw Bad(at, $"{axis.Write(first)} comes before the last sample, at {axis.Write(last)}; use 'swf smooth --at' for it");
            return [.. times ?? [], .. spans?.Select(span => TimeList.After(last, span)) ?? []];
        }

        // A file's only series is checked at once, since a fit may be long.
        var only = batch.Table.HasNamedSeries ? null : batch.Series.Select(Of).FirstOrDefault();
        return series => only ?? Of(series);
    }
}
