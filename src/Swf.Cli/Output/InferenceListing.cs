using System.Text.Json;
using Swf.IO;
using Swf.Reports;
using static System.FormattableString;
using static Swf.Reports.Text;

namespace Swf.Cli.Output;

/// <summary>What was inferred of one series, with its fit if it had one of its own.</summary>
internal sealed record Inferred(SwfModel Model, FitResult? Fit, Likelihood Likelihood, IReadOnlyList<PointSummary> Points) : ICautioned
{
    public Cautions Cautions { get; } = Fit is null ? Cautions.Of(Likelihood) : Cautions.OfFitted(Fit) + Cautions.Of(Likelihood);

    public string Method => Name(Likelihood.Method);

    public bool IsEstimate => Likelihood.EffectiveSizes.Count > 0;

    public string Score =>
        IsEstimate ? Invariant($"{Likelihood.Log:F4} ± {Likelihood.StandardError:F4}") : Invariant($"{Likelihood.Log:F6}");
}

/// <summary>The answers for each series, written as they come. With no layout there are no points, only likelihoods.</summary>
internal sealed class InferenceListing(
    CountTable table,
    ModelSource source,
    PointLayout? layout,
    long seed,
    IEnumerable<Answer<Inferred>> answers
) : IListing
{
    public Table Csv =>
        layout is null
            ? Table.Of(answers, [
                new("series", a => a.Id),
                new("method", a => a.Value.Method),
                new("logLikelihood", a => Number(a.Value.Likelihood.Log)),
                new("logLikelihoodError", a => Number(a.Value.Likelihood.StandardError)),
            ])
            : new(
                ["series", "time", .. layout.Columns, "method"],
                answers.SelectMany(a => PointRows(a.Value, Number).Select(string[] (row) => [a.Id, .. row, a.Value.Method]))
            );

    public IEnumerable<Table> Tables =>
        layout is null ? [Likelihoods with { Title = source.Shared is { } model ? [Brief(model)] : [] }] : answers.Select(TableOf);

    private Table Likelihoods =>
        Table.Of(answers, [
            new("series", a => a.Id),
            new("method", a => a.Value.Method),
            new("log-likelihood", a => a.Value.Score),
            table.TypesAreRanked ? new(string.Join('/', table.Types), a => string.Join('/', a.Series!.Alleles)) : null,
            source.Shared is null ? new("model", a => Brief(a.Value.Model)) : null,
        ]);

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStrings("types", table.Types);
        if (source.Shared is { } model)
            json.WriteParameters(model, table.Axis);
        WriteFit(json, (source as ModelSource.Fitted)?.Fit);
        if (layout?.Level is { } level)
            json.WriteNumber("level", level);

        var random = source.Cautions.IsRandom;
        json.WriteObjects("series", answers, answer =>
        {
            answer.WriteName(json);
            WriteSeries(json, answer.Value);
            random |= answer.Value.Cautions.IsRandom;
        });
        if (random)
            json.WriteNumber("seed", seed);
    }

    // The exact filter's means have no error, so that column is left out.
    private Table TableOf(Answer<Inferred> answer)
    {
        var found = answer.Value;
        var fewest = found.Method == "particles" ? Invariant($", at least {found.Likelihood.EffectiveSizes.Min():0} effective") : "";
        var width = layout!.Titles.Length + (found.IsEstimate ? 1 : 0);
        return new([.. layout.Titles.Prepend("time").Take(width)], PointRows(found, Share).Select(row => row[..width]))
        {
            Title = [$"{answer.Title(table)}: log-likelihood {found.Score} ({found.Method}{fewest})", Brief(found.Model)],
        };
    }

    private void WriteFit(Utf8JsonWriter json, FitResult? fit)
    {
        if (fit is null)
            return;
        json.WriteStartObject("fit");
        json.WriteFit(fit, table.Axis);
        json.WriteEndObject();
    }

    private void WriteSeries(Utf8JsonWriter json, Inferred found)
    {
        json.WriteString("method", found.Method);
        json.WriteNumber("logLikelihood", found.Likelihood.Log);
        json.WriteNumber("logLikelihoodError", found.Likelihood.StandardError);
        if (found.IsEstimate)
            json.WriteNumbers("effectiveSizes", found.Likelihood.EffectiveSizes);
        else
            json.WriteNumber("pruningBound", found.Likelihood.PruningBound);
        json.WriteStrings("warnings", found.Likelihood.Warnings);
        WriteFit(json, found.Fit);
        if (layout is null)
            return;
        json.WriteObjects("points", found.Points, point =>
        {
            json.WriteTime("time", point.Time, table.Axis);
            point.WriteJson(json);
        });
    }

    private IEnumerable<string[]> PointRows(Inferred found, Func<double, string> show) =>
        found.Points.SelectMany(point => point.Rows(table.Types, show).Select(string[] (row) => [table.Axis.Write(point.Time), .. row]));
}
