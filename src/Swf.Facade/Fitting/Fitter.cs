using Swf.Core.Inference.Fitting;
using static Swf.Unwrapping;

namespace Swf;

/// <summary>
/// Fits models to one series, or to many that share their parameters while each runs on its own path of the clock.
/// It is immutable, and one seed gives one result at any number of threads.
/// </summary>
public sealed class Fitter
{
    // Gains in the likelihood-ratio statistic below this are the search's own error.
    private const double Tie = 4e-3;

    private const long MostDraws = 10_000_000;

    private readonly SeriesStore series;
    private readonly Guess guess;

    /// <summary>For one series.</summary>
    public Fitter(IEnumerable<Sample> samples)
        : this([samples]) { }

    /// <summary>For independent series of the same types. They are read once, and kept packed.</summary>
    public Fitter(IEnumerable<IEnumerable<Sample>> series)
    {
        ArgumentNullException.ThrowIfNull(series);
        this.series = new(series.Select(ToSeries));
        guess = Guess.From(this.series.All);
    }

    /// <summary>Maximum likelihood, with profile intervals.</summary>
    public FitResult Fit(FitOptions? options = null)
    {
        options ??= new();
        return Fit(options, new(options.Inference.Progress));
    }

    /// <summary>A fit, and then draws from the posterior under the priors that <see cref="ParameterPosterior.Prior"/> states.</summary>
    /// <param name="options">What to fit.</param>
    /// <param name="draws">The draws that each chain keeps, after a warm-up of half as many and at least 500.</param>
    /// <param name="chains">The number of chains.</param>
    public ParameterDraws DrawParameters(FitOptions? options = null, int draws = 2000, int chains = 4)
    {
        Require(draws >= 10 && chains >= 1, $"there must be at least 10 draws and 1 chain, not {draws} and {chains}");
        if ((long)draws * chains > MostDraws)
            throw new SwfLimitException($"the chains may keep at most {MostDraws} draws in all");
        var objective = new Objective(series, guess, options ??= new());
        Require(objective.Space.Free.Length > 0, $"no parameter is free, so there is nothing to draw");
        var meter = new Meter(options.Inference.Progress);
        var start = Maximization.Run(objective, options.Intervals, meter.Part(0.1));
        return meter.Finish(new ParameterDraws(start, draws, chains, meter.Part(0.9)));
    }

    /// <summary>Fits each clock, and ranks them by AIC.</summary>
    /// <param name="clocks">By default <see cref="ClockComparison.DefaultClocks"/>.</param>
    /// <param name="options">What to fit; its clock and its intervals are ignored.</param>
    /// <param name="bootstrap">The replicates of a test of each clock against the diffusion, which then joins the list; 0 for none.</param>
    public ClockComparison Compare(IEnumerable<Clock>? clocks = null, FitOptions? options = null, int bootstrap = 0)
    {
        options ??= new();
        Require(bootstrap >= 0, $"the number of bootstrap replicates must not be negative, and is {bootstrap}");
        Clock[] all = [.. (clocks ?? ClockComparison.DefaultClocks).Concat(bootstrap > 0 ? [Clock.Identity] : []).Distinct()];
        Require(
            all.Length > 0 && Array.TrueForAll(all, clock => clock is not null),
            $"a comparison needs at least one clock, and none may be null"
        );

        var (meter, share) = (new Meter(options.Inference.Progress), 1 / (1.0 + bootstrap));
        var (tried, plain) = (FitEach(all, options, meter.Part(share)), Array.IndexOf(all, Clock.Identity));
        int[] order = [.. Enumerable.Range(0, all.Length).Where(i => tried[i].Fit is not null).OrderBy(i => tried[i].Fit!.Aic)];
        if (
            (
                order.Length == 0 ? tried[0].Failure
                : bootstrap > 0 ? tried[plain].Failure
                : null
            ) is
            { } failure
        )
            throw failure;

        var fits = Array.ConvertAll(order, i => tried[i].Fit!);
        var tests = bootstrap == 0 ? null : Bootstrap([.. order.Select(i => all[i])], fits, options, bootstrap, meter.Part(1 - share));
        var deltas = Array.ConvertAll(fits, fit => fit.Aic - fits[0].Aic);
        var total = deltas.Sum(delta => Math.Exp(-delta / 2));
        RankedClock Ranked(int i, int rank) =>
            new(all[i], fits[rank], deltas[rank], Math.Exp(-deltas[rank] / 2) / total, i == plain ? null : tests?[rank]);
        var failures = Enumerable.Range(0, all.Length).Except(order).Select(i => new FailedClock(all[i], tried[i].Failure!.Message));
        return meter.Finish(new ClockComparison([.. order.Select(Ranked)], [.. failures]));
    }

    private static double Statistic(FitResult fit, FitResult plain) => Math.Max(0, 2 * (fit.LogLikelihood - plain.LogLikelihood));

    private FitResult Fit(FitOptions options, Meter meter) =>
        meter.Finish(Maximization.Run(new(series, guess, options), options.Intervals, meter).Result());

    private Attempt[] FitEach(Clock[] clocks, FitOptions options, Meter meter)
    {
        var threads = options.Inference.Checked().Threads;
        var (tasks, each) = series.Kinds >= 4 * threads ? (1, threads) : (threads, Math.Max(1, threads / clocks.Length));
        return Work.Map(clocks.Length, tasks, i =>
        {
            var part = meter.Part(1.0 / clocks.Length);
            try
            {
                return new Attempt(Fit(options.OnThreads(each) with { Clock = clocks[i], Intervals = false }, part), null);
            }
            catch (SwfLimitException failure)
            {
                return part.Finish(new Attempt(null, failure));
            }
        });
    }

    // The diffusion lies on the boundary of each family, where the statistic is not χ².
    private BootstrapTest[] Bootstrap(Clock[] clocks, FitResult[] fits, FitOptions options, int replicates, Meter meter)
    {
        var plain = Array.IndexOf(clocks, Clock.Identity);
        var statistics = Work.Map(replicates, options.Inference.Threads, r =>
        {
            var seed = Work.Split(Work.Split(options.Inference.Seed, 3), r);
            var inference = options.Inference with { Threads = 1, Seed = Work.Split(seed, -1) };
            var simulated = Simulate(fits[plain].Model, seed);
            var again = simulated.FitEach(clocks, options with { Inference = inference }, meter.Part(1.0 / replicates));
            return Array.ConvertAll(again, one =>
                one.Fit is { } fit && again[plain].Fit is { } nested ? Statistic(fit, nested) : double.PositiveInfinity
            );
        });
        return
        [
            .. fits.Select(fit => Statistic(fit, fits[plain]))
                .Select(
                    (seen, i) =>
                        new BootstrapTest(
                            seen,
                            replicates,
                            statistics.Count(s => s[i] >= seen - Tie),
                            statistics.Count(s => double.IsInfinity(s[i]))
                        )
                ),
        ];
    }

    /// <summary>Data with the same times and sample sizes. The diffusion is stationary, so its origin does not matter.</summary>
    private Fitter Simulate(SwfModel model, long seed) =>
        new(
            series.All.Select(
                IEnumerable<Sample> (one, number) =>
                {
                    var stops = one.Stops();
                    var sampler = new SwfPrior(model.Theta, model.Clock).Sampler(
                        stops.Select(stop => (stop.Time - stops[0].Time) / model.TimeScale),
                        seed
                    );
                    return sampler
                        .Simulate(number, stops.Select(stop => stop.Counts.Total))
                        .Samples.Select((sample, i) => new Sample(stops[i].Time, sample.Counts));
                }
            )
        );

    private sealed record Attempt(FitResult? Fit, SwfLimitException? Failure);
}
