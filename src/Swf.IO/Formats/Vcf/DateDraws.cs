using System.Collections;

namespace Swf.IO;

/// <summary>The samples of one record under each draw of the dates. They are pooled when asked for, and not kept.</summary>
internal sealed class DateDraws(Dating[] draws, Call[] calls) : IReadOnlyList<IReadOnlyList<Sample>>
{
    private const int Usual = 20;

    public int Count => draws.Length;

    public IReadOnlyList<Sample> this[int index] => draws[index].Samples(calls);

    /// <summary>
    /// Independent normal dates. One that falls before the oldest stated date is moved to it, and each draw has a sample there,
    /// so that all have the origin of the stated dates, and their likelihoods belong to one model.
    /// </summary>
    public static Dating[] Of(Individuals individuals, ReadOptions options)
    {
        if (individuals.Deviations is null)
            return options.DateDraws is null ? [] : throw new SwfArgumentException("--date-draws: it needs --date-sd-column");
        var (all, count, origin) = (individuals.All, options.DateDraws ?? Usual, individuals.All.Min(one => one.Time));
        return count < 2 ? throw new SwfArgumentException($"--date-draws: it must be at least 2, not {count}")
            : (long)count * all.Length > InputLimits.DrawnDates
                ? throw new SwfLimitException($"--date-draws: {count} for each individual pass the limit of {InputLimits.DrawnDates} dates")
            : [.. Enumerable.Range(0, count).Select(draw => new Dating([.. all.Select(one => Date(one, draw)), origin]))];

        double Date(Individual one, int draw) => Math.Max(origin, one.Time + (one.Deviation * Normal(options.DateSeed, draw, one.Name)));
    }

    public IEnumerator<IReadOnlyList<Sample>> GetEnumerator()
    {
        for (var i = 0; i < Count; i++)
            yield return this[i];
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    // Box and Muller (1958). It goes by the name, so that files of several chromosomes agree, whatever their order of individuals.
    private static double Normal(long seed, int draw, string name)
    {
        var bits = name.Aggregate(Mix(Mix((ulong)seed) ^ (uint)draw), (state, c) => Mix(state ^ c));
        return Math.Sqrt(-2 * Math.Log(Uniform(bits))) * double.CosPi(2 * Uniform(Mix(bits)));
    }

    private static double Uniform(ulong bits) => Math.ScaleB((bits >> 12) + 0.5, -52);

    // A step of SplitMix64 (Steele, Lea and Flood 2014).
    private static ulong Mix(ulong x)
    {
        x += 0x9E3779B97F4A7C15;
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }
}
