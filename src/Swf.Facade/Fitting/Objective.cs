using System.Collections.Concurrent;
using Swf.Core.Clocks;
using Swf.Core.Inference;
using Swf.Core.Inference.Fitting;
using Swf.Core.Mixtures;
using static Swf.Unwrapping;

namespace Swf;

/// <summary>The log-likelihood of some series as a function of the free parameters' coordinates, by one method throughout.</summary>
internal sealed class Objective
{
    // A fit takes hundreds of likelihoods, so auto turns to particles when one takes about a second.
    private const double MostExactWork = 4e9;

    private readonly SeriesStore series;
    private readonly InferenceOptions inference;

    public Objective(SeriesStore series, Guess guess, FitOptions options)
    {
        var (moved, types) = (options.Moved, guess.Shares.Length);
        Require(options.Level is > 0 and < 1, $"the level must lie strictly between 0 and 1, not {options.Level}");
        Require((moved & ~FreeParameters.All) == 0, $"{moved} is not a set of free parameters");
        Require(guess.Span > 0 || moved <= FreeParameters.Theta, $"fitting a time scale or a clock needs samples at two or more times");
        var given = new SwfModel(options.Theta ?? Enumerable.Repeat(0.5, types), options.Clock, options.TimeScale ?? 1, options.Origin);
        Require(given.Theta.Count == types, $"theta has {given.Theta.Count} values for {types} types");

        (this.series, Guess, Options) = (series, guess, options);
        var setting = new Setting([.. given.Theta], given.TimeScale, given.Clock.Value);
        Space = new(setting, guess, Moves(FreeParameters.Theta), Moves(FreeParameters.TimeScale), Moves(FreeParameters.Clock), options.SharedTheta);
        inference = options.Inference.Checked() with { Progress = null };
        inference = inference with
        {
            Method = inference.Method == InferenceMethod.Auto ? Choose(Space.At(Space.Start(guess.Total, 2))) : inference.Method,
        };
    }

    public Guess Guess { get; }

    public FitOptions Options { get; }

    public ParameterSpace Space { get; }

    public bool IsExact => inference.Method == InferenceMethod.Exact;

    /// <summary>Whether mean shares are fitted, so that intervals need the <see cref="Restriction"/>.</summary>
    public bool IsRestricted => Moves(FreeParameters.Theta) && Guess.Seen > 1 && !Options.SharedTheta;

    /// <summary>Threads go to the series if there are many, and otherwise to the tasks, such as profiles or chains.</summary>
    public (int Tasks, int Each) Threads => Terms >= 4 * inference.Threads ? (1, inference.Threads) : (inference.Threads, 1);

    // Series that are alike share one exact likelihood. Estimates must be independent, or their product would be biased.
    private int Terms => IsExact ? series.Kinds : series.Count;

    public bool Moves(FreeParameters part) => (Options.Moved & part) != 0;

    public SwfModel Model(double[] x)
    {
        var setting = Space.At(x);
        return new(setting.Theta, new(setting.Clock), setting.TimeScale, Options.Origin);
    }

    /// <summary>About how many independent draws of the stationary law the series hold: each 1 + span/(2 × relaxation time), and at most one a sample.</summary>
    public double IndependentDraws(double[] x)
    {
        var (theta, scale, clock) = Space.At(x);
        var rate = (clock is Subordinator levy ? levy.Exponent(theta.Sum() / 2) : theta.Sum() / 2) / scale;
        double Of(ReadOnlySpan<double> times) => Math.Min(times.Length, 1 + ((times[^1] - times[0]) * rate / 2));
        return Work.Sum(series.Kinds, 1, kind => series.Copies(kind) * Of(series.Times(kind)));
    }

    /// <summary>The surface for a search, with one seed at every point.</summary>
    public Surface Surface(int threads, double noise, Meter meter)
    {
        var seed = Work.Split(inference.Seed, 0);
        double At(double[] x)
        {
            meter.Creep(typical: 20 * (x.Length + 1));
            return Quick(x, seed, threads);
        }

        return new(Space.Free, At, noise);
    }

    /// <summary>The surface less its <see cref="Penalty"/>.</summary>
    public Surface Restricted(Surface plain, int threads) =>
        plain with
        {
            LogLikelihood = x =>
                plain.LogLikelihood(x) - Penalty(x, threads) is var log && double.IsFinite(log) ? log : double.NegativeInfinity,
        };

    /// <summary>What the <see cref="Restriction"/> takes off the log-likelihood. A type that is never seen has no mean to fit.</summary>
    public double Penalty(double[] x, int threads)
    {
        if (!IsRestricted)
            return 0;
        var setting = Space.At(x);
        var (total, correlation) = (setting.Theta.Sum(), Restriction.Correlation(setting));
        correlation = setting.Clock is Subordinator ? correlation : Remembering(correlation);
        var information = Work.Sum(series.Kinds, threads, kind =>
            series.Copies(kind) * Restriction.Information(series.Unpack(kind), Options.Origin ?? series.Times(kind)[0], total, correlation)
        );
        return (Guess.Seen - 1) * Math.Log(information) / 2;
    }

    /// <summary>The value for a search or a chain: −∞ where it is beyond a limit.</summary>
    public double Quick(double[] x, long seed, int threads)
    {
        try
        {
            var options = inference with { Particles = Math.Max(100, inference.Particles / 40), Seed = seed, Threads = threads };
            return Sum(x, options, null) is var log && double.IsFinite(log) ? log : double.NegativeInfinity;
        }
        catch (SwfLimitException)
        {
            return double.NegativeInfinity;
        }
    }

    /// <summary>The standard deviation of <see cref="Quick"/>, over independent runs.</summary>
    public double Noise(double[] x)
    {
        if (IsExact)
            return 0;
        var logs = Array.FindAll(
            Work.Map(12, Threads.Tasks, i => Quick(x, Work.Split(inference.Seed, 100 + i), Threads.Each)),
            double.IsFinite
        );
        return logs.Length < 2 ? 1 : Math.Max(1e-3, MathNet.Numerics.Statistics.ArrayStatistics.StandardDeviation(logs));
    }

    /// <summary>The value to report, from all the particles and a seed that no search used.</summary>
    public Score Full(double[] x)
    {
        var starts = new int[Terms + 1];
        for (var i = 0; i < Terms; i++)
            starts[i + 1] = starts[i] + series.Times(KindOf(i)).Length - 1;
        var (ahead, variances) = (new double[starts[^1]], new double[IsExact ? 0 : Terms]);
        var checks = new ModelCheck[Terms];
        var log = Sum(x, inference with { Seed = Work.Split(inference.Seed, 1) }, (i, likelihood) =>
        {
            likelihood.Increments.Skip(1).ToArray().CopyTo(ahead, starts[i]);
            checks[i] = likelihood.Check;
            if (!IsExact)
                variances[i] = likelihood.StandardError * likelihood.StandardError;
        });
        var rows = new ScoreRows(series.Count, IsExact ? series.KindOf : i => i, starts, ahead);
        return new(inference.Method, log, variances.Sum(), rows, checks.Aggregate((all, one) => all + one));
    }

    private static Func<double, double, double> Remembering(Func<double, double, double> correlation)
    {
        var known = new ConcurrentDictionary<(double, double), double>();
        return (s, t) => known.TryGetValue((s, t), out var rho) ? rho : known[(s, t)] = correlation(s, t);
    }

    private int KindOf(int term) => IsExact ? term : series.KindOf(term);

    private Setup SetupOf(Setting setting) =>
        new(Mixture.Stationary(ToTheta(setting.Theta)), setting.Clock, setting.TimeScale, Options.Origin);

    // One model serves all the series, which so share its dual rows.
    private double Sum(double[] x, InferenceOptions options, Action<int, Likelihood>? visit)
    {
        var setup = SetupOf(Space.At(x));
        var each = Terms == 1 ? options : options with { Threads = 1 };
        return Work.Sum(Terms, options.Threads, i =>
        {
            var own = IsExact ? each : each with { Seed = Work.Split(options.Seed, i) };
            var likelihood = Engine.LikelihoodOf(setup, series.Unpack(KindOf(i)), own);
            visit?.Invoke(i, likelihood);
            return (IsExact ? series.Copies(i) : 1) * likelihood.Log;
        });
    }

    private InferenceMethod Choose(Setting setting)
    {
        var setup = SetupOf(setting);
        bool WantsParticles(Series one) =>
            Engine.For(setup, one, inference, [], false).Method == InferenceMethod.Particles
            || (Filter.CostOf(setup.Markov, inference.Precision, one.Stops())?.Work > MostExactWork && setup.HasSampler);
        return Enumerable.Range(0, series.Kinds).Any(kind => WantsParticles(series.Unpack(kind)))
            ? InferenceMethod.Particles
            : InferenceMethod.Exact;
    }
}
