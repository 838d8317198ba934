using System.CommandLine;
using Swf.Cli.Output;
using Swf.Reports;
using static Swf.Cli.Commands.Arguments;

namespace Swf.Cli.Commands;

/// <summary>fit and compare: the commands that learn the parameters.</summary>
internal sealed class FitCommands(Terminal terminal)
{
    private readonly SeriesOptions data = new(terminal);
    private readonly OutputOptions output = new(terminal);
    private readonly Option<bool> noIntervals = Flag("--no-intervals", "Leave out the profile intervals, which take most of the time.");
    private readonly Option<string[]> clocks = Repeated(
        "--clock",
        "SPEC",
        "A clock to fit; repeat it for each. [default: identity, stable, gamma, ig, poisson and inverse(stable)]"
    );
    private readonly Option<string> level = Option("--level", "P", "The level of the intervals. [default: 0.95]"),
        draws = Option("--draws", "N", "Also draw from the posterior by MCMC, keeping N draws of each chain. JSON holds the draws."),
        chains = Option("--chains", "N", "How many chains. [default: 4]"),
        bootstrap = Option("--bootstrap", "N", "Test each clock against the diffusion, on N data sets simulated from it.");

    public Command[] All =>
        [
            Define(
                "fit",
                "Maximum-likelihood parameters with intervals, and posterior draws.",
                [data.Clock, level, noIntervals, draws, chains, .. Shared],
                Fit
            ),
            Define(
                "compare",
                "Several clocks, each fitted, ranked by AIC; with selection, each also without it.",
                [clocks, bootstrap, .. Shared],
                Compare
            ),
        ];

    private Symbol[] Shared => [.. data.ToFit, data.Shard, .. output.All];

    private int Fit(ParseResult parsed)
    {
        var (kept, count, confidence) = (parsed.Whole(draws, least: 10), parsed.Whole(chains, least: 1), parsed.Level(level));
        if (kept is null && count is not null)
            throw Bad(chains, "it needs --draws");
        using var batch = data.Open(parsed, alwaysFits: true);
        Fitted Of(Fitter fitter, FitOptions start)
        {
            var options = start with { Level = confidence, Intervals = !parsed.GetValue(noIntervals) };
            var posterior = kept is { } length ? fitter.DrawParameters(options, length, count ?? 4) : null;
            return new(posterior?.Fit ?? fitter.Fit(options), posterior);
        }

        var each = parsed.GetValue(data.Each);
        var listing = new FitListing(batch.Table, confidence, kept is not null, each, batch.Fitting(each, Of, fitted => fitted.Cautions));
        output.Write(parsed, listing, batch.Reading);
        return batch.ExitCode;
    }

    private int Compare(ParseResult parsed)
    {
        var candidates = parsed.GetValue(clocks) is [_, ..] specs ? Array.ConvertAll(specs, Clock.Parse) : ClockComparison.DefaultClocks;
        var (replicates, each) = (parsed.Whole(bootstrap, least: 1) ?? 0, parsed.GetValue(data.Each));
        using var batch = data.Open(parsed, alwaysFits: true);
        Answer<ClockComparison> Checked(Answer<ClockComparison> answer)
        {
            foreach (var failure in answer.Value.Failures)
                batch.Fail(new SwfLimitException(failure.Reason), $"series {answer.Id}: {failure.Candidate} could not be fitted: ");
            return answer;
        }

        var answers = batch.Fitting(each, (fitter, start) => fitter.Compare(candidates, start, replicates), Cautions.Of);
        var selection = !batch.Model.Selection.IsNeutral || batch.Start.Free?.HasFlag(FreeParameters.Selection) == true;
        output.Write(parsed, new CompareListing(batch.Table, each, selection, answers.Select(Checked)), batch.Reading);
        return batch.ExitCode;
    }
}
