using System.Text.Json;
using Swf.IO;
using static System.FormattableString;
using static Swf.Cli.Text;

namespace Swf.Cli.Output;

internal sealed record SeriesAnswer(string Id, Likelihood Likelihood, IReadOnlyList<PointSummary> Points)
{
    public string Method => Name(Likelihood.Method);

    /// <summary>Whether the seed mattered.</summary>
    public bool IsRandom => Likelihood.EffectiveSizes.Count > 0;
}

/// <summary>The answers for each series, written as they come. With no layout there are no points, only likelihoods.</summary>
internal sealed class InferenceReport(
    CountTable table,
    SwfModel model,
    PointLayout? layout,
    double level,
    long seed,
    IEnumerable<SeriesAnswer> answers
) : IReport
{
    public string[] Header =>
        layout is null
            ? ["series", "method", "logLikelihood", "logLikelihoodError"]
            : ["series", "time", .. layout.Columns(table.Types), "method"];

    public IEnumerable<string[]> Rows =>
        layout is null
            ? answers.Select(a => new[] { a.Id, a.Method, Number(a.Likelihood.Log), Number(a.Likelihood.StandardError) })
            : answers.SelectMany(a => PointRows(a, Number).Select(string[] (row) => [a.Id, .. row, a.Method]));

    public IEnumerable<TextTable> Tables =>
        layout is null
            ? [new([Description], ["series", "method", "log-likelihood"], answers.Select(a => new[] { a.Id, a.Method, LogLikelihood(a) }))]
            : answers.Select(Table);

    private string Description =>
        $"clock {model.Clock}, theta {string.Join(',', model.Theta.Select(Number))}, time scale {Number(model.TimeScale)}";

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStrings("types", table.Types);
        json.WriteParameters(model);
        if (layout is not null && layout != PointLayout.Paths)
            json.WriteNumber("level", level);

        var random = false;
        json.WriteObjects("series", answers, answer =>
        {
            WriteSeries(json, answer);
            random |= answer.IsRandom;
        });
        if (random)
            json.WriteNumber("seed", seed);
    }

    private static string LogLikelihood(SeriesAnswer a) =>
        a.IsRandom ? Invariant($"{a.Likelihood.Log:F4} ± {a.Likelihood.StandardError:F4}") : Invariant($"{a.Likelihood.Log:F6}");

    // The exact filter's means have no error, so that column is left out.
    private TextTable Table(SeriesAnswer answer)
    {
        string[] header =
        [
            "time",
            .. layout!.Titles(table.Types, PointLayout.Percent((1 - level) / 2), PointLayout.Percent((1 + level) / 2)),
        ];
        var fewest = answer.Method == "particles" ? Invariant($", at least {answer.Likelihood.EffectiveSizes.Min():0} effective") : "";
        var width = header.Length - (answer.IsRandom ? 0 : 1);
        return new(
            [$"{answer.Id}: log-likelihood {LogLikelihood(answer)} ({answer.Method}{fewest})", Description],
            header[..width],
            PointRows(answer, Share).Select(row => row[..width])
        );
    }

    private void WriteSeries(Utf8JsonWriter json, SeriesAnswer answer)
    {
        json.WriteString("id", answer.Id);
        json.WriteString("method", answer.Method);
        json.WriteNumber("logLikelihood", answer.Likelihood.Log);
        json.WriteNumber("logLikelihoodError", answer.Likelihood.StandardError);
        if (answer.IsRandom)
            json.WriteNumbers("effectiveSizes", answer.Likelihood.EffectiveSizes);
        else
            json.WriteNumber("pruningBound", answer.Likelihood.PruningBound);
        json.WriteStrings("warnings", answer.Likelihood.Warnings);
        if (layout is not null)
            json.WriteObjects("points", answer.Points, point => WritePoint(json, point));
    }

    private void WritePoint(Utf8JsonWriter json, PointSummary point)
    {
        new Field("time", table.Axis.Write(point.Time), IsNumber: !table.Axis.Dates).Write(json);
        point.WriteJson(json);
    }

    private IEnumerable<string[]> PointRows(SeriesAnswer answer, Func<double, string> show) =>
        answer.Points.SelectMany(point => point.Rows(table.Types, show).Select(string[] (row) => [table.Axis.Write(point.Time), .. row]));
}
