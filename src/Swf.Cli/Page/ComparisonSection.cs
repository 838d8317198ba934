using Swf.Cli.Output;
using static System.FormattableString;
using static Swf.Cli.Output.FitFields;

namespace Swf.Cli.Page;

/// <summary>Several clocks, each fitted to the page's series together, and ranked as `swf compare` ranks them.</summary>
internal sealed class ComparisonSection
{
    public ComparisonSection(Sample[][] series, IEnumerable<Clock> clocks, FitOptions options)
    {
        var content = Html.Empty;
        try
        {
            var answer = new CompareAnswer("", new Fitter(series).Compare(clocks, options));
            Failures.AddRange(answer.Comparison.Failures.Select(failure => $"{failure.Candidate} could not be fitted: {failure.Reason}"));
            (IsRandom, content) = (answer.IsRandom, Ranking(answer, series.Length));
        }
        catch (SwfLimitException problem)
        {
            Failures.Add($"the comparison is left out: {problem.Message}");
        }

        Body = Html.Of($"<section id=\"comparison\"><h2>Which clock?</h2>\n{Failures.Select(Html.Notice)}\n{content}</section>");
    }

    public Html Body { get; }

    public List<string> Failures { get; } = [];

    /// <summary>Whether the seed mattered.</summary>
    public bool IsRandom { get; }

    private static Html Ranking(CompareAnswer answer, int series)
    {
        var ranking = answer.Comparison.Ranking;
        var cautions = ranking
            .SelectMany(c => c.Fit.Diagnoses.Select(d => Html.Of($"<li><code>{Brief(c.Fit.Model.Clock)}</code>: {d.Message}</li>")))
            .ToList();
        return Html.Of(
            $"""
            <p>Each clock is fitted to {(
                series > 1 ? $"the {series} series on this page together" : "the series"
            )}, with its own θ and time scale.
            The lowest AIC is best, and a difference under 2 says little. The pictures use the given parameters, not these.</p>
            {answer.Warnings.Select(Html.Notice)}
            {Html.Table(["clock", "time scale", "θ", "free", "method", "log-likelihood", "ΔAIC", "weight"], ranking.Select(Row))}
            {(cautions.Count > 0 ? Html.Of($"<details><summary>Cautions</summary><ul>{cautions}</ul></details>") : Html.Empty)}
            """
        );
    }

    private static object[] Row(RankedClock clock) =>
        [
            Html.Of($"<code>{Brief(clock.Fit.Model.Clock)}</code>"),
            Brief(clock.Fit.Model.TimeScale),
            string.Join(", ", clock.Fit.Model.Theta.Select(Brief)),
            clock.Fit.Estimates.Count,
            clock.Fit.MethodName(),
            WithError(clock.Fit.LogLikelihood, clock.Fit.StandardError).Replace("+-", "±", StringComparison.Ordinal),
            Invariant($"{clock.DeltaAic:F2}"),
            Html.Of($"<span class=\"bar\"><i style=\"width: {100 * clock.Weight:F1}%\"></i></span>{clock.Weight:F3}"),
        ];
}
