using Swf.Core.Inference;

namespace Swf;

/// <summary>One method of inference, on one series.</summary>
internal abstract class Engine(Setup setup, Series series, InferenceOptions options)
{
    // Above this many operations, about a minute, auto prefers particles.
    private const double MostExactWork = 2e11;

    public abstract InferenceMethod Method { get; }

    protected Setup Setup => setup;

    protected Series Series => series;

    protected InferenceOptions Options => options;

    /// <summary>The engine that the options ask for. <paramref name="asked"/> are the times to smooth at, or else to forecast.</summary>
    public static Engine For(Setup setup, Series series, InferenceOptions? options, double[] asked, bool smoothing)
    {
        options = (options ?? InferenceOptions.Default).Checked();
        if (options.Method == InferenceMethod.Particles)
            return new ParticleEngine(setup, series, options);

        var insists = options.Method == InferenceMethod.Exact || options.KeepLattice;
        if (!setup.IsMarkov && !WithinFirstGap(setup.OriginFor(series, []), series, asked, smoothing))
        {
            return !insists
                ? new ParticleEngine(setup, series, options)
                : throw new SwfLimitException(
                    $"{setup.Clock} has a memory, so the exact method reaches only over one gap from its origin; use particles"
                );
        }

        var cost = smoothing
            ? Smoother.CostOf(setup.Markov, options.Precision, series, asked)
            : Core.Inference.Filter.CostOf(setup.Markov, options.Precision, ForecastStops(series, asked));
        if (cost is null || (cost.Fault is null && (insists || cost.Work <= MostExactWork)))
        {
            return insists || setup.IsMarkov || Reaches(new ExactEngine(setup, series, options with { Progress = null }), asked, smoothing)
                ? new ExactEngine(setup, series, options)
                : new ParticleEngine(setup, series, options);
        }

        return !insists && setup.HasSampler ? new ParticleEngine(setup, series, options)
            : cost.Fault is { } fault ? throw fault.ToException()
            : new ExactEngine(setup, series, options);
    }

    /// <summary>The likelihood alone, which for a small series needs no engine.</summary>
    public static Likelihood LikelihoodOf(Setup setup, Series series, InferenceOptions? options)
    {
        options = (options ?? InferenceOptions.Default).Checked();
        var origin = setup.OriginFor(series, []);
        if (
            options.Method == InferenceMethod.Particles
            || !(setup.IsMarkov || WithinFirstGap(origin, series, [], false))
            || setup.Polynomial is not { } filter
            || filter.Plan(options.Precision, origin, series) is not { } plan
        )
            return For(setup, series, options, [], false).Filter(null);

        var logs = new double[series.Count];
        var bound = filter.Run(plan, series, logs, options.Reached);
        return new Likelihood(InferenceMethod.Exact, logs, []) { PruningBound = bound }.Checking(setup, series);
    }

    /// <summary>Visits the law at each sample.</summary>
    public abstract Likelihood Filter(Action<Belief>? visit);

    /// <summary>Visits the law at each distinct one of these times, in order of time.</summary>
    public abstract Likelihood Smooth(double[] times, Action<Belief> visit);

    /// <inheritdoc cref="Smooth"/>
    public abstract Likelihood Forecast(double[] times, Action<Belief> visit);

    protected void Reached(double fraction) => options.Reached(fraction);

    // Some clocks' rows have an absolute error, and only trying shows whether these data can bear it.
    private static bool Reaches(ExactEngine trial, double[] asked, bool smoothing)
    {
        try
        {
            _ = smoothing ? trial.Smooth(asked, _ => { }) : trial.Forecast(asked, _ => { });
            return true;
        }
        catch (SwfLimitException) when (trial.Setup.HasSampler)
        {
            return false;
        }
    }

    // Forecasts are made one by one, so each need only be the first gap itself.
    private static bool WithinFirstGap(double origin, Series series, double[] asked, bool smoothing) =>
        FirstGap.Covers(origin, smoothing ? Smoother.Stops(series, asked) : ForecastStops(series, asked));

    private static List<Stop> ForecastStops(Series series, double[] asked) => asked.Length > 0 ? series.Stops(asked.Max()) : series.Stops();
}
