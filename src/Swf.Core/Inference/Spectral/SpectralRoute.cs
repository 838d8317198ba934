using Swf.Core.Mixtures;
using Swf.Core.Spectra;

namespace Swf.Core.Inference.Spectral;

/// <summary>Exact inference for two types, with beliefs that are series in the eigenbasis.</summary>
/// <param name="model">The model.</param>
/// <param name="question">What is asked.</param>
/// <param name="precision">The tolerance, to which rounding may add.</param>
/// <param name="origin">When the clock starts.</param>
/// <param name="isLastResort">Whether an error beyond that is answered with a warning, and not left to the lattice.</param>
internal sealed class SpectralRoute(SpectralModel model, Question question, Precision precision, double origin, bool isLastResort) : Route
{
    /// <summary>The least that the traps can cost, in the lattice's operations. Under a subordinator the cost never matters.</summary>
    public double Work => model.Model.IsMarkov ? 0 : question.Stops.Sum(stop => 40 * Math.Pow(Needed(model, stop), 2));

    public override IEnumerable<Either<SwfError, Belief>> Forecasts =>
        question
            .Stops.ScanUntilError(
                Start.Map(filter => (Filter: filter, Law: (Belief)SpectralBelief.Of(filter, _ => None))),
                (last, stop) =>
                    from predicted in last.Filter.Predict(stop.Time).Query()
                    let law = (Belief)SpectralBelief.Of(predicted, _ => None)
                    from updated in predicted.Update(stop.Counts)
                    select (updated, law)
            )
            .Select(step => step.Map(both => both.Law));

    // A search needs its values only to be smooth, and the true error is far under its bound.
    private Allowance Allowance => new(precision.Tolerance, isLastResort, question.Want == Want.Total ? 1e-5 : 0);

    private Either<SwfError, SpectralFilter> Start =>
        SpectralFilter.Start(model, Chain, origin, Allowance, question.WantsLaws ? None : question);

    private Option<TrapChain> Chain
    {
        get
        {
            if (model.Model.IsMarkov)
                return None;
            var (time, stops) = (model.Model.Time, question.Stops);
            var gaps = stops.Select((stop, i) => time.Between(i == 0 ? origin : stops[i - 1].Time, stop.Time));
            var wider = question.Want is Want.Filter or Want.Forecast ? Stall.Range : 1;
            var (shortest, longest) = Traps.Range(gaps, time.Between(origin, stops[^1].Time), wider);
            return model.Chain(shortest, longest);
        }
    }

    // The same laws from the lattice, if it is affordable. Threads that race for them compute the same values.
    private Dictionary<double, Belief> LatticeLaws =>
        field ??=
            new LatticeRoute(LatticeModel.Of(model.Model).Remembering(Executor.Serial), question, precision, origin) is var lattice
            && lattice.Work <= MostExactWork
            && lattice.Answer(Executor.Serial, law => law).Case is Inferred<object> found
                ? found.Points.ToArray().Cast<Belief>().ToDictionary(law => law.Time)
                : [];

    /// <summary>None if the model is not of this kind, the question is at fault, or one sample alone needs too many coefficients.</summary>
    public static Option<SpectralRoute> Of(
        PreparedModel prepared,
        Question question,
        Precision precision,
        double origin,
        bool isLastResort
    ) =>
        prepared.Spectral.Case is SpectralModel model && question.Check(model.Model, origin).IsSuccess && Fits(model, question)
            ? new SpectralRoute(model, question, precision, origin, isLastResort)
            : None;

    public override Either<SwfError, Inferred<object>> Answer(Executor executor, Func<Belief, object> summarise) =>
        !question.WantsLaws ? Likelihood(executor)
        : question.Want == Want.Smooth ? Smoothed(executor.Part(0.5), executor.Part(0.5), summarise).Map(Gathered)
        : Filtered(executor, summarise).Map(Gathered);

    // Under a subordinator a likelihood needs only the coefficients that outlive a gap, however large the sample.
    private static bool Fits(SpectralModel model, Question question) =>
        (model.Model.IsMarkov && question.Want is Want.Total or Want.Likelihood)
        || question.Stops.Max(stop => Needed(model, stop)) <= Eigenbasis.MostSize;

    private static int Needed(SpectralModel model, Observation stop) => Weighing.Needed(1, stop.Counts.Total, model.Jacobi.Total);

    private IEnumerable<Either<SwfError, Filtered<SpectralFilter>>> Forward(Executor executor) =>
        executor.Counting(Filter.Scan(Start, question.Stops), question.Stops.Length);

    private Inferred<object> Gathered(Visit[] visits) =>
        new(
            Visit.AllPoints(visits),
            Allowance.Judged(Array.ConvertAll(question.AtSamples(visits), visit => visit.LogLikelihood), visits.Max(visit => visit.Error))
        );

    // A kernel, since a genome has millions of short series, and a visit to each stop would cost as much as the step.
    private Either<SwfError, Inferred<object>> Likelihood(Executor executor)
    {
        var (start, logs, bound, taken) = (Start, new double[question.Stops.Length], 0.0, 0);
        using var law = start.IsRight ? ((SpectralFilter)start).Law : null;
        foreach (var step in Filter.Scan(start, question.Stops))
        {
            if (step.IsLeft)
                return (SwfError)step;
            var filter = executor.Done(((Filtered<SpectralFilter>)step).Updated, 1.0 / logs.Length);
            (logs[taken++], bound) = (filter.Sums.LogLikelihood, Math.Max(bound, filter.Bound));
        }

        return new Inferred<object>(default, Allowance.Judged(logs, bound));
    }

    private Either<SwfError, Visit[]> Filtered(Executor executor, Func<Belief, object> summarise)
    {
        Visit At(SpectralFilter filter) =>
            new(
                filter.Sums.LogLikelihood,
                filter.Bound,
                question.Asks(filter.Time) ? [summarise(SpectralBelief.Of(filter, OnLattice))] : []
            );
        return Forward(executor).Select(step => step.Map(both => At(both.Updated))).Collect();
    }

    /// <summary>The way out keeps what the past says at each time asked for. The way back meets it with what the future says.</summary>
    private Either<SwfError, Visit[]> Smoothed(Executor outward, Executor back, Func<Belief, object> summarise)
    {
        Past Keep(SpectralFilter filter) =>
            new(question.StopAt(filter.Time), filter.Sums.LogLikelihood, question.Asks(filter.Time) ? filter.Law.Snapshot() : []);
        Either<SwfError, Visit> Meet(Past past, SpectralFilter future, double forwardBound) =>
            past.Law.Length == 0
                ? new Visit(past.LogLikelihood, forwardBound, [])
                : from met in future.Meet(past.Law).Query()
                  let bound = forwardBound + met.Bound
                  from _ in Allowance.Check(bound, future.Sums.LogLikelihood + past.LogLikelihood)
                  select new Visit(past.LogLikelihood, bound, [summarise(new SpectralBelief(future, met.Law, bound, None, OnLattice))]);

        var steps = Smoother.Scan<SpectralFilter, Past, (SpectralFilter Future, double ForwardBound, Visit Visit)>(
            Forward(outward)
                .ScanUntilError(
                    default(Filtered<SpectralFilter>),
                    (Filtered<SpectralFilter> _, Either<SwfError, Filtered<SpectralFilter>> step) => step.Bind(Storable)
                ),
            keep: step => Keep(step.Updated),
            turn: last => (last.Turned(), last.Bound, new Visit(0, 0, [])),
            back: (later, past) =>
                from future in later.Future.Predict(past.Stop.Time).Query()
                from visit in Meet(past, future, later.ForwardBound)
                from earlier in future.Update(past.Stop.Counts)
                select (earlier, later.ForwardBound, visit)
        );
        return back.Counting(steps, question.Stops.Length)
            .Select(step => step.Map(at => at.Visit))
            .Collect()
            .Map(Visit[] (visits) => [.. Enumerable.Reverse(visits)]);
    }

    private Either<SwfError, Filtered<SpectralFilter>> Storable(Filtered<SpectralFilter> step) =>
        Limits.CheckSize((double)question.Times.Length * step.Updated.Law.States * step.Updated.Law.Length, 0).Then(() => step);

    private Option<Belief> OnLattice(double time) => LatticeLaws.TryGetValue(time, out var law) ? law : None;

    /// <summary>A stop on the way out, with the filter's coefficients there if it is asked for.</summary>
    private sealed record Past(Observation Stop, double LogLikelihood, double[][] Law);
}
