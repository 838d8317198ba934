using System.Text.Json;
using Swf.IO;
using Swf.Reports;

namespace Swf.Cli.Output;

/// <summary>Models and fits as JSON, which <see cref="SavedFit"/> reads back.</summary>
internal static class FitJson
{
    public static string Kinds(IEnumerable<Diagnosis> diagnoses) =>
        string.Join(' ', diagnoses.Select(d => d.Kind).Distinct().Order().Select(Name));

    /// <summary>The one answer's fields, or else an array of all the answers.</summary>
    public static void WriteAnswers<T>(this Utf8JsonWriter json, bool each, IEnumerable<Answer<T>> answers, Action<T> write)
    {
        if (!each)
        {
            write(answers.Single().Value);
            return;
        }

        json.WriteObjects("series", answers, answer =>
        {
            answer.WriteName(json);
            write(answer.Value);
        });
    }

    public static void WriteParameters(this Utf8JsonWriter json, SwfModel model, TimeAxis axis)
    {
        json.WriteStartObject("parameters");
        json.WriteNumbers("theta", model.Theta);
        json.WriteNumber("timeScale", model.TimeScale);
        json.WriteString("clock", model.Clock.ToString());
        if (model.Origin is { } origin)
            json.WriteTime("origin", origin, axis);
        if (model.Origin is not null && axis.Ago)
            json.WriteBoolean("ago", true);
        json.WriteEndObject();
    }

    public static void WriteFit(this Utf8JsonWriter json, FitResult fit, TimeAxis axis)
    {
        json.WriteString("method", Text.Name(fit.Method));
        json.WriteNumber("logLikelihood", fit.LogLikelihood);
        json.WriteNumber("logLikelihoodError", fit.StandardError);
        json.WriteNumber("searchError", fit.SearchError);
        json.WriteNumber("aic", fit.Aic);
        json.WriteBoolean("converged", fit.Converged);
        json.WriteParameters(fit.Model, axis);
        json.WriteObjects("estimates", fit.Estimates, estimate =>
        {
            json.WriteString("name", estimate.Name);
            json.WriteNumber("value", estimate.Value);
            json.WriteNumber("monteCarloError", estimate.MonteCarloError);
            if (estimate.Interval is { } interval)
                json.WriteInterval(interval);
        });
        json.WriteDiagnoses(fit.Diagnoses);
        json.WriteStrings("warnings", fit.Check.Warnings);
    }

    public static void WriteInterval(this Utf8JsonWriter json, Interval interval)
    {
        json.WriteReal("lower", interval.Lower);
        json.WriteReal("upper", interval.Upper);
    }

    public static void WriteDiagnoses(this Utf8JsonWriter json, IEnumerable<Diagnosis> diagnoses) =>
        json.WriteObjects("diagnoses", diagnoses, diagnosis =>
        {
            json.WriteString("kind", Name(diagnosis.Kind));
            json.WriteString("message", diagnosis.Message);
        });

    private static string Name(DiagnosisKind kind) => JsonNamingPolicy.KebabCaseLower.ConvertName(kind.ToString());
}
