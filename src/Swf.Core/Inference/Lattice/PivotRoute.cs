using Swf.Core.Mixtures;

namespace Swf.Core.Inference;

/// <summary>
/// The total likelihood of a series in which one sample outweighs all the rest. The filters from both ends meet at that sample,
/// so its lineages are never predicted, which is where nearly all the work would go.
/// </summary>
internal sealed class PivotRoute(LatticeModel model, Observation[] samples, int pivot, Precision precision) : Route
{
    public static Option<PivotRoute> Of(LatticeModel model, Question question, Precision precision, double origin)
    {
        if (question.Want != Want.Total || !model.Model.IsStationary || question.Check(model.Model, origin).IsFail)
            return None;
        var (samples, types) = (question.Series.Samples, model.Theta.Types);
        var (pivot, size) = samples.Select(sample => (double)sample.Counts.Total).Index().MaxBy(sample => sample.Item);
        var (before, after) = (Total(samples[..pivot]), Total(samples[(pivot + 1)..]));
        return after > 0 && size > before + after && Box.Simplex(types, before) * Box.Simplex(types, after) < Box.Simplex(types + 1, size)
            ? new PivotRoute(model, samples, pivot, precision)
            : None;
    }

    public override Either<SwfError, Inferred<object>> Answer(Executor executor, Func<Belief, object> summarise)
    {
        var start = model.Start(precision, samples[0].Time, samples.Length);
        var backward = BackwardState.From(start, samples[^1].Time, _ => false);
        return from forward in Filter.Scan<FilterState>(start, samples[..(pivot + 1)]).Last().Query()
               from later in Filter.Scan<BackwardState>(backward, Enumerable.Reverse(samples[(pivot + 1)..])).Last()
               from meeting in later.Updated.Predict(samples[pivot].Time)
               let past = forward.Updated
               let future = meeting.Mirrored
               from joint in past.Law.Multiply(future.Law)
               from _ in (
                   past.Underflow.CheckBeside(future.Law, joint.LogEvidence, "the series")
                   | future.Underflow.CheckBeside(past.Law, joint.LogEvidence, "the series")
               )
               select new Inferred<object>(
                   default,
                   new(Method, [past.LogLikelihood + future.LogLikelihood + joint.LogEvidence])
                   {
                       PruningBound = past.PruningBound + future.PruningBound,
                   }
               );
    }

    private static double Total(Observation[] samples) => samples.Sum(sample => (double)sample.Counts.Total);
}
