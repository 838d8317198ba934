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
    public static Either<SwfError, Series> Create(IEnumerable<Observation> observations) => Of([.. observations]);

    /// <summary>The same, taking over the array.</summary>
    internal static Either<SwfError, Series> Of(Observation[] all)
    {
        if (all.Length == 0)
            return SwfError.Invalid($"a series needs at least one sample");
        var rising = true;
        for (var i = 1; i < all.Length; i++)
        {
            rising &= all[i - 1].Time < all[i].Time;
            if (all[i].Counts.Types != all[0].Counts.Types)
                return SwfError.Invalid(
                    $"the sample at time {all[i].Time} has {all[i].Counts.Types} types, but the first has {all[0].Counts.Types}"
                );
        }

        if (rising)
            return new Series(all);
        Array.Sort(all, (a, b) => a.Time.CompareTo(b.Time));
        var pooled = new List<Observation>(all.Length);
        foreach (var next in all)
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
