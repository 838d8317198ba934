using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text;
using Swf.IO;
using Swf.Cli.Output;
using Swf.Cli.Page;
using static Swf.Cli.Commands.Arguments;

namespace Swf.Cli.Commands;

/// <summary>report: one page of pictures.</summary>
internal sealed class ReportCommand(Terminal terminal)
{
    private const int MostSeries = 1000;

    private readonly ModelOptions model = new();
    private readonly InputOptions input = new(terminal);
    private readonly MethodOptions method = new(terminal);
    private readonly Option<string[]> names = new("--series")
    {
        HelpName = "NAME",
        Description = "A series to show; repeat it for each. [default: the first ones]",
    };

    private readonly Option<bool> compare = new("--compare") { Description = "Also fit and rank the clocks that `swf compare` does." };
    private readonly Option<string[]> rivals = new("--against")
    {
        HelpName = "SPEC",
        Description = "Compare --clock with this clock instead; repeat it for each.",
    };

    private readonly Option<string> file = Option("--output", "FILE", "The HTML file to write; '-' is standard output.", "-o").Required(),
        level = Option("--level", "P", "The probability in the outer bands. [default: 0.95]"),
        until = Option("--until", "T", "Where the forecast ends. [default: a quarter of the series' span after its last sample]"),
        most = Option("--max-series", "N", "How many series to show. [default: 12]");

    public static Command Create(Terminal terminal)
    {
        var self = new ReportCommand(terminal);
        return Define(
            "report",
            "One HTML page that works offline: the data, the smoothed shares, a forecast, the clock, and a check of calibration.",
            [
                self.file,
                self.until,
                self.level,
                self.compare,
                self.rivals,
                self.names,
                self.most,
                self.model.Theta,
                self.model.Spec,
                self.model.TimeScale,
                self.model.Origin,
                .. self.method.All,
                .. self.input.All,
            ],
            self.Run,
            self.input.File
        );
    }

    /// <summary>The command as a POSIX shell takes it, with the seed if that was drawn.</summary>
    private static string CommandLine(ParseResult parsed, long? seed)
    {
        static string Quoted(Token token) =>
            token.Value.Length > 0 && token.Value.All(c => char.IsAsciiLetterOrDigit(c) || "-_.,/:+=".Contains(c))
                ? token.Value
                : $"'{token.Value.Replace("'", @"'\''", StringComparison.Ordinal)}'";
        var options = parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash).ToList();
        string[] added =
            seed is null || options.Exists(token => token is { Type: TokenType.Option, Value: "--seed" }) ? [] : [$"--seed {seed}"];
        return string.Join(' ', ["swf", .. options.Select(Quoted), .. added, .. parsed.Tokens.Skip(options.Count).Select(Quoted)]);
    }

    private int Run(ParseResult parsed)
    {
        var (path, source) = (parsed.GetRequiredValue(file), parsed.GetRequiredValue(input.File));
        if (path != "-" && OutputFile.Target(path).FullName == (File.Exists(source) ? OutputFile.Target(source).FullName : null))
            throw Bad(file, "the page would replace the data");
        var (options, table) = (method.Read(parsed), input.Read(parsed));
        var credibility = parsed.Level(level);
        var (chosen, total) = Choose(parsed, table);
        using var progress = new ProgressLine(terminal);
        var job = new PageJob(
            model.Model(parsed, table.Types.Count, table.Axis),
            options with
            {
                Threads = chosen.Count > 1 ? 1 : options.Threads,
                Progress = chosen.Count > 1 ? null : progress,
            },
            table,
            credibility,
            parsed.GetValue(until) is { } end ? ModelOptions.Time(table.Axis, until, end) : null
        );

        var candidates =
            parsed.GetValue(rivals) is [_, ..] specs ? [job.Model.Clock, .. specs.Select(Clock.Parse)]
            : parsed.GetValue(compare) ? ClockComparison.DefaultClocks
            : null;

        var sections = new List<SeriesSection>();
        foreach (
            var section in Ordered.Select(chosen.Index(), chosen.Count > 1 ? options.Threads : 1, each =>
                Section(job, each.Item, each.Index)
            )
        )
        {
            sections.Add(section);
            progress.Count(sections.Count, chosen.Count > 1);
            Tell(section, table.HasNamedSeries, warn: sections.Count(other => other.Warnings.Count > 0) <= 3);
        }

        if (sections.TrueForAll(section => section.Likelihood is null))
            return sections.Max(section => section.ExitCode);
        var watched = options with { Progress = progress };
        var comparison = candidates is null ? null : Compare(parsed, job.Model, watched, candidates, sections);
        var isRandom = sections.Exists(section => section.IsRandom) || comparison?.IsRandom == true;
        if (isRandom)
            method.Random.Announce(parsed, options.Seed);
        var (title, command) = (
            source == "-" ? "standard input" : Path.GetFileName(source),
            CommandLine(parsed, isRandom ? options.Seed : null)
        );
        var page = Encoding.UTF8.GetBytes(Document.Of(title, command, job, sections, total, comparison?.Body ?? Html.Empty));
        if (path == "-")
            terminal.Output().Write(page);
        else
            OutputFile.Replace(path, stream => stream.Write(page));
        return Math.Max(sections.Max(section => section.ExitCode), comparison?.Failures.Count > 0 ? App.BeyondLimit : 0);
    }

    private ComparisonSection Compare(
        ParseResult parsed,
        SwfModel given,
        InferenceOptions options,
        IEnumerable<Clock> clocks,
        List<SeriesSection> sections
    )
    {
        Sample[][] sound = [.. sections.Where(section => section.Likelihood is not null).Select(section => section.Samples)];
        var starts = model.Starts(parsed, given) with { Origin = given.Origin, Inference = options };
        var comparison = new ComparisonSection(sound, clocks, starts);
        comparison.Failures.ForEach(terminal.Fail);
        return comparison;
    }

    private static SeriesSection Section(PageJob job, CountSeries series, int number) =>
        new(job with { Options = job.Options with { Seed = Batch.SeedOf(job.Options.Seed, job.Table, series) } }, series, number);

    // The page holds every warning, so the terminal gets those of the first few series.
    private void Tell(SeriesSection section, bool named, bool warn)
    {
        var prefix = named ? $"series {section.Id}: " : "";
        foreach (var failure in section.Failures)
            terminal.Fail(prefix + failure);
        foreach (var warning in warn ? section.Warnings : [])
            terminal.Warn(prefix + warning);
    }

    private (List<CountSeries> Chosen, int Total) Choose(ParseResult parsed, CountTable table)
    {
        var wanted = (parsed.GetValue(names) ?? []).ToHashSet();
        var (limit, chosen, total) = (parsed.Whole(most, least: 1) ?? Math.Max(12, wanted.Count), new List<CountSeries>(), 0);
        var all = wanted.Count == 0;
        foreach (var series in table.Series)
        {
            total++;
            if ((all || wanted.Remove(series.Id)) && chosen.Count < limit)
                chosen.Add(series);
            if (chosen.Count > MostSeries)
                throw new SwfLimitException($"a page can show at most {MostSeries} series; choose some with --series or --max-series");
        }

        return wanted.Count > 0 ? throw Bad(names, $"the file has no series '{wanted.First()}'")
            : total == 0 ? throw new SwfArgumentException("the file has no series")
            : (chosen, total);
    }
}
