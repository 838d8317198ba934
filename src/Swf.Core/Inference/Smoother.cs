using System.Collections.Immutable;

namespace Swf.Core.Inference;

/// <summary>One step of the smoother.</summary>
/// <param name="Forward">The filter, having taken in every sample up to its time.</param>
/// <param name="Belief">The law at that time given all samples, if it was asked for.</param>
public sealed record Smoothed(FilterState Forward, Belief? Belief);

/// <summary>The smoother: a filter out along the series, and a scan back. Its public function is that on the lattice.</summary>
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
    ) =>
        TwoFilterSmoother
            .Scan(new(model.Lattice, Question.Smooth(series, [.. times]), precision, origin), pause ?? (() => { }))
            .Select(step => step.Map(both => new Smoothed(both.Forward, both.Belief.Case as Belief)));

    /// <summary>The one smoother. Each enumeration makes both passes afresh.</summary>
    /// <param name="outward">The filter's steps, in either direction of time.</param>
    /// <param name="keep">What the way back needs of a step.</param>
    /// <param name="turn">Where the way back starts, given the filter's last state.</param>
    /// <param name="back">A step back, over what was kept.</param>
    internal static IEnumerable<Either<SwfError, TBack>> Scan<TState, TKept, TBack>(
        IEnumerable<Either<SwfError, Filtered<TState>>> outward,
        Func<Filtered<TState>, TKept> keep,
        Func<TState, Either<SwfError, TBack>> turn,
        Func<TBack, TKept, Either<SwfError, TBack>> back
    )
    {
        var (kept, last) = outward.Aggregate(
            (Kept: ImmutableStack<TKept>.Empty, Last: default(Either<SwfError, Filtered<TState>>)),
            (before, step) => (step.Match(filtered => before.Kept.Push(keep(filtered)), _ => before.Kept), step)
        );
        var start = last.Bind(filtered => turn(filtered.Updated));
        foreach (var step in start.IsLeft ? [start] : kept.ScanUntilError(start, back))
            yield return step;
    }
}
