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
    private readonly MarkovModel model;

    /// <summary>Checks the parameters.</summary>
    /// <param name="theta">The mutation parameter of each type. Dirichlet(θ) is the shares' stationary law.</param>
    /// <param name="clock">The clock; by default <see cref="Clock.Identity"/>.</param>
    /// <param name="timeScale">Your units of time in one unit of model time.</param>
    /// <param name="origin">When the clock starts and the initial law holds; by default at the first sample.</param>
    /// <param name="initial">The initial law, whose weights are scaled to sum to 1; by default Dirichlet(θ).</param>
    public SwfModel(IEnumerable<double> theta, Clock? clock = null, double timeScale = 1, double? origin = null, IEnumerable<MixtureComponent>? initial = null)
    {
        if (origin is { } start)
            Require(double.IsFinite(start), $"the origin must be finite, not {start}");
        (Clock, Origin) = (clock ?? Clock.Identity, origin);
        var parameters = ToTheta(theta);
        var law = initial is null ? Mixture.Stationary(parameters) : InitialLaw(parameters, initial);
        model = MarkovModel.Create(law, Clock.AsSubordinator(Clock, "the exact filter"), timeScale).OrThrow().Remembering(rows => new RowCache(rows).Row);
    }

    /// <summary>The mutation parameter of each type.</summary>
    public IReadOnlyList<double> Theta => model.Theta.Values.ToArray();

    /// <summary>The clock.</summary>
    public Clock Clock { get; }

    /// <summary>Your units of time in one unit of model time.</summary>
    public double TimeScale => model.TimeScale;

    /// <summary>When the clock starts; null for the first sample.</summary>
    public double? Origin { get; }

    /// <summary>The probability of the samples. Memory does not grow with their number.</summary>
    public Likelihood Likelihood(IEnumerable<Sample> samples, InferenceOptions? options = null)
    {
        var series = SeriesOf(samples);
        return LikelihoodOf(Run(series, options, _ => { }), series);
    }

    /// <summary>The shares at each sampled time, given the samples up to it.</summary>
    public InferenceResult<Posterior> Filter(IEnumerable<Sample> samples, InferenceOptions? options = null) => Filter(samples, p => p, options);

    /// <summary>Filters, keeping only a summary of each law, so that a long series needs little memory.</summary>
    public InferenceResult<T> Filter<T>(IEnumerable<Sample> samples, Func<Posterior, T> summarize, InferenceOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(summarize);
        var (series, points) = (SeriesOf(samples), new List<T>());
        return new(points, LikelihoodOf(Run(series, options, state => points.Add(summarize(new(state.Belief)))), series));
    }

    /// <summary>The shares given all samples: at each sampled time, or else at the times <paramref name="at"/>, in their order.</summary>
    public InferenceResult<Posterior> Smooth(IEnumerable<Sample> samples, IEnumerable<double>? at = null, InferenceOptions? options = null) =>
        Smooth(samples, p => p, at, options);

    /// <summary>Smooths, keeping only a summary of each law.</summary>
    public InferenceResult<T> Smooth<T>(IEnumerable<Sample> samples, Func<Posterior, T> summarize, IEnumerable<double>? at = null, InferenceOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(summarize);
        options ??= InferenceOptions.Default;
        var series = SeriesOf(samples);
        var times = at is null ? SampledTimes(series) : Finite(at);

        // A stationary signal has no beginning, so without a stated origin any earlier time may be asked for.
        var origin = Origin ?? series[0].Time;
        foreach (var time in times)
            origin = Origin is null && model.Initial.Level == 0 ? Math.Min(origin, time) : origin;

        var (points, order, filled) = (new T[times.Length], Ascending(times), 0);
        FilterState? last = null;
        foreach (var result in Smoother.Scan(model, options.Precision, origin, series, times, options.CancellationToken.ThrowIfCancellationRequested))
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            (last, var belief) = result.OrThrow();
            for (; filled < times.Length && times[order[filled]] == last.Time; filled++)
                points[order[filled]] = summarize(new(belief!));
        }

        return new(points, LikelihoodOf(last!, series));
    }

    /// <summary>The shares at the times <paramref name="at"/>, none before the last sample, given all samples.</summary>
    public InferenceResult<Posterior> Forecast(IEnumerable<Sample> samples, IEnumerable<double> at, InferenceOptions? options = null)
    {
        var (series, times) = (SeriesOf(samples), Finite(at));
        foreach (var time in times)
            Require(time >= series[^1].Time, $"a forecast for time {time} comes before the last sample, at {series[^1].Time}; smooth at that time instead");

        if (times.Length > 0 && CoreFilter.CostOf(model, (options ?? InferenceOptions.Default).Precision, series.Stops(times.Max()))?.Fault is { } tooLarge)
            throw tooLarge.ToException();
        var (last, points) = (Run(series, options, _ => { }), new Posterior[times.Length]);
        for (var i = 0; i < times.Length; i++)
        {
            options?.CancellationToken.ThrowIfCancellationRequested();
            points[i] = new(last.Predict(times[i]).OrThrow().Belief);
        }

        return new(points, LikelihoodOf(last, series));
    }

    /// <summary>A filter that takes one sample at a time, beginning with <paramref name="first"/>.</summary>
    public OnlineFilter Start(Sample first, InferenceOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(first);
        return Start(Origin ?? first.Time, options).Observe(first);
    }

    /// <summary>A filter that has reached this time with no sample. Unless the model has an origin, this time is it.</summary>
    public OnlineFilter Start(double time, InferenceOptions? options = null) =>
        new OnlineFilter(CoreFilter.Start(model, (options ?? InferenceOptions.Default).Precision, Origin ?? time).OrThrow()).AdvanceTo(time);

    private static Mixture InitialLaw(Theta theta, IEnumerable<MixtureComponent> components) =>
        Mixture.Create(theta, components.Select(c => new Component(ToCounts(c.Counts), c.Weight))).OrThrow();

    private static Series SeriesOf(IEnumerable<Sample> samples)
    {
        ArgumentNullException.ThrowIfNull(samples);
        return Series.Create(samples.Select(sample => sample?.Value ?? throw new SwfArgumentException("a sample is null"))).OrThrow();
    }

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

    private static int[] Ascending(double[] times)
    {
        var order = new int[times.Length];
        for (var i = 0; i < order.Length; i++)
            order[i] = i;
        Array.Sort(order, (a, b) => times[a].CompareTo(times[b]));
        return order;
    }

    private FilterState Run(Series series, InferenceOptions? options, Action<FilterState> visit)
    {
        options ??= InferenceOptions.Default;
        FilterState? last = null;
        foreach (var result in CoreFilter.Scan(model, options.Precision, Origin ?? series[0].Time, series))
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            visit(last = result.OrThrow());
        }

        return last!;
    }

    private Likelihood LikelihoodOf(FilterState last, Series series) => new(last.LogLikelihood, last.PruningBound, ScaleWarning.For(model, series));
}
