using System.Collections.Immutable;

namespace Swf.Core.Inference;

/// <summary>The smoother: a filter out along the series, and a scan back. Its public function is that on the lattice.</summary>
public static partial class Smoother
{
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
