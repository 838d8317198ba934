using Swf.Core.Mixtures;

namespace Swf.Core.Inference;

/// <summary>One or more samples of the same types, at increasing times.</summary>
public sealed class Series
{
    private readonly Observation[] observations;

    private Series(Observation[] observations) => this.observations = observations;

    /// <summary>The number of samples.</summary>
    public int Count => observations.Length;

    /// <summary>A sample, by its place in time.</summary>
    public Observation this[int index] => observations[index];

    /// <summary>The samples, and then an empty one at a later time if there is one.</summary>
    internal List<Stop> Stops(double later = double.NegativeInfinity)
    {
        var stops = new List<Stop>(Count + 1);
        foreach (var observation in observations)
            stops.Add(new(observation.Time, observation.Counts));
        if (later > stops[^1].Time)
            stops.Add(new(later, new(new int[stops[0].Counts.Types])));
        return stops;
    }

    /// <summary>Sorts the samples, and pools those of one time.</summary>
    public static Either<SwfError, Series> Create(IEnumerable<Observation> observations)
    {
        Observation[] sorted = [.. observations];
        if (sorted.Length == 0)
            return SwfError.Invalid($"a series needs at least one sample");
        if (Array.Find(sorted, o => o.Counts.Types != sorted[0].Counts.Types) is { } odd)
            return SwfError.Invalid(
                $"the sample at time {odd.Time} has {odd.Counts.Types} types, but the first has {sorted[0].Counts.Types}"
            );

        Array.Sort(sorted, (a, b) => a.Time.CompareTo(b.Time));
        var pooled = new List<Observation>(sorted.Length);
        foreach (var next in sorted)
        {
            if (pooled.Count == 0 || pooled[^1].Time != next.Time)
                pooled.Add(next);
            else if (
                Observation.Create(next.Time, Counts.Add(pooled[^1].Counts.Values, next.Counts.Values)).Fails(out var sum, out var error)
            )
                return error;
            else
                pooled[^1] = sum;
        }

        return new Series([.. pooled]);
    }
}
