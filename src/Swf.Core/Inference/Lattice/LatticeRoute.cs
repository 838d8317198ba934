namespace Swf.Core.Inference;

/// <summary>Exact inference with beliefs that are mixtures of Dirichlet laws on the dual's lattice.</summary>
internal sealed class LatticeRoute(LatticeModel model, Question question, Precision precision, double origin) : Route
{
    public bool Reaches => model.Reaches(Way, origin);

    public override IEnumerable<Either<SwfError, Belief>> Forecasts =>
        Filter.Scan(Start, question.Stops).Select(step => step.Map(both => both.Predicted.Belief));

    /// <summary>The estimated number of operations; infinite if the lattice cannot serve.</summary>
    public double Work => Reaches && Cost.Limits.IsSuccess ? Cost.Work : double.PositiveInfinity;

    /// <summary>The state at the origin, unless the question is at fault or its estimated cost is beyond a limit.</summary>
    public Either<SwfError, FilterState> Start =>
        StartFor(question.Want == Want.Smooth ? 2 * question.Stops.Length : question.Series.Count + 1);

    /// <summary>The same, with the tolerance shared among so many predictions.</summary>
    public Either<SwfError, FilterState> StartFor(int steps) =>
        from _ in question.Check(model.Model, origin).Query()
        from __ in Reaches
            ? Cost.Limits.AsResult()
            : SwfError.Limit(
                $"{model.Model.Clock} has a memory, so the exact method reaches only over one gap from its origin; use particles"
            )
        select model.Start(precision, origin, steps);

    // Each forecast is made from the last sample, so the farthest stands for all.
    private Observation[] Way =>
        question is { Want: Want.Forecast, Times: [.., var last] } ? question.Series.Including([last]) : question.Stops;

    private Cost Cost =>
        field ??=
            question.Series[0].Counts.Types != model.Theta.Types || Feasibility.IsTiny(model.Model, Way) ? Cost.Nothing
            : question.Want == Want.Smooth ? Feasibility.OfSmoother(model.Model, precision, Way, i => question.Asks(Way[i].Time))
            : Feasibility.Of(model.Model, model.Model.Initial, precision, Way);

    public override Either<SwfError, Inferred<object>> Answer(Executor executor, Func<Belief, object> summarise) =>
        from visits in (question.Want == Want.Smooth ? Smoothed(executor) : Filtered(executor))
            .Select(step => step.Bind(at => Visit.Of(at.State.LogLikelihood, at.State.PruningBound, at.Laws, summarise)))
            .Collect().Query()
        let sampled = question.Want == Want.Smooth ? question.AtSamples(visits) : visits
        select new Inferred<object>(
            Visit.AllPoints(visits),
            new(Method, Array.ConvertAll(sampled, visit => visit.LogLikelihood)) { PruningBound = visits[^1].Error }
        );

    private IEnumerable<Either<SwfError, Step>> Filtered(Executor executor) =>
        from step in executor.Counting(Filter.Scan(Start, question.Series.Samples), question.Series.Count)
        select step.Map(both => new Step(both.Updated, LawsFrom(both.Updated, executor)));

    private IEnumerable<Either<SwfError, Step>> Smoothed(Executor executor) =>
        from step in executor
            .Part(0.5)
            .Counting(TwoFilterSmoother.Scan(Start, question, () => executor.Advance(0.5 / Way.Length)), Way.Length)
        select step.Map(at => new Step(at.Forward, at.Belief.Case is Belief law ? [law] : []));

    private IEnumerable<Either<SwfError, Belief>> LawsFrom(FilterState state, Executor executor) =>
        question.Want == Want.Filter ? [state.Belief]
        : state.Time < question.Series[^1].Time ? []
        : question.Times.Select(time => executor.Done(state.Predict(time).Map(later => later.Belief), share: 0));

    private readonly record struct Step(FilterState State, IEnumerable<Either<SwfError, Belief>> Laws);
}
