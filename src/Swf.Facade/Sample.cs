using Swf.Core.Inference;

namespace Swf;

/// <summary>The count of each type at one time. The counts may all be 0. Samples compare by value.</summary>
public sealed record Sample
{
    /// <summary>Checks and copies the counts.</summary>
    /// <exception cref="SwfArgumentException">The time is not finite, or a count is negative.</exception>
    public Sample(double time, IEnumerable<int> counts)
    {
        ArgumentNullException.ThrowIfNull(counts);
        Value = Observation.Create(time, counts as int[] ?? [.. counts]).OrThrow();
    }

    /// <summary>When the sample was taken, in your own units.</summary>
    public double Time => Value.Time;

    /// <summary>The count of each type.</summary>
    public IReadOnlyList<int> Counts => Value.Counts.Values.ToArray();

    internal Observation Value { get; }

    /// <summary>The time and the counts.</summary>
    public override string ToString() => FormattableString.Invariant($"{Time}: {Value.Counts}");
}
