using Swf.Core.Mixtures;

namespace Swf.Core.Inference;

/// <summary>One step of the smoother.</summary>
/// <param name="Forward">The filter, having taken in every sample up to its time.</param>
/// <param name="Belief">The law at that time given all samples, if it was asked for.</param>
public sealed record Smoothed(FilterState Forward, Belief? Belief);

// The filter and the smoother on the lattice, step by step, for those who embed the core. No route goes through these.
public static partial class Filter
{
    /// <summary>The state at the origin, before any sample.</summary>
    public static Either<SwfError, FilterState> Start(MarkovModel model, Precision precision, double origin) =>
        TimeMap.CheckTime(origin).Then(() => model.Lattice.Start(precision, origin, 0));

    /// <summary>Takes in the next sample.</summary>
    public static Either<SwfError, FilterState> Step(this FilterState state, Observation sample) =>
        Through(state, sample).Map(step => step.Updated);

    /// <summary>Moves on to a time that is not earlier.</summary>
    public static Either<SwfError, FilterState> Predict(this FilterState state, double time) => state.Predict(time);

    /// <summary>Conditions on a sample taken at the state's time.</summary>
    public static Either<SwfError, FilterState> Update(this FilterState state, Counts sample) => state.Update(sample);

    /// <summary>The state after each sample of a series, lazily. A failure is the last item; a series too large fails at once.</summary>
    public static IEnumerable<Either<SwfError, FilterState>> Scan(MarkovModel model, Precision precision, double origin, Series series) =>
        Scan(new LatticeRoute(model.Lattice, Question.Filter(series), precision, origin).Start, series.Samples)
            .Select(step => step.Map(filtered => filtered.Updated));
}

public static partial class Smoother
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
    )
    {
        var question = Question.Smooth(series, [.. times]);
        return TwoFilterSmoother
            .Scan(new LatticeRoute(model.Lattice, question, precision, origin).Start, question, pause ?? (() => { }))
            .Select(step => step.Map(both => new Smoothed(both.Forward, both.Belief.Case as Belief)));
    }
}
