using System.CommandLine;
using Swf.IO;
using Swf.Cli.Output;
using static Swf.Cli.Commands.Arguments;

namespace Swf.Cli.Commands;

/// <summary>fit and compare: the commands that learn the parameters.</summary>
internal sealed class FitCommands
{
    private readonly Terminal terminal;
    private readonly ModelOptions model = new();
    private readonly OutputOptions output;
    private readonly InputOptions input;
    private readonly MethodOptions method;
    private readonly Batch batch;
    private readonly Option<bool> each = new("--each")
    {
        Description = "Fit every series by itself. [default: all series share the parameters]",
    };
    private readonly Option<bool> noIntervals = new("--no-intervals")
    {
        Description = "Leave out the profile intervals, which take most of the time.",
    };
    private readonly Option<string[]> clocks = new("--clock")
    {
        HelpName = "SPEC",
        Description = "A clock to fit; repeat it for each. [default: identity, stable, gamma, ig, poisson and inverse(stable)]",
    };

    private readonly Option<string> free = Option(
            "--free",
            "PART,...",
            "What to fit, of theta, time-scale and clock; or none. Given values are starting points. [default: all three]"
        ),
        level = Option("--level", "P", "The level of the intervals. [default: 0.95]"),
        draws = Option("--draws", "N", "Also draw from the posterior by MCMC, keeping N draws of each chain. JSON holds the draws."),
        chains = Option("--chains", "N", "How many chains. [default: 4]"),
        bootstrap = Option("--bootstrap", "N", "Test each clock against the diffusion, on N data sets simulated from it.");

    private FitCommands(Terminal terminal)
    {
        (this.terminal, output, input, method) = (terminal, new(terminal), new(terminal), new(terminal));
        batch = new(terminal, input);
    }

    public static Command[] All(Terminal terminal)
    {
        var self = new FitCommands(terminal);
        Option[] shared = [self.free, self.model.Theta, self.model.TimeScale, self.model.Origin, self.each, self.batch.Shard];
        Option[] rest = [.. self.input.All, .. self.method.All, .. self.output.All];
        return
        [
            Define(
                "fit",
                "Maximum-likelihood parameters with intervals, and posterior draws.",
                [self.model.Spec, .. shared, self.level, self.noIntervals, self.draws, self.chains, .. rest],
                self.Fit,
                self.input.File
            ),
            Define(
                "compare",
                "Several clocks, each fitted, ranked by AIC.",
                [self.clocks, .. shared, self.bootstrap, .. rest],
                self.Compare,
                self.input.File
            ),
        ];
    }

    private int Fit(ParseResult parsed)
    {
        using var progress = new ProgressLine(terminal);
        var (table, options) = Read(parsed);
        var (kept, count) = (parsed.Whole(draws, least: 10), parsed.Whole(chains, least: 1));
        if (kept is null && count is not null)
            throw Bad(chains, "it needs --draws");
        options = options with
        {
            Clock = model.Clock(parsed),
            Free = options.Free ?? (parsed.GetValue(model.Spec) is null or "identity" ? null : FreeParameters.All),
            Level = parsed.Level(level),
            Intervals = !parsed.GetValue(noIntervals),
        };
        var answers = Answer(parsed, table, options, progress, (id, fitter, own) =>
            kept is { } n && fitter.DrawParameters(own, n, count ?? 4) is var posterior
                ? new FitAnswer(id, posterior.Fit, posterior)
                : new(id, fitter.Fit(own), null)
        );
        output.Write(
            parsed,
            new FitReport(table.Types, options.Level, kept is not null, parsed.GetValue(each), Noting(parsed, options, answers))
        );
        return batch.ExitCode;
    }

    private int Compare(ParseResult parsed)
    {
        using var progress = new ProgressLine(terminal);
        var (table, options) = Read(parsed);
        var candidates = parsed.GetValue(clocks) is [_, ..] specs ? Array.ConvertAll(specs, Clock.Parse) : ClockComparison.DefaultClocks;
        var (replicates, exitCode) = (parsed.Whole(bootstrap, least: 1) ?? 0, 0);
        var answers = Answer(parsed, table, options, progress, (id, fitter, own) =>
            new CompareAnswer(id, fitter.Compare(candidates, own, replicates))
        );
        CompareAnswer Checked(CompareAnswer answer)
        {
            foreach (var failure in answer.Comparison.Failures)
            {
                terminal.Fail($"series {answer.Id}: {failure.Candidate} could not be fitted: {failure.Reason}");
                exitCode = App.BeyondLimit;
            }

            return answer;
        }

        output.Write(parsed, new CompareReport(table.Types, parsed.GetValue(each), Noting(parsed, options, answers.Select(Checked))));
        return Math.Max(exitCode, batch.ExitCode);
    }

    private (CountTable Table, FitOptions Options) Read(ParseResult parsed)
    {
        if (parsed.GetValue(batch.Shard) is not null && !parsed.GetValue(each))
            throw Bad(batch.Shard, "it needs --each, since shared parameters depend on all the series");
        var table = batch.Read(parsed);
        var given = new SwfModel(model.ThetaFor(parsed, table.Types.Count), timeScale: model.Scale(parsed));
        return (
            table,
            model.Starts(parsed, given) with
            {
                Origin = parsed.GetValue(model.Origin) is { } origin ? ModelOptions.Time(table.Axis, model.Origin, origin) : null,
                Free = parsed
                    .GetValue(free)
                    ?.Split(',', StringSplitOptions.TrimEntries)
                    .Aggregate(FreeParameters.None, (all, name) => all | Part(name)),
                Inference = method.Read(parsed),
            }
        );
    }

    private FreeParameters Part(string name) =>
        name switch
        {
            "theta" => FreeParameters.Theta,
            "time-scale" => FreeParameters.TimeScale,
            "clock" => FreeParameters.Clock,
            "none" => FreeParameters.None,
            _ => throw Bad(free, $"'{name}' is not theta, time-scale, clock or none"),
        };

    /// <summary>An answer for each series, lazily, or one for all of them.</summary>
    private IEnumerable<T> Answer<T>(
        ParseResult parsed,
        CountTable table,
        FitOptions options,
        ProgressLine progress,
        Func<string, Fitter, FitOptions, T> answer
    )
        where T : class
    {
        var (inference, count) = (options.Inference, 0);
        TItem Counted<TItem>(TItem item)
        {
            progress.Count(++count, table.HasNamedSeries);
            return item;
        }

        if (parsed.GetValue(each) || !table.HasNamedSeries)
        {
            InferenceOptions For(CountSeries series) =>
                inference with
                {
                    Threads = table.HasNamedSeries ? 1 : inference.Threads,
                    Seed = Batch.SeedOf(inference.Seed, table, series),
                    Progress = table.HasNamedSeries ? null : progress,
                };
            T Own(CountSeries series) => answer(series.Id, new(series.Samples), options with { Inference = For(series) });
            return batch.Answer(table, inference.Threads, Own).Select(Counted);
        }

        // A series that is unreadable, or that fails even where its samples are independent, would stop the fit of all the others.
        var probe = new SwfModel(model.ThetaFor(parsed, table.Types.Count), timeScale: 1e-9, origin: options.Origin);
        var quick = inference with { Threads = 1, Particles = 100 };
        var sound = batch.Answer(table, inference.Threads, series =>
        {
            probe.Likelihood(series.Samples, quick);
            return series.Samples;
        });
        var fitter = new Fitter(sound.Select(Counted));
        return [answer($"{count} series", fitter, options with { Inference = inference with { Progress = progress } })];
    }

    /// <summary>Passes the answers on. It warns of their diagnoses, or for many series counts them, and prints a drawn seed that mattered.</summary>
    private IEnumerable<T> Noting<T>(ParseResult parsed, FitOptions options, IEnumerable<T> answers)
        where T : IFitAnswer
    {
        var (count, flagged, random) = (0, 0, false);
        foreach (var answer in answers)
        {
            if (answer.IsRandom && !random)
                method.Random.Announce(parsed, options.Inference.Seed);
            (count, flagged, random) = (count + 1, flagged + (answer.Warnings.Any() ? 1 : 0), random || answer.IsRandom);
            foreach (var warning in parsed.GetValue(each) ? [] : answer.Warnings)
                terminal.Warn(warning);
            yield return answer;
        }

        if (parsed.GetValue(each) && flagged > 0)
            terminal.Warn($"{flagged} of {count} series have diagnoses; the results give them");
    }
}
