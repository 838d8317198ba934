using System.CommandLine;
using Swf.IO;
using Swf.Cli.Output;
using static Swf.Cli.Commands.Arguments;

namespace Swf.Cli.Commands;

/// <summary>The commands that read counts and infer the shares or the clock, under given parameters.</summary>
internal sealed class InferenceCommands
{
    private readonly Terminal terminal;
    private readonly ModelOptions model = new();
    private readonly OutputOptions output;
    private readonly InputOptions input;
    private readonly MethodOptions method;
    private readonly Batch batch;
    private readonly Option<string> level = Option(
        "--level",
        "P",
        "The probability in each equal-tailed credible interval. [default: 0.95]"
    );
    private readonly Option<string> smoothAt = Option("--at", "T,...", "Answer for these times instead of the sampled ones.");
    private readonly Option<string> forecastAt = Option("--at", "T,...", "The times to forecast, none before the last sample.").Required();
    private readonly Option<string> pathsAt = Option("--at", "T,...", "Draw at these times as well as the sampled ones.");
    private readonly Option<string> paths = Option("--draws", "N", "How many paths. [default: 100]");
    private readonly Option<string> exactDraws = Option(
        "--draws",
        "N",
        "With --method exact, which is rejection sampling: how many paths. [default: 2000]"
    );
    private readonly Option<string> tries = Option(
        "--tries",
        "N",
        "With --method exact: the tries after which to give up. [default: 50000000]"
    );

    private InferenceCommands(Terminal terminal)
    {
        (this.terminal, output, input, method) = (terminal, new(terminal), new(terminal), new(terminal));
        batch = new(terminal, input);
    }

    private delegate SeriesAnswer Answer(InferenceJob job, CountSeries series, ParseResult parsed);

    public static Command[] All(Terminal terminal)
    {
        var self = new InferenceCommands(terminal);
        return
        [
            self.Define(
                "filter",
                "The shares at each time, given the samples so far.",
                PointLayout.Shares,
                (job, series, _) => job.Filter(series),
                null,
                self.level
            ),
            self.Define(
                "smooth",
                "The shares at each time, given all samples.",
                PointLayout.Shares,
                (job, series, _) => job.Smooth(series),
                self.smoothAt,
                self.level
            ),
            self.Define(
                "forecast",
                "The shares at later times.",
                PointLayout.Shares,
                (job, series, _) => job.Forecast(series),
                self.forecastAt,
                self.level
            ),
            self.Define("loglik", "The log-likelihood alone.", null, (job, series, _) => job.Likelihood(series), null),
            self.Define(
                "clock",
                "When the clock jumped and when it stalled: each gap's operational time, beside its prior.",
                PointLayout.Clock,
                (job, series, _) => job.Clock(series),
                null,
                self.level,
                self.exactDraws,
                self.tries
            ),
            self.Define(
                "paths",
                "Joint posterior draws of the shares and the clock.",
                PointLayout.Paths,
                (job, series, parsed) => job.Paths(series, parsed.Whole(self.paths, least: 1) ?? 100),
                self.pathsAt,
                self.paths,
                self.tries
            ),
        ];
    }

    private Command Define(string name, string description, PointLayout? layout, Answer answer, Option<string>? at, params Option[] own) =>
        Arguments.Define(
            name,
            description,
            [at, .. own, model.Theta, model.Spec, model.TimeScale, model.Origin, .. method.All, .. output.All, batch.Shard, .. input.All],
            parsed => Run(parsed, at, answer, layout),
            input.File
        );

    private int Run(ParseResult parsed, Option<string>? at, Answer answer, PointLayout? layout)
    {
        var (options, table) = (method.Read(parsed), batch.Read(parsed));
        var credibility = parsed.Level(level);
        using var progress = new ProgressLine(terminal);
        var job = new InferenceJob(
            model.Model(parsed, table.Types.Count, table.Axis),
            options with
            {
                ExactDraws = parsed.Whole(exactDraws, least: 2) ?? options.ExactDraws,
                MaxTries = parsed.Whole(tries, least: 1) ?? options.MaxTries,
                Threads = table.HasNamedSeries ? 1 : options.Threads,
                Progress = table.HasNamedSeries ? null : progress,
            },
            credibility,
            at is null ? null : parsed.List(at, (option, text) => ModelOptions.Time(table.Axis, option, text)),
            table.Axis
        );

        var answers = batch.Answer(table, options.Threads, series =>
            answer(job with { Options = job.Options with { Seed = Batch.SeedOf(options.Seed, table, series) } }, series, parsed)
        );
        output.Write(
            parsed,
            new InferenceReport(
                table,
                job.Model,
                layout,
                credibility,
                options.Seed,
                Watched(answers, parsed, table, options.Seed, progress)
            )
        );
        return batch.ExitCode;
    }

    // Series that share their times would all give the same warning, so only the first few speak.
    private IEnumerable<SeriesAnswer> Watched(
        IEnumerable<SeriesAnswer> answers,
        ParseResult parsed,
        CountTable table,
        long seed,
        ProgressLine progress
    )
    {
        const int MostWarned = 3;
        var (done, warned, announced) = (0, 0, false);
        foreach (var answer in answers)
        {
            progress.Count(++done, table.HasNamedSeries);
            if (answer.IsRandom && !announced)
                method.Random.Announce(parsed, seed);
            announced |= answer.IsRandom;
            if (answer.Likelihood.Warnings.Count > 0 && ++warned <= MostWarned)
            {
                foreach (var warning in answer.Likelihood.Warnings)
                    terminal.Warn(table.HasNamedSeries ? $"series {answer.Id}: {warning}" : warning);
            }

            yield return answer;
        }

        if (warned > MostWarned)
            terminal.Warn($"{warned - MostWarned} more series have warnings; --format json gives each its own");
    }
}
