using System.Text.Json;
using static System.FormattableString;
using static Swf.Cli.Output.FitFields;
using static Swf.Cli.Text;

namespace Swf.Cli.Output;

internal sealed record CompareAnswer(string Id, ClockComparison Comparison) : IFitAnswer
{
    public bool IsRandom => Comparison.Ranking.Any(clock => clock.Bootstrap is not null || clock.Fit.Method != InferenceMethod.Exact);

    // The table names every diagnosis; only those that can change the ranking are warned of.
    public IEnumerable<string> Warnings =>
        [
            .. from clock in Comparison.Ranking
            from diagnosis in clock.Fit.Diagnoses
            where diagnosis.Kind is DiagnosisKind.NotConverged or DiagnosisKind.MonteCarlo
            select $"{clock.Candidate}: {diagnosis.Message}",
            .. Comparison
                .Ranking.Where(clock => clock.Bootstrap?.Failed > 0)
                .Select(clock =>
                    $"{clock.Candidate}: {clock.Bootstrap!.Failed} bootstrap replicates could not be fitted, and count against it"
                ),
            .. Comparison.IsWithinMonteCarloError
                ? ["the two best clocks differ by less than their Monte Carlo error; use more particles"]
                : Array.Empty<string>(),
        ];
}

/// <summary>The results of compare, written as they come.</summary>
internal sealed class CompareReport(IReadOnlyList<string> types, bool each, IEnumerable<CompareAnswer> answers) : IReport
{
    public string[] Header =>
        [
            "series",
            "rank",
            "candidate",
            "clock",
            "timeScale",
            .. types.Select((_, k) => $"theta.{k + 1}"),
            "freeParameters",
            "method",
            "logLikelihood",
            "logLikelihoodError",
            "searchError",
            "aic",
            "deltaAic",
            "weight",
            "logScore",
            "pValue",
            "pValueError",
            "diagnoses",
        ];

    public IEnumerable<string[]> Rows =>
        answers.SelectMany(answer =>
            answer.Comparison.Ranking.Select(
                string[] (c, rank) =>
                    [
                        answer.Id,
                        Number(rank + 1),
                        c.Candidate.ToString(),
                        c.Fit.Model.Clock.ToString(),
                        Number(c.Fit.Model.TimeScale),
                        .. c.Fit.Model.Theta.Select(Number),
                        Number(c.Fit.Estimates.Count),
                        c.Fit.MethodName(),
                        Number(c.Fit.LogLikelihood),
                        Number(c.Fit.StandardError),
                        Number(c.Fit.SearchError),
                        Number(c.Fit.Aic),
                        Number(c.DeltaAic),
                        Number(c.Weight),
                        Number(LogScore(c.Fit)),
                        c.Bootstrap is { } p ? Number(p.PValue) : "",
                        c.Bootstrap is { } e ? Number(e.StandardError) : "",
                        Kinds(c.Fit.Diagnoses),
                    ]
            )
        );

    public IEnumerable<TextTable> Tables => answers.Select(TableOf);

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStrings("types", types);
        json.WriteAnswers(each, answers, answer =>
        {
            json.WriteObjects("clocks", answer.Comparison.Ranking, clock => WriteClock(json, clock));
            json.WriteObjects("failures", answer.Comparison.Failures, failure =>
            {
                json.WriteString("candidate", failure.Candidate.ToString());
                json.WriteString("reason", failure.Reason);
            });
        });
    }

    /// <summary>The mean over all samples that follow another.</summary>
    private static double LogScore(FitResult fit) => fit.LogScores.SelectMany(scores => scores).DefaultIfEmpty(double.NaN).Average();

    private static void WriteClock(Utf8JsonWriter json, RankedClock clock)
    {
        json.WriteString("candidate", clock.Candidate.ToString());
        json.WriteFit(clock.Fit);
        json.WriteNumber("deltaAic", clock.DeltaAic);
        json.WriteNumber("weight", clock.Weight);
        new Field("logScore", LogScore(clock.Fit)).Write(json);
        json.WriteStartArray("logScores");
        foreach (var scores in clock.Fit.LogScores)
            json.WriteNumbers(scores);
        json.WriteEndArray();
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

    private TextTable TableOf(CompareAnswer answer)
    {
        var ranking = answer.Comparison.Ranking;
        string[] Tested(string cell) => ranking.Any(c => c.Bootstrap is not null) ? [cell] : [];
        return new(
            [$"{answer.Id}: clocks by AIC, best first", .. each ? answer.Warnings : []],
            [
                "clock",
                "time scale",
                "theta",
                "free",
                "method",
                "log-likelihood",
                "delta AIC",
                "weight",
                "log score",
                .. Tested("p"),
                "diagnoses",
            ],
            ranking.Select(
                string[] (c) =>
                    [
                        Brief(c.Fit.Model.Clock),
                        Brief(c.Fit.Model.TimeScale),
                        string.Join(',', c.Fit.Model.Theta.Select(Brief)),
                        Number(c.Fit.Estimates.Count),
                        c.Fit.MethodName(),
                        WithError(c.Fit.LogLikelihood, c.Fit.StandardError),
                        Invariant($"{c.DeltaAic:F2}"),
                        Invariant($"{c.Weight:F3}"),
                        Invariant($"{LogScore(c.Fit):F3}"),
                        .. Tested(c.Bootstrap is { } test ? WithError(test.PValue, test.StandardError) : ""),
                        Kinds(c.Fit.Diagnoses),
                    ]
            )
        );
    }
}
