using System.Text.Json;
using static System.FormattableString;
using static Swf.Cli.Output.FitFields;
using static Swf.Cli.Text;

namespace Swf.Cli.Output;

internal sealed record FitAnswer(string Id, FitResult Fit, ParameterDraws? Posterior) : IFitAnswer
{
    public bool IsRandom => Posterior is not null || Fit.Method != InferenceMethod.Exact;

    public IEnumerable<Diagnosis> Diagnoses => Fit.Diagnoses.Concat(Posterior?.Diagnoses ?? []);

    public IEnumerable<string> Warnings => Diagnoses.Select(diagnosis => diagnosis.Message);
}

/// <summary>The results of fit, written as they come.</summary>
internal sealed class FitReport(IReadOnlyList<string> types, double level, bool drawn, bool each, IEnumerable<FitAnswer> answers) : IReport
{
    public string[] Header =>
        [
            "series",
            "parameter",
            "estimate",
            "lower",
            "upper",
            "monteCarloError",
            "method",
            "logLikelihood",
            "logLikelihoodError",
            "diagnoses",
            .. drawn ? ["posteriorMedian", "posteriorLower", "posteriorUpper", "rHat", "effectiveSize"] : Array.Empty<string>(),
        ];

    public IEnumerable<string[]> Rows => answers.SelectMany(RowsOf);

    public IEnumerable<TextTable> Tables => answers.SelectMany(TablesOf);

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStrings("types", types);
        json.WriteNumber("level", level);
        json.WriteAnswers(each, answers, answer =>
        {
            json.WriteFit(answer.Fit);
            if (answer.Posterior is { } posterior)
                WritePosterior(json, posterior);
        });
    }

    private static void WritePosterior(Utf8JsonWriter json, ParameterDraws posterior)
    {
        json.WriteStartObject("posterior");
        json.WriteNumber("acceptance", posterior.Acceptance);
        json.WriteDiagnoses(posterior.Diagnoses);
        json.WriteObjects("parameters", posterior.Parameters, p =>
        {
            json.WriteString("name", p.Name);
            json.WriteString("prior", p.Prior);
            json.WriteNumber("median", p.Median);
            json.WriteInterval(p.Interval);
            new Field("rHat", p.RHat).Write(json);
            json.WriteNumber("effectiveSize", p.EffectiveSize);
            json.WriteStartArray("chains");
            foreach (var chain in p.Chains)
                json.WriteNumbers(chain);
            json.WriteEndArray();
        });
        json.WriteEndObject();
    }

    private static string[] Ends(Interval? interval, Func<double, string> show) =>
        interval is var (lower, upper) ? [show(lower), show(upper)] : ["", ""];

    private static IEnumerable<string[]> RowsOf(FitAnswer answer)
    {
        var fit = answer.Fit;
        string[] whole = [fit.MethodName(), Number(fit.LogLikelihood), Number(fit.StandardError), Kinds(answer.Diagnoses)];
        if (fit.Estimates.Count == 0)
            yield return [answer.Id, "", "", "", "", "", .. whole];
        foreach (var (i, e) in fit.Estimates.Index())
        {
            string[] drawn = answer.Posterior?.Parameters[i] is { } p
                ? [Number(p.Median), .. Ends(p.Interval, Number), Number(p.RHat), Number(p.EffectiveSize)]
                : [];
            yield return [answer.Id, e.Name, Number(e.Value), .. Ends(e.Interval, Number), Number(e.MonteCarloError), .. whole, .. drawn];
        }
    }

    private IEnumerable<TextTable> TablesOf(FitAnswer answer)
    {
        var (fit, model) = (answer.Fit, answer.Fit.Model);
        string[] ends = [PointLayout.Percent((1 - level) / 2), PointLayout.Percent((1 + level) / 2)];
        var columns = fit.Method == InferenceMethod.Exact ? 4 : 5;
        yield return new(
            [
                Invariant(
                    $"{answer.Id}: log-likelihood {WithError(fit.LogLikelihood, fit.StandardError)} ({fit.MethodName()}), AIC {fit.Aic:F3}"
                ),
                $"clock {Brief(model.Clock)}, theta {string.Join(',', model.Theta.Select(Brief))}, time scale {Brief(model.TimeScale)}",
                .. fit.SearchError > 0
                    ? [Invariant($"the maximum may be higher by about {fit.SearchError:G2}, the search's Monte Carlo error")]
                    : Array.Empty<string>(),
                .. each ? answer.Warnings : [],
            ],
            ((string[])["parameter", "estimate", .. ends, "Monte Carlo error"])[..columns],
            fit.Estimates.Select(e =>
                ((string[])[Label(e.Name), Brief(e.Value), .. Ends(e.Interval, Brief), Brief(e.MonteCarloError)])[..columns]
            )
        );
        if (answer.Posterior is not { } posterior)
            yield break;
        yield return new(
            [Invariant($"posterior: {posterior.Acceptance:P0} of proposals accepted")],
            ["parameter", "median", .. ends, "R-hat", "effective size", "prior"],
            posterior.Parameters.Select(
                string[] (p) =>
                    [
                        Label(p.Name),
                        Brief(p.Median),
                        .. Ends(p.Interval, Brief),
                        Invariant($"{p.RHat:F3}"),
                        Invariant($"{p.EffectiveSize:F0}"),
                        p.Prior,
                    ]
            )
        );
    }

    private string Label(string name) =>
        name.Split('.') is ["theta", var k] && int.TryParse(k, out var type) ? $"{name} ({types[type - 1]})" : name;
}
