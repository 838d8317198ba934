using Swf.Core.Inference;
using Swf.Core.Mixtures;
using static Swf.Unwrapping;
using CoreFilter = Swf.Core.Inference.Filter;

namespace Swf;

/// <summary>
/// K shares that drift as a Wright-Fisher diffusion on a random clock, seen through multinomial samples.
/// A model is immutable and may be shared between threads. Samples may come in any order; those of one time are pooled.
/// Bad input throws <see cref="SwfArgumentException"/>, and a request beyond a limit <see cref="SwfLimitException"/>.
/// </summary>
public sealed class SwfModel
{
    private readonly Setup setup;

    /// <summary>Checks the parameters.</summary>
    /// <param name="theta">The mutation parameter of each type. Dirichlet(θ) is the shares' stationary law.</param>
    /// <param name="clock">The clock; by default <see cref="Clock.Identity"/>.</param>
    /// <param name="timeScale">Your units of time in one unit of model time.</param>
    /// <param name="origin">When the clock starts and the initial law holds; by default at the first sample.</param>
    /// <param name="initial">The initial law, whose weights are scaled to sum to 1; by default Dirichlet(θ).</param>
    public SwfModel(
        IEnumerable<double> theta,
        Clock? clock = null,
        double timeScale = 1,
        double? origin = null,
        IEnumerable<MixtureComponent>? initial = null
    )
    {
        if (origin is { } start)
            Require(double.IsFinite(start), $"the origin must be finite, not {start}");
        (Clock, Origin) = (clock ?? Clock.Identity, origin);
        var parameters = ToTheta(theta);
        var law = initial is null ? Mixture.Stationary(parameters) : InitialLaw(parameters, initial);
        MarkovModel.CheckScale(timeScale).ThrowIfAny();
        setup = new(law, Clock.Value, timeScale, origin);
    }

    /// <summary>The mutation parameter of each type.</summary>
    public IReadOnlyList<double> Theta => setup.Initial.Theta.Values.ToArray();

    /// <summary>The clock.</summary>
    public Clock Clock { get; }

    /// <summary>Your units of time in one unit of model time.</summary>
    public double TimeScale => setup.TimeScale;

    /// <summary>When the clock starts; null for the first sample.</summary>
    public double? Origin { get; }

    /// <summary>The model time that passes between two of your own times.</summary>
    public double ModelTime(double from, double to) => new TimeMap(TimeScale).Between(from, to);

    /// <summary>The method that <see cref="Likelihood"/> and <see cref="Filter"/> would use for these samples.</summary>
    public InferenceMethod MethodFor(IEnumerable<Sample> samples, InferenceOptions? options = null) =>
        Engine.For(setup, ToSeries(samples), options, [], false).Method;

    /// <summary>The probability of the samples. The memory in use does not grow with their number.</summary>
    public Likelihood Likelihood(IEnumerable<Sample> samples, InferenceOptions? options = null) =>
        Engine.LikelihoodOf(setup, ToSeries(samples), options);

    /// <summary>The shares at each sampled time, given the samples up to it.</summary>
    public InferenceResult<Posterior> Filter(IEnumerable<Sample> samples, InferenceOptions? options = null) =>
        Filter(samples, p => p, options);

    /// <summary>Filters, keeping only a summary of each law, so that a long series needs little memory.</summary>
    public InferenceResult<T> Filter<T>(IEnumerable<Sample> samples, Func<Posterior, T> summarize, InferenceOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(summarize);
        var points = new List<T>();
        return new(points, Engine.For(setup, ToSeries(samples), options, [], false).Filter(belief => points.Add(summarize(new(belief)))));
    }

    /// <summary>The shares given all samples: at each sampled time, or else at the times <paramref name="at"/>, in their order.</summary>
    public InferenceResult<Posterior> Smooth(
        IEnumerable<Sample> samples,
        IEnumerable<double>? at = null,
        InferenceOptions? options = null
    ) => Smooth(samples, p => p, at, options);

    /// <summary>Smooths, keeping only a summary of each law.</summary>
    public InferenceResult<T> Smooth<T>(
        IEnumerable<Sample> samples,
        Func<Posterior, T> summarize,
        IEnumerable<double>? at = null,
        InferenceOptions? options = null
    )
    {
        ArgumentNullException.ThrowIfNull(summarize);
        var series = ToSeries(samples);
        var times = at is null ? SampledTimes(series) : Finite(at);
        return InOrder(times, summarize, Engine.For(setup, series, options, times, true).Smooth);
    }

    /// <summary>The shares at the times <paramref name="at"/>, none before the last sample, given all samples.</summary>
    public InferenceResult<Posterior> Forecast(IEnumerable<Sample> samples, IEnumerable<double> at, InferenceOptions? options = null)
    {
        var (series, times) = (ToSeries(samples), Finite(at));
        foreach (var time in times)
            Require(
                time >= series[^1].Time,
                $"a forecast for time {time} comes before the last sample, at {series[^1].Time}; smooth at that time instead"
            );

        return InOrder(times, p => p, Engine.For(setup, series, options, times, false).Forecast);
    }

    /// <summary>The posterior of the clock at each sampled time: when it jumped, and when it stalled. The exact method is rejection sampling.</summary>
    public InferenceResult<ClockPoint> InferClock(IEnumerable<Sample> samples, InferenceOptions? options = null) =>
        PosteriorPaths.Clock(setup, ToSeries(samples), (options ?? InferenceOptions.Default).Checked());

    /// <summary>
    /// Joint posterior draws of the shares and the clock, at the sampled times and any times <paramref name="at"/>, in order of time.
    /// The exact method is rejection sampling, whose draws are independent; the others use particles.
    /// </summary>
    public InferenceResult<IReadOnlyList<PathPoint>> DrawPaths(
        IEnumerable<Sample> samples,
        int count,
        IEnumerable<double>? at = null,
        InferenceOptions? options = null
    )
    {
        Require(count > 0, $"the number of paths must be positive, not {count}");
        return PosteriorPaths.Draw(
            setup,
            ToSeries(samples),
            at is null ? [] : Finite(at),
            count,
            (options ?? InferenceOptions.Default).Checked()
        );
    }

    /// <summary>The exact filter and likelihood given the clock's reading at each distinct sampled time, in order. Readings may tie.</summary>
    public InferenceResult<Posterior> FilterGivenClock(
        IEnumerable<Sample> samples,
        IEnumerable<double> operationalTimes,
        InferenceOptions? options = null
    ) => GivenClock.Infer(setup, ToSeries(samples), operationalTimes, options, smoothing: false);

    /// <summary>The exact smoother given the clock's reading at each distinct sampled time, in order. Readings may tie.</summary>
    public InferenceResult<Posterior> SmoothGivenClock(
        IEnumerable<Sample> samples,
        IEnumerable<double> operationalTimes,
        InferenceOptions? options = null
    ) => GivenClock.Infer(setup, ToSeries(samples), operationalTimes, options, smoothing: true);

    /// <summary>Ranks each sample's counts of these types in their forecast from the earlier samples.</summary>
    public Calibration Calibrate(IEnumerable<Sample> samples, IEnumerable<int> types, InferenceOptions? options = null)
    {
        var (series, chosen) = (ToSeries(samples), types.ToArray());
        Sample[] all = [.. series.Stops().Select(stop => new Sample(stop.Time, stop.Counts.Values.ToArray()))];
        int[] ranked = [.. Enumerable.Range(1, all.Length - 1).Where(i => series[i].Counts.Total is > 0 and <= 1_000_000)];
        options = (options ?? InferenceOptions.Default) with { Method = MethodFor(all, options), Progress = null };
        var online = options.Method == InferenceMethod.Exact && Clock.IsSubordinator;
        ranked = online || ranked.Length <= 50 ? ranked : [.. Enumerable.Range(0, 50).Select(i => ranked[i * (ranked.Length - 1) / 49])];
        var (filter, taken, unreliable) = (online ? Start(all[0], options) : null, 1, 0);
        Posterior Before(int i)
        {
            for (; filter is not null && taken < i; taken++)
                filter = filter.Observe(all[taken]);
            if (filter is not null)
                return filter.AdvanceTo(all[i].Time).Posterior;
            var own = options with { Particles = Math.Max(100, options.Particles / 10), Seed = unchecked(options.Seed + i) };
            var forecast = Forecast(all[..i], [all[i].Time], own);
            unreliable += forecast.Likelihood.EffectiveSizes is [.., < 50] ? 1 : 0;
            return forecast[0];
        }

        var ranks = ranked.SelectMany(i => Core.Inference.Diagnostics.PredictiveRank.Of(Before(i).Belief, series[i].Counts, chosen).OrThrow());
        return new([.. ranks], ranked.Length, unreliable);
    }

    /// <summary>An exact filter that takes one sample at a time, beginning with <paramref name="first"/>. It needs a subordinator.</summary>
    public OnlineFilter Start(Sample first, InferenceOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(first);
        return Start(Origin ?? first.Time, options).Observe(first);
    }

    /// <summary>A filter that has reached this time with no sample. Unless the model has an origin, this time is it.</summary>
    public OnlineFilter Start(double time, InferenceOptions? options = null)
    {
        Clock.AsSubordinator(Clock, "the online filter");
        return new OnlineFilter(
            CoreFilter.Start(setup.Markov, (options ?? InferenceOptions.Default).Precision, Origin ?? time).OrThrow()
        ).AdvanceTo(time);
    }

    private static Mixture InitialLaw(Theta theta, IEnumerable<MixtureComponent> components) =>
        Mixture.Create(theta, components.Select(c => new Component(ToCounts(c.Counts), c.Weight))).OrThrow();

    private static double[] SampledTimes(Series series)
    {
        var times = new double[series.Count];
        for (var i = 0; i < times.Length; i++)
            times[i] = series[i].Time;
        return times;
    }

    private static double[] Finite(IEnumerable<double> at)
    {
        ArgumentNullException.ThrowIfNull(at);
        double[] times = [.. at];
        foreach (var time in times)
            Require(double.IsFinite(time), $"a time must be finite, not {time}");
        return times;
    }

    // The engine visits each distinct time once, in order of time; the answers go where they were asked for.
    private static InferenceResult<T> InOrder<T>(
        double[] times,
        Func<Posterior, T> summarize,
        Func<double[], Action<Belief>, Likelihood> infer
    )
    {
        var (points, order, filled) = (new T[times.Length], new int[times.Length], 0);
        for (var i = 0; i < order.Length; i++)
            order[i] = i;
        Array.Sort(order, (a, b) => times[a].CompareTo(times[b]));
        return new(points, infer(times, belief =>
            {
                for (; filled < times.Length && times[order[filled]] == belief.Time; filled++)
                    points[order[filled]] = summarize(new(belief));
            }));
    }
}
