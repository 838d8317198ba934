using Swf.IO;
using Swf.Reports;
using static System.FormattableString;
using static Swf.Reports.Text;

namespace Swf.Cli.Output;

internal sealed record Fitted(FitResult Fit, ParameterDraws? Posterior)
{
    public IEnumerable<Diagnosis> Diagnoses => Fit.Diagnoses.Concat(Posterior?.Diagnoses ?? []);

    public Cautions Cautions =>
        new([.. Diagnoses.Select(d => d.Message)], Fit.Check, Posterior is not null || Fit.Method != InferenceMethod.Exact);
}

/// <summary>The results of fit, written as they come.</summary>
internal sealed class FitListing(CountTable table, double level, bool drawn, bool each, IEnumerable<Answer<Fitted>> answers) : IListing
{
    private static readonly string[] OfEstimate = ["parameter", "estimate", "lower", "upper", "monteCarloError"],
        OfFit = ["method", "logLikelihood", "logLikelihoodError", "diagnoses"],
        OfDraws = ["posteriorMedian", "posteriorLower", "posteriorUpper", "rHat", "effectiveSize"];

    public Table Csv => new(["series", .. OfEstimate, .. OfFit, .. drawn ? OfDraws : []], answers.SelectMany(RowsOf));

    public IEnumerable<Table> Tables => answers.SelectMany(TablesOf);

    public IEnumerable<Field> Json => [new("types", table.Types), new("level", level), .. FitJson.Answers(each, answers, FieldsOf)];

    private Field[] FieldsOf(Fitted fitted) =>
        [.. FitJson.Of(fitted.Fit, table.Axis), new("posterior", fitted.Posterior is { } posterior ? FieldsOf(posterior) : null)];

    private static Field[] FieldsOf(ParameterDraws posterior) =>
        [
            new("acceptance", posterior.Acceptance),
            new("diagnoses", posterior.Diagnoses.Select(FitJson.Of)),
            new("parameters", posterior.Parameters.Select(Field[] (p) => [
                new("name", p.Name),
                new("prior", p.Prior),
                new("median", p.Median),
                .. FitJson.Of(p.Interval),
                new("rHat", p.RHat),
                new("effectiveSize", p.EffectiveSize),
                new("chains", p.Chains),
            ])),
        ];

    private static string[] Cells(double centre, Interval? interval, Func<double, string> show) =>
        interval is var (lower, upper) ? [show(centre), show(lower), show(upper)] : [show(centre), "", ""];

    private static IEnumerable<string[]> RowsOf(Answer<Fitted> answer)
    {
        var (fit, posterior) = answer.Value;
        string[] whole = [Name(fit.Method), Number(fit.LogLikelihood), Number(fit.StandardError), FitJson.Kinds(answer.Value.Diagnoses)];
        if (fit.Estimates.Count == 0)
            yield return [answer.Id, "", "", "", "", "", .. whole];
        foreach (var e in fit.Estimates)
        {
            string[] drawn = posterior?.Parameters.FirstOrDefault(p => p.Name == e.Name) is { } p
                ? [.. Cells(p.Median, p.Interval, Number), Number(p.RHat), Number(p.EffectiveSize)]
                : [];
            yield return [answer.Id, e.Name, .. Cells(e.Value, e.Interval, Number), Number(e.MonteCarloError), .. whole, .. drawn];
        }
    }

    private IEnumerable<Table> TablesOf(Answer<Fitted> answer)
    {
        var (fit, posterior) = answer.Value;
        var score = Invariant($"log-likelihood {WithError(fit.LogLikelihood, fit.StandardError)} ({Name(fit.Method)}), AIC {fit.Aic:F3}");
        string[] header = ["parameter", "estimate", .. Ends(level), "Monte Carlo error"],
            doubt = [Invariant($"the maximum may be higher by about {fit.SearchError:G2}, the search's Monte Carlo error")],
            diagnoses = [.. each ? answer.Cautions.Warnings : []];
        var rows = fit.Estimates.Select(string[] (e) => [Label(e.Name), .. Cells(e.Value, e.Interval, Brief), Brief(e.MonteCarloError)]);
        var width = header.Length - (fit.Method == InferenceMethod.Exact ? 1 : 0);
        yield return new(header[..width], rows.Select(row => row[..width]))
        {
            Title = [$"{answer.Title(table)}: {score}", Brief(fit.Model), .. fit.SearchError > 0 ? doubt : [], .. diagnoses],
        };
        if (posterior is null)
            yield break;
        var draws = posterior.Parameters.Select(string[] (p) =>
            [Label(p.Name), .. Cells(p.Median, p.Interval, Brief), Invariant($"{p.RHat:F3}"), Invariant($"{p.EffectiveSize:F0}"), p.Prior]
        );
        yield return new(["parameter", "median", .. Ends(level), "R-hat", "effective size", "prior"], draws)
        {
            Title = [Invariant($"posterior: {posterior.Acceptance:P0} of proposals accepted")],
        };
    }

    private string Label(string name) =>
        name.Split('.') is ["theta", var k] && int.TryParse(k, out var type) ? $"{name} ({table.Types[type - 1]})" : name;
}
