using System.CommandLine;
using Swf.Cli.Output;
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
            Define("compare", "Several clocks, each fitted, ranked by AIC.", [clocks, bootstrap, .. Shared], Compare),
        ];

    private Symbol[] Shared => [.. data.ToFit, data.Shard, .. output.All];

    private int Fit(ParseResult parsed)
    {
        var (kept, count, confidence) = (parsed.Whole(draws, least: 10), parsed.Whole(chains, least: 1), parsed.Level(level));
        if (kept is null && count is not null)
            throw Bad(chains, "it needs --draws");
        using var batch = data.Open(parsed, alwaysFits: true);
        var answers = Answers(parsed, batch, (fitter, start) =>
        {
            var options = start with { Level = confidence, Intervals = !parsed.GetValue(noIntervals) };
            var posterior = kept is { } each ? fitter.DrawParameters(options, each, count ?? 4) : null;
            return new Fitted(posterior?.Fit ?? fitter.Fit(options), posterior);
        });
        var listing = new FitListing(batch.Table, confidence, kept is not null, parsed.GetValue(data.Each), answers);
        output.Write(parsed, listing, batch.Reading);
        return batch.ExitCode;
    }

    private int Compare(ParseResult parsed)
    {
        var candidates = parsed.GetValue(clocks) is [_, ..] specs ? Array.ConvertAll(specs, Clock.Parse) : ClockComparison.DefaultClocks;
        var replicates = parsed.Whole(bootstrap, least: 1) ?? 0;
        using var batch = data.Open(parsed, alwaysFits: true);
        Answer<Compared> Checked(Answer<Compared> answer)
        {
            foreach (var failure in answer.Value.Comparison.Failures)
                batch.Fail(new SwfLimitException(failure.Reason), $"series {answer.Id}: {failure.Candidate} could not be fitted: ");
            return answer;
        }

        var answers = Answers(parsed, batch, (fitter, start) => new Compared(fitter.Compare(candidates, start, replicates)));
        output.Write(parsed, new CompareListing(batch.Table, parsed.GetValue(data.Each), answers.Select(Checked)), batch.Reading);
        return batch.ExitCode;
    }

    private IEnumerable<Answer<T>> Answers<T>(ParseResult parsed, Batch batch, Func<Fitter, FitOptions, T> answer)
        where T : ICautioned
    {
        T Of(Fitter fitter, InferenceOptions options) => answer(fitter, batch.Start with { Inference = options });
        return parsed.GetValue(data.Each) ? batch.Each((series, options) => Of(new(series.Samples), options)) : batch.Together(Of);
    }
}
