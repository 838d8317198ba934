using Swf.Core.Clocks;

namespace Swf.Core.Inference.Fitting;

/// <summary>One clock of a comparison.</summary>
/// <param name="Candidate">The clock as it was given.</param>
/// <param name="Fit">Its fit, without intervals.</param>
/// <param name="DeltaAic">Its AIC less the lowest.</param>
/// <param name="Weight">Akaike's weight: exp(−ΔAIC/2), scaled to sum to 1.</param>
/// <param name="Test">Its test against the diffusion, if asked for and it is not the diffusion.</param>
public sealed record RankedFit(Clock Candidate, Fit Fit, double DeltaAic, double Weight, Option<RatioTest> Test);

/// <summary>A model of a comparison: a clock, with the request's selection or without it.</summary>
internal sealed record Candidate(Clock Clock, bool IsSelected)
{
    /// <summary>The neutral diffusion.</summary>
    public static Candidate Plain { get; } = new(Subordinator.Identity, false);

    public FitRequest Of(FitRequest request) =>
        (IsSelected || !request.IsSelected ? request : request.Neutral) with
        {
            Clock = Clock,
            Intervals = false,
        };

    public SwfError Named(SwfError fault) => IsSelected ? fault with { Message = $"with selection, {fault.Message}" } : fault;
}

/// <summary>Several clocks, each fitted to the same data.</summary>
/// <param name="Ranking">The clocks that could be fitted, from the lowest AIC up.</param>
/// <param name="Failures">Those that were beyond a limit.</param>
public sealed record Comparison(Arr<RankedFit> Ranking, Arr<(Clock Candidate, SwfError Reason)> Failures)
{
    /// <summary>
    /// Whether the two best clocks differ by less than twice the Monte Carlo standard error of their difference, the searches' included.
    /// </summary>
    public bool IsWithinMonteCarloError =>
        Ranking is [var best, var next, ..] && next.DeltaAic < 4 * Math.Sqrt(Variance(best.Fit) + Variance(next.Fit));

    /// <summary>Fits each clock, and ranks them by AIC. If selection is given or free, each is fitted both with it and without.</summary>
    /// <param name="data">The series.</param>
    /// <param name="clocks">The candidates.</param>
    /// <param name="request">What to fit; its clock and its intervals are ignored.</param>
    /// <param name="replicates">
    /// Those of a bootstrap test of each clock against the diffusion, which then joins the list; 0 for none.
    /// </param>
    public static Either<SwfError, Comparison> Of(SeriesSet data, IEnumerable<Clock> clocks, FitRequest request, int replicates = 0) =>
        from all in Candidates([.. clocks], request.IsSelected, replicates).Query()
        let share = 1 / (1.0 + replicates)
        let tried = all.Zip(FitEach(data, all, request.On(request.Executor.Part(share))), (model, fit) => (Model: model, Fit: fit))
            .ToArray()
        let isHopeless = Array.TrueForAll(tried, one => one.Fit.IsLeft)
        from _ in tried
            .Where(one => isHopeless || (replicates > 0 && one.Model == Candidate.Plain) || one.Fit.Match(_ => false, IsNonsense))
            .Select(one => one.Fit)
            .Collect()
        let fitted = tried.Where(one => one.Fit.IsRight).Select(one => (one.Model, Fit: (Fit)one.Fit)).OrderBy(one => one.Fit.Aic).ToArray()
        let tests = Bootstrap.Tests(data, fitted, request.On(request.Executor.Part(1 - share)), replicates)
        select new Comparison(
            Ranked(fitted, tests),
            tried.Where(one => one.Fit.IsLeft).Select(one => (one.Model.Clock, one.Model.Named((SwfError)one.Fit))).ToArray()
        );

    /// <summary>Each model's fit. One that ends below a model of fewer parameters gets a second start from there.</summary>
    internal static Either<SwfError, Fit>[] FitEach(SeriesSet data, Candidate[] models, FitRequest request)
    {
        var (whole, threads) = (request.Executor, request.Executor.Threads);
        var (tasks, each) = data.Kinds >= 4 * threads ? (whole.On(1), threads) : (whole, Math.Max(1, threads / models.Length));
        Either<SwfError, (Maximization Search, Fit Fit)> Alone(Candidate model, Executor part) =>
            part.Done(
                from search in Maximization.Of(data, model.Of(request.On(part.On(each)))).Query()
                from fit in search.Result()
                select (search, fit)
            );
        var first = tasks.Map(models.Length, i => Alone(models[i], whole.Part(1.0 / models.Length)));
        Fit Mended((Maximization Search, Fit Fit) own) =>
            first
                .SelectMany(other => other.Match<Fit[]>(found => [found.Fit], _ => []))
                .Where(other => other.Dimension < own.Fit.Dimension && Nesting.MayHold(own.Search.Objective.Request, other.Model))
                .OrderByDescending(other => other.LogLikelihood)
                .Aggregate(
                    own.Fit,
                    (fit, other) => other.LogLikelihood > fit.LogLikelihood + 1e-2 ? Nesting.AtLeast(other, own.Search, fit) : fit
                );
        return tasks.Map(models.Length, i => first[i].Map(Mended));
    }

    private static Either<SwfError, Candidate[]> Candidates(Clock[] clocks, bool selection, int replicates) =>
        (
            (replicates >= 0 ? Valid : SwfError.Invalid($"the number of bootstrap replicates must not be negative, and is {replicates}"))
            | (clocks.Length > 0 || replicates > 0 ? Valid : SwfError.Invalid($"a comparison needs at least one clock"))
        ).Then(() =>
            Enumerable
                .SelectMany<Clock, Candidate>(clocks, clock => selection ? [new(clock, true), new(clock, false)] : [new(clock, false)])
                .Concat(Enumerable.Repeat(Candidate.Plain, replicates > 0 ? 1 : 0))
                .Distinct()
                .ToArray()
        );

    private static bool IsNonsense(SwfError fault) => fault.Kind == ErrorKind.Invalid;

    private static double Variance(Fit fit) => fit.Score.Variance + (fit.SearchError * fit.SearchError);

    private static RankedFit[] Ranked((Candidate Model, Fit Fit)[] fitted, Option<RatioTest>[] tests)
    {
        var deltas = Array.ConvertAll(fitted, one => one.Fit.Aic - fitted[0].Fit.Aic);
        var total = deltas.Sum(delta => Math.Exp(-delta / 2));
        return
        [
            .. fitted.Select((one, i) => new RankedFit(one.Model.Clock, one.Fit, deltas[i], Math.Exp(-deltas[i] / 2) / total, tests[i])),
        ];
    }
}
