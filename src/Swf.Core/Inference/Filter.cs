using Swf.Core.Mixtures;

namespace Swf.Core.Inference;

/// <summary>The exact filter under a subordinator: a scan of two pure steps.</summary>
public static class Filter
{
    /// <summary>The state at the origin, before any sample.</summary>
    public static Either<SwfError, FilterState> Start(MarkovModel model, Precision precision, double origin) =>
        Observation.CheckTime(origin) is { } fault ? fault : new FilterState(model, precision, model.Initial, origin);

    /// <summary>Takes in the next sample.</summary>
    public static Either<SwfError, FilterState> Step(this FilterState state, Observation sample) =>
        state.Predict(sample.Time).Bind(predicted => predicted.Update(sample.Counts));

    /// <summary>Moves on to a time that is not earlier.</summary>
    public static Either<SwfError, FilterState> Predict(this FilterState state, double time)
    {
        var gap = (time - state.Time) / state.Model.TimeScale;
        if ((Observation.CheckTime(time) ?? CheckGap(state.Time, time, gap)) is { } fault)
            return fault;
        if (gap == 0 || state.Law.Level == 0)
            return state with { Time = time };

        var allowance = state.Precision.Allowance(state.Steps, state.PlannedSteps);
        Either<SwfError, Predicted> Move(Mixture law) =>
            Prediction.Apply(law, level => state.Model.Row(gap, level) is { } row ? row : Duals.SubordinatorRows.TooHigh(level), allowance, state.Precision.KeepsLattice);
        if (
            Move(state.Law).Fails(out var moved, out var error)
            || state.Underflow.Predict(state.Law, moved, Move).Fails(out var underflow, out error)
        )
            return error;
        var rowError = state.Model.RowError(gap, state.Law.Level);
        return state with
        {
            Time = time,
            Law = moved.Mixture,
            PruningBound = state.PruningBound + moved.Loss + rowError,
            Steps = state.Steps + 1,
            Underflow = underflow,
            RowError = state.RowError + rowError,
        };
    }

    /// <summary>Conditions on a sample taken at the state's time.</summary>
    public static Either<SwfError, FilterState> Update(this FilterState state, Counts sample)
    {
        if (Conditioning.Check(state.Law, sample).ToError() is { } fault)
            return fault;
        var updated = Conditioning.Apply(state.Law, sample);
        var underflow = state.Underflow.Update(sample, updated);

        // A sample can raise the row's absolute error as it would a weight.
        var rowError = state.RowError > 0 ? state.RowError * Math.Exp(sample.LogBestProbability() - updated.LogEvidence) : 0;
        return underflow.Matters ? Underflow.Refusal($"the sample {sample}")
            : rowError > 1e-6
                ? SwfError.Limit(
                    $"under this clock the dual's law is not accurate enough for so unlikely a sample as {sample}; use particles"
                )
            : state with
            {
                Law = updated.Mixture,
                LogLikelihood = state.LogLikelihood + updated.LogEvidence,
                Underflow = underflow,
                PruningBound = state.PruningBound + rowError - state.RowError,
                RowError = rowError,
            };
    }

    /// <summary>The state after each sample of a series, lazily. A failure is the last item; a series too large fails at once.</summary>
    public static IEnumerable<Either<SwfError, FilterState>> Scan(MarkovModel model, Precision precision, double origin, Series series)
    {
        var next = Begin(model, precision, origin, series, series.Count + 1, CostOf(model, precision, series.Stops()));
        for (var i = 0; i < series.Count; i++)
        {
            var sample = series[i];
            yield return next = next.Bind(state => state.Step(sample));
            if (next.IsLeft)
                break;
        }
    }

    /// <summary>The cost of filtering through the stops; null if it is tiny or their types are wrong.</summary>
    internal static Cost? CostOf(MarkovModel model, Precision precision, List<Stop> stops) =>
        stops[0].Counts.Types != model.Theta.Types || Feasibility.IsTiny(model, stops)
            ? null
            : Feasibility.Of(model, model.Initial, precision, stops);

    internal static Either<SwfError, FilterState> Begin(
        MarkovModel model,
        Precision precision,
        double origin,
        Series series,
        int steps,
        Cost? cost
    ) =>
        (CheckOrigin(origin, series[0].Time) ?? model.Theta.CheckTypes(series[0].Counts).ToError() ?? cost?.Fault) is { } fault
            ? fault
            : new FilterState(model, precision, model.Initial, origin) { PlannedSteps = steps };

    internal static SwfError? CheckOrigin(double origin, double first) =>
        Observation.CheckTime(origin) ?? (first < origin ? SwfError.Invalid($"the time {first} comes before the origin, {origin}") : null);

    internal static SwfError? CheckGap(double from, double to, double gap) =>
        to < from ? SwfError.Invalid($"the time {to} comes before {from}, which the filter has reached")
        : to > from && !(gap is >= 1e-100 and <= 1e100)
            ? SwfError.Limit($"the gap from {from} to {to} is {gap} in model time, outside 1e-100 to 1e100; check the time scale")
        : null;
}
