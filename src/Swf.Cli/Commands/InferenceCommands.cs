using System.CommandLine;
using Swf.Cli.Input;
using Swf.Cli.Output;
using static Swf.Cli.Commands.Arguments;

namespace Swf.Cli.Commands;

/// <summary>filter, smooth, forecast and loglik: the commands that read counts and infer the shares.</summary>
internal sealed class InferenceCommands(Terminal terminal)
{
    private readonly ModelOptions model = new();
    private readonly OutputOptions output = new(terminal);
    private readonly InputOptions input = new(terminal);
    private readonly Option<string> method = Choice("--method", "How to infer; the output says which ran. [default: auto]", "auto", "exact");
    private readonly Option<string> tolerance = Option("--tolerance", "E", "The most that pruning may change the log-likelihood; 0 keeps everything. [default: 1e-10]");
    private readonly Option<string> level = Option("--level", "P", "The probability in each equal-tailed credible interval. [default: 0.95]");
    private readonly Option<string> smoothAt = Option("--at", "T,...", "Answer for these times instead of the sampled ones.");
    private readonly Option<string> forecastAt = Option("--at", "T,...", "The times to forecast, none before the last sample.").Required();

    public static Command[] All(Terminal terminal)
    {
        var self = new InferenceCommands(terminal);
        return
        [
            self.Define("filter", "The shares at each time, given the samples so far.", null, (job, series) => job.Filter(series)),
            self.Define("smooth", "The shares at each time, given all samples.", self.smoothAt, (job, series) => job.Smooth(series)),
            self.Define("forecast", "The shares at later times.", self.forecastAt, (job, series) => job.Forecast(series)),
            self.Define("loglik", "The log-likelihood alone.", null, (job, series) => job.Likelihood(series), hasPoints: false),
        ];
    }

    private Command Define(string name, string description, Option<string>? at, Func<InferenceJob, CountSeries, SeriesAnswer> answer, bool hasPoints = true) =>
        Arguments.Define(
            name,
            description,
            [at, model.Theta, model.Spec, model.TimeScale, model.Origin, .. input.All, hasPoints ? level : null, method, tolerance, .. output.All],
            parsed => Run(parsed, at, answer, hasPoints),
            input.File);

    private int Run(ParseResult parsed, Option<string>? at, Func<InferenceJob, CountSeries, SeriesAnswer> answer, bool hasPoints)
    {
        var table = input.Read(parsed);
        var options = new InferenceOptions();
        var job = new InferenceJob(
            model.Model(parsed, table.Types.Length, table.Axis),
            options with { Tolerance = parsed.Number(tolerance, options.Tolerance) },
            hasPoints ? parsed.Number(level, 0.95) : 0.95,
            at is null ? null : parsed.List(at, (option, text) => ModelOptions.Time(table.Axis, option, text)),
            table.Axis);

        var (answers, exitCode) = (new List<SeriesAnswer>(), 0);
        foreach (var series in table.Series)
        {
            try
            {
                answers.Add(answer(job, series));
            }
            catch (Exception problem) when (table.HasNamedSeries && App.ExitCode(problem) is { } code)
            {
                terminal.Fail($"series {series.Id}: {problem.Message}");
                exitCode = Math.Max(exitCode, code);
            }
        }

        Warn(answers);
        if (answers.Count > 0)
            output.Write(parsed, new InferenceReport(table, job.Model, hasPoints ? job.Level : null, answers));
        return exitCode;
    }

    // Series that share their times would all say the same.
    private void Warn(List<SeriesAnswer> answers)
    {
        var warned = answers.FindAll(answer => answer.Likelihood.Warnings.Count > 0);
        if (warned.Count == 0)
            return;
        var subject = answers.Count == 1 ? "" : $"series {warned[0].Id}{(warned.Count > 1 ? $" (and {warned.Count - 1} more)" : "")}: ";
        foreach (var warning in warned[0].Likelihood.Warnings)
            terminal.Warn(subject + warning);
    }
}
