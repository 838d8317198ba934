using System.Text.Json;
using Swf.IO;
using Swf.Reports;
using static System.FormattableString;
using static Swf.Reports.Text;
using Row = (string Id, int Rank, Swf.RankedClock Clock, Swf.FitResult Fit);

namespace Swf.Cli.Output;

internal sealed record Compared(ClockComparison Comparison) : ICautioned
{
    public Cautions Cautions => Cautions.Of(Comparison);
}

/// <summary>The results of compare, written as they come.</summary>
internal sealed class CompareListing(CountTable table, bool each, IEnumerable<Answer<Compared>> answers) : IListing
{
    public Table Csv =>
        Table.Of(answers.SelectMany(RowsOf), [
            new("series", r => r.Id),
            new("rank", r => Number(r.Rank)),
            new("candidate", r => r.Clock.Candidate.ToString()),
            new("clock", r => r.Fit.Model.Clock.ToString()),
            new("timeScale", r => Number(r.Fit.Model.TimeScale)),
            .. table.Types.Select((_, k) => new Column<Row>($"theta.{k + 1}", r => Number(r.Fit.Model.Theta[k]))),
            new("freeParameters", r => Number(r.Fit.Dimension)),
            new("method", r => Name(r.Fit.Method)),
            new("logLikelihood", r => Number(r.Fit.LogLikelihood)),
            new("logLikelihoodError", r => Number(r.Fit.StandardError)),
            new("searchError", r => Number(r.Fit.SearchError)),
            new("aic", r => Number(r.Fit.Aic)),
            new("deltaAic", r => Number(r.Clock.DeltaAic)),
            new("weight", r => Number(r.Clock.Weight)),
            new("logScore", r => Number(r.Fit.MeanLogScore)),
            new("pValue", r => r.Clock.Bootstrap is { } test ? Number(test.PValue) : ""),
            new("pValueError", r => r.Clock.Bootstrap is { } test ? Number(test.StandardError) : ""),
            new("diagnoses", r => FitJson.Kinds(r.Fit.Diagnoses)),
        ]);

    public IEnumerable<Table> Tables => answers.Select(TableOf);

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStrings("types", table.Types);
        json.WriteAnswers(each, answers, compared =>
        {
            json.WriteObjects("clocks", compared.Comparison.Ranking, clock => WriteClock(json, clock));
            json.WriteObjects("failures", compared.Comparison.Failures, failure =>
            {
                json.WriteString("candidate", failure.Candidate.ToString());
                json.WriteString("reason", failure.Reason);
            });
        });
    }

    private static IEnumerable<Row> RowsOf(Answer<Compared> answer) =>
        answer.Value.Comparison.Ranking.Select((clock, i) => (answer.Id, i + 1, clock, clock.Fit));

    private void WriteClock(Utf8JsonWriter json, RankedClock clock)
    {
        json.WriteString("candidate", clock.Candidate.ToString());
        json.WriteFit(clock.Fit, table.Axis);
        json.WriteNumber("deltaAic", clock.DeltaAic);
        json.WriteNumber("weight", clock.Weight);
        json.WriteReal("logScore", clock.Fit.MeanLogScore);
        json.WriteRows("logScores", clock.Fit.LogScores);
        if (clock.Bootstrap is not { } test)
            return;
        json.WriteStartObject("bootstrap");
        json.WriteNumber("statistic", test.Statistic);
        json.WriteNumber("replicates", test.Replicates);
        json.WriteNumber("failed", test.Failed);
        json.WriteNumber("pValue", test.PValue);
        json.WriteNumber("pValueError", test.StandardError);
        json.WriteEndObject();
    }

    private Table TableOf(Answer<Compared> answer)
    {
        var ranking = answer.Value.Comparison.Ranking;
        var tested = ranking.Any(clock => clock.Bootstrap is not null);
        var rows = Table.Of(ranking, [
            new("clock", c => Brief(c.Fit.Model.Clock)),
            new("time scale", c => Brief(c.Fit.Model.TimeScale)),
            new("theta", c => Brief(c.Fit.Model.Theta)),
            new("free", c => Number(c.Fit.Dimension)),
            new("method", c => Name(c.Fit.Method)),
            new("log-likelihood", c => WithError(c.Fit.LogLikelihood, c.Fit.StandardError)),
            new("delta AIC", c => Invariant($"{c.DeltaAic:F2}")),
            new("weight", c => Invariant($"{c.Weight:F3}")),
            new("log score", c => Invariant($"{c.Fit.MeanLogScore:F3}")),
            tested ? new("p", c => c.Bootstrap is { } test ? WithError(test.PValue, test.StandardError) : "") : null,
            new("diagnoses", c => FitJson.Kinds(c.Fit.Diagnoses)),
        ]);
        return rows with { Title = [$"{answer.Title(table)}: clocks by AIC, best first", .. each ? answer.Value.Cautions.Warnings : []] };
    }
}
