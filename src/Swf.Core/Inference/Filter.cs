using Swf.Core.Mixtures;

namespace Swf.Core.Inference;

/// <summary>All that a filter knows at one time, in any way of holding a belief.</summary>
internal interface IFilterState<TState>
{
    /// <summary>Moves on to a time that is not earlier.</summary>
    Either<SwfError, TState> Predict(double time);

    /// <summary>Conditions on a sample taken at the state's time.</summary>
    Either<SwfError, TState> Update(Counts sample);
}

/// <summary>A filter at one stop, before and after its sample.</summary>
internal readonly record struct Filtered<TState>(TState Predicted, TState Updated);

/// <summary>The filter: a scan of two pure steps. Its public functions are those on the lattice under a subordinator.</summary>
public static partial class Filter
{
    /// <summary>The one filter. Likelihoods, forecasts and both passes of a smoother are this scan too.</summary>
    internal static IEnumerable<Either<SwfError, Filtered<TState>>> Scan<TState>(
        Either<SwfError, TState> start,
        IEnumerable<Observation> stops
    )
        where TState : IFilterState<TState> =>
        stops.ScanUntilError<Observation, Filtered<TState>>(
            start.IsRight ? new Filtered<TState>((TState)start, (TState)start) : (SwfError)start,
            (last, stop) => Through(last.Updated, stop)
        );

    // A query would make a closure for each sample, which is a tenth of the time of a genome's likelihoods.
    internal static Either<SwfError, Filtered<TState>> Through<TState>(TState state, Observation stop)
        where TState : IFilterState<TState> =>
        state.Predict(stop.Time) is var predicted && predicted.IsLeft ? (SwfError)predicted
        : ((TState)predicted).Update(stop.Counts) is var updated && updated.IsLeft ? (SwfError)updated
        : new Filtered<TState>((TState)predicted, (TState)updated);
}
