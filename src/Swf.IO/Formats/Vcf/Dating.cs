namespace Swf.IO;

/// <summary>A time for each individual, by which the calls of a record are pooled into samples. Threads may share it.</summary>
internal sealed class Dating
{
    // Most samples hold a few alleles, and each of those is made once. Threads that race to make one make equal ones.
    private const int Few = 4,
        Kinds = (Few + 1) * (Few + 2) / 2;

    private readonly double[] times;
    private readonly int[] places;
    private readonly Sample?[] small;

    /// <summary>The dates are in the order of the calls. Any beyond the last call adds a time, at which nobody is called.</summary>
    public Dating(double[] dates)
    {
        times = [.. dates.Distinct()];
        Array.Sort(times);
        places = Array.ConvertAll(dates, date => Array.BinarySearch(times, date));
        small = new Sample?[times.Length * Kinds];
    }

    /// <summary>A sample at every time, oldest first.</summary>
    public Sample[] Samples(Call[] calls)
    {
        var (counts, samples) = (new int[2 * times.Length], new Sample[times.Length]);
        for (var i = 0; i < calls.Length; i++)
        {
            counts[2 * places[i]] += calls[i].Alt;
            counts[(2 * places[i]) + 1] += calls[i].Ref;
        }

        for (var t = 0; t < times.Length; t++)
        {
            var (alt, size) = (counts[2 * t], counts[2 * t] + counts[(2 * t) + 1]);
            samples[t] = size > Few ? Make(t) : small[(t * Kinds) + (size * (size + 1) / 2) + alt] ??= Make(t);
        }

        return samples;

        Sample Make(int t) => new(times[t], counts[(2 * t)..((2 * t) + 2)]);
    }
}
