using System.Text.Json;
using Swf.Cli.Input;
using static System.FormattableString;
using static Swf.Cli.Text;

namespace Swf.Cli.Output;

/// <summary>Each type's mean, standard deviation and credible interval at one time.</summary>
internal sealed record ShareSummary(double Time, double[] Mean, double[] Sd, double[] Lower, double[] Upper);

internal sealed record SeriesAnswer(string Id, Likelihood Likelihood, IReadOnlyList<ShareSummary> Points)
{
    public string Method => Likelihood.Method == InferenceMethod.Exact ? "exact" : "particles";
}

/// <summary>The results of filter, smooth and forecast; or, with no level of credibility, of loglik.</summary>
internal sealed class InferenceReport(CountTable table, SwfModel model, double? level, List<SeriesAnswer> answers) : IReport
{
    public string[] Header =>
        level is null ? ["series", "method", "logLikelihood", "logLikelihoodError"] : ["series", "time", "type", "mean", "sd", "lower", "upper", "method"];

    public IEnumerable<string[]> Rows => level is null
        ? answers.Select(a => new[] { a.Id, a.Method, Number(a.Likelihood.Log), Number(a.Likelihood.StandardError) })
        : answers.SelectMany(a => PointRows(a, Number).Select(string[] (row) => [a.Id, .. row, a.Method]));

    public IEnumerable<TextTable> Tables => level is { } p
        ? answers.Select(a => new TextTable(
            [Invariant($"{a.Id}: log-likelihood {a.Likelihood.Log:F6} ({a.Method})"), Description],
            ["time", "type", "mean", "sd", Invariant($"{50 * (1 - p):G6}%"), Invariant($"{50 * (1 + p):G6}%")],
            PointRows(a, Share)))
        : [new([Description], ["series", "method", "log-likelihood"], answers.Select(a => new[] { a.Id, a.Method, Invariant($"{a.Likelihood.Log:F6}") }))];

    private string Description => $"clock {model.Clock}, theta {string.Join(',', model.Theta.Select(Number))}, time scale {Number(model.TimeScale)}";

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStrings("types", table.Types);
        json.WriteStartObject("parameters");
        json.WriteNumbers("theta", model.Theta);
        json.WriteNumber("timeScale", model.TimeScale);
        json.WriteString("clock", model.Clock.ToString());
        json.WriteEndObject();
        if (level is { } p)
            json.WriteNumber("level", p);

        json.WriteStartArray("series");
        foreach (var answer in answers)
            WriteSeries(json, answer);
        json.WriteEndArray();
    }

    private void WriteSeries(Utf8JsonWriter json, SeriesAnswer answer)
    {
        json.WriteStartObject();
        json.WriteString("id", answer.Id);
        json.WriteString("method", answer.Method);
        json.WriteNumber("logLikelihood", answer.Likelihood.Log);
        json.WriteNumber("logLikelihoodError", answer.Likelihood.StandardError);
        json.WriteNumber("pruningBound", answer.Likelihood.PruningBound);
        if (level is not null)
        {
            json.WriteStartArray("points");
            foreach (var point in answer.Points)
                WritePoint(json, point);
            json.WriteEndArray();
        }

        json.WriteEndObject();
    }

    private void WritePoint(Utf8JsonWriter json, ShareSummary point)
    {
        json.WriteStartObject();
        json.WritePropertyName("time");
        if (table.Axis.Dates)
            json.WriteStringValue(table.Axis.Write(point.Time));
        else
            json.WriteRawValue(table.Axis.Write(point.Time));
        json.WriteNumbers("mean", point.Mean);
        json.WriteNumbers("sd", point.Sd);
        json.WriteNumbers("lower", point.Lower);
        json.WriteNumbers("upper", point.Upper);
        json.WriteEndObject();
    }

    private IEnumerable<string[]> PointRows(SeriesAnswer answer, Func<double, string> show) =>
        answer.Points.SelectMany(p => table.Types.Select((type, i) =>
            new[] { table.Axis.Write(p.Time), type, show(p.Mean[i]), show(p.Sd[i]), show(p.Lower[i]), show(p.Upper[i]) }));
}
