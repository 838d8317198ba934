using System.Globalization;
using System.Text.Json;

namespace Swf.Cli.Output;

/// <summary>What fit or compare found for one series, or for all together.</summary>
internal interface IFitAnswer
{
    string Id { get; }

    /// <summary>Whether it depends on the seed.</summary>
    bool IsRandom { get; }

    IEnumerable<string> Warnings { get; }
}

/// <summary>What the reports of fit and compare have in common.</summary>
internal static class FitFields
{
    public static string MethodName(this FitResult fit) => Text.Name(fit.Method);

    public static string Brief(double value) =>
        double.IsInfinity(value) ? "inf" : value.ToString(value is >= 1e4 and < 1e9 ? "F0" : "G4", CultureInfo.InvariantCulture);

    /// <summary>A log-likelihood or an AIC for a person to read, with any Monte Carlo error.</summary>
    public static string WithError(double value, double error) =>
        error == 0 ? FormattableString.Invariant($"{value:F3}") : FormattableString.Invariant($"{value:F3} +- {error:F3}");

    /// <summary>The clock's text with its numbers rounded.</summary>
    public static string Brief(Clock clock) =>
        System.Text.RegularExpressions.Regex.Replace(clock.ToString(), @"\d[\d.]*(E[-+]\d+)?", m =>
            Brief(double.Parse(m.Value, CultureInfo.InvariantCulture))
        );

    public static string Kinds(IEnumerable<Diagnosis> diagnoses) =>
        string.Join(' ', diagnoses.Select(d => d.Kind).Distinct().Order().Select(Name));

    /// <summary>The one answer's fields, or else an array of all the answers.</summary>
    public static void WriteAnswers<T>(this Utf8JsonWriter json, bool each, IEnumerable<T> answers, Action<T> write)
        where T : IFitAnswer
    {
        if (!each)
        {
            write(answers.Single());
            return;
        }

        json.WriteObjects("series", answers, answer =>
        {
            json.WriteString("id", answer.Id);
            write(answer);
        });
    }

    public static void WriteFit(this Utf8JsonWriter json, FitResult fit)
    {
        json.WriteString("method", fit.MethodName());
        json.WriteNumber("logLikelihood", fit.LogLikelihood);
        json.WriteNumber("logLikelihoodError", fit.StandardError);
        json.WriteNumber("searchError", fit.SearchError);
        json.WriteNumber("aic", fit.Aic);
        json.WriteBoolean("converged", fit.Converged);
        json.WriteParameters(fit.Model);
        json.WriteObjects("estimates", fit.Estimates, estimate =>
        {
            json.WriteString("name", estimate.Name);
            json.WriteNumber("value", estimate.Value);
            json.WriteNumber("monteCarloError", estimate.MonteCarloError);
            if (estimate.Interval is { } interval)
                json.WriteInterval(interval);
        });
        json.WriteDiagnoses(fit.Diagnoses);
    }

    public static void WriteInterval(this Utf8JsonWriter json, Interval interval)
    {
        new Field("lower", interval.Lower).Write(json);
        new Field("upper", interval.Upper).Write(json);
    }

    public static void WriteDiagnoses(this Utf8JsonWriter json, IEnumerable<Diagnosis> diagnoses) =>
        json.WriteObjects("diagnoses", diagnoses, diagnosis =>
        {
            json.WriteString("kind", Name(diagnosis.Kind));
            json.WriteString("message", diagnosis.Message);
        });

    private static string Name(DiagnosisKind kind) => JsonNamingPolicy.KebabCaseLower.ConvertName(kind.ToString());
}
