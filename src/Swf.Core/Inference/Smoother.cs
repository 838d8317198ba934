using Swf.Core.Mixtures;

namespace Swf.Core.Inference;

/// <summary>One step of the smoother.</summary>
/// <param name="Forward">The filter, having taken in every sample up to its time.</param>
/// <param name="Belief">The law at that time given all samples, if it was asked for.</param>
public sealed record Smoothed(FilterState Forward, Belief? Belief);

/// <summary>
/// The exact smoother. The signal is reversible, so the filter run backwards from Dir(θ) gives what the later samples say;
/// the smoothed law is its product with what the earlier ones say.
/// </summary>
public static class Smoother
{
    /// <summary>
    /// A step for each distinct time that is sampled or asked for, in order of time, lazily. A failure is the last item.
    /// <paramref name="pause"/> is called between the steps of the backward pass, which precedes the first item.
    /// </summary>
    public static IEnumerable<Either<SwfError, Smoothed>> Scan(
        MarkovModel model,
        Precision precision,
        double origin,
        Series series,
        ReadOnlySpan<double> times,
        Action? pause = null
    ) => Scan(model, precision, origin, series, Visits(series, times), pause);

    private static IEnumerable<Either<SwfError, Smoothed>> Scan(
        MarkovModel model,
        Precision precision,
        double origin,
        Series series,
        List<Visit> stops,
        Action? pause
    )
    {
        if (
            Filter
                .Begin(model, precision, origin, series, 2 * stops.Count, CostOf(model, precision, stops))
                .Fails(out var state, out var error) || (error = Check(stops, origin) ?? Backward(state, stops, pause)) is not null
        )
        {
            yield return error;
            yield break;
        }

        foreach (var stop in stops)
        {
            var step = state.Predict(stop.Time).Bind(predicted => Join(predicted, stop));
            yield return step;
            if (step.Fails(out var smoothed, out _))
                break;
            (state, stop.Future) = (smoothed.Forward, null);
        }
    }

    /// <summary>The cost of smoothing at these times; null if it is tiny or the series' types are wrong.</summary>
    internal static Cost? CostOf(MarkovModel model, Precision precision, Series series, ReadOnlySpan<double> times) =>
        CostOf(model, precision, Visits(series, times));

    private static Cost? CostOf(MarkovModel model, Precision precision, List<Visit> stops) =>
        stops[0].Counts.Types != model.Theta.Types || Feasibility.IsTiny(model, stops)
            ? null
            : Feasibility.OfSmoother(model, precision, stops, i => stops[i].Asked);

    private static Either<SwfError, Smoothed> Join(FilterState predicted, Visit stop)
    {
        if (predicted.Update(stop.Counts).Fails(out var forward, out var error))
            return error;
        return stop.Future is not { } future ? new Smoothed(forward, null)
            : Evidence.Join(predicted, stop.Counts, forward, future).Fails(out var belief, out error) ? error
            : new Smoothed(forward, belief);
    }

    // It runs to the start even past the last time asked for: only then is it known that nothing it lost matters.
    private static SwfError? Backward(FilterState start, List<Visit> stops, Action? pause)
    {
        var (state, held) = (start with { Law = Mixture.Stationary(start.Law.Theta), Time = -stops[^1].Time }, 0.0);
        for (var i = stops.Count - 1; i >= 0; i--)
        {
            pause?.Invoke();
            if (
                state.Predict(-stops[i].Time).Fails(out var predicted, out var error)
                || predicted.Update(stops[i].Counts).Fails(out state, out error)
            )
                return error;
            if (!stops[i].Asked)
                continue;
            stops[i].Future = predicted;
            foreach (var layer in predicted.Law.Layers)
                held += layer.Weights.Length;
            if (Limits.CheckSize(held, 0).ToError() is { } tooLarge)
                return tooLarge;
        }

        if (start.Law.Level == 0)
            return null;
        return start.Predict(stops[0].Time).Fails(out var prior, out var fault)
            || prior.Law.Multiply(state.Law).Fails(out var joint, out fault)
                ? fault
            : state.Underflow.MattersBeside(prior.Law, joint.LogEvidence) ? Underflow.Refusal("the initial law")
            : null;
    }

    private static SwfError? Check(List<Visit> stops, double origin) =>
        stops.Find(stop => !double.IsFinite(stop.Time)) is { } odd
            ? Observation.CheckTime(odd.Time)
            : Filter.CheckOrigin(origin, stops[0].Time);

    /// <summary>The distinct times that are sampled or asked for, in order.</summary>
    internal static IReadOnlyList<Stop> Stops(Series series, ReadOnlySpan<double> times) => Visits(series, times);

    private static List<Visit> Visits(Series series, ReadOnlySpan<double> times)
    {
        var (all, nothing) = (new List<Visit>(), new Counts(new int[series[0].Counts.Types]));
        for (var i = 0; i < series.Count; i++)
            all.Add(new(series[i].Time, series[i].Counts));
        foreach (var time in times)
            all.Add(new(time, nothing) { Asked = true });
        all.Sort((a, b) => a.Time != b.Time ? a.Time.CompareTo(b.Time) : a.Asked.CompareTo(b.Asked));

        var stops = new List<Visit>();
        foreach (var stop in all)
        {
            if (stops.Count > 0 && stops[^1].Time == stop.Time)
                stops[^1].Asked = true;
            else
                stops.Add(stop);
        }

        return stops;
    }

    private sealed record Visit(double Time, Counts Counts) : Stop(Time, Counts)
    {
        public bool Asked { get; set; }

        /// <summary>The backward filter's prediction for this time.</summary>
        public FilterState? Future { get; set; }
    }
}
