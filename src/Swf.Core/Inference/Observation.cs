using Swf.Core.Mixtures;

namespace Swf.Core.Inference;

/// <summary>A multinomial sample of the signal at a finite time.</summary>
public sealed class Observation
{
    private Observation(double time, Counts counts) => (Time, Counts) = (time, counts);

    /// <summary>When the sample was taken, in the data's own units.</summary>
    public double Time { get; }

    /// <summary>The count of each type; all may be 0.</summary>
    public Counts Counts { get; }

    /// <summary>Checks the time and the counts.</summary>
    public static Either<SwfError, Observation> Create(double time, ReadOnlySpan<int> counts) =>
        CheckTime(time) is { } fault ? fault
        : Counts.Create(counts).Fails(out var checkedCounts, out var error)
            ? error with
            {
                Message = Invariant($"at time {time}: {error.Message}"),
            }
        : new Observation(time, checkedCounts);

    internal static SwfError? CheckTime(double time) =>
        double.IsFinite(time) ? null : SwfError.Invalid($"a time must be finite, not {time}");
}
