namespace Swf.Core.Inference.Scanning;

/// <summary>What a locus' samples hold.</summary>
public enum Variation
{
    /// <summary>Both types.</summary>
    Variable,

    /// <summary>One type alone.</summary>
    NoVariation,

    /// <summary>Nothing.</summary>
    NoCalls,
}

/// <summary>
/// The counts of two types at one place in a genome. Its replicates are independent, and share one selection coefficient.
/// </summary>
public sealed class Locus
{
    internal Locus(Series[][] datings) => Datings = datings;

    /// <summary>What its samples hold.</summary>
    public Variation Variation =>
        (Holds(0), Holds(1)) switch
        {
            (true, true) => Variation.Variable,
            (false, false) => Variation.NoCalls,
            _ => Variation.NoVariation,
        };

    /// <summary>The replicates, under each draw of the samples' dates.</summary>
    internal Series[][] Datings { get; }

    internal IEnumerable<Series> All => Datings.SelectMany(replicates => replicates);

    /// <summary>From the replicates under each of some equally likely draws of their dates; with known dates there is one.</summary>
    public static Either<SwfError, Locus> Create(IEnumerable<IEnumerable<Series>> datings) =>
        datings.Select(Series[] (replicates) => [.. replicates]).ToArray() switch
        {
            var all when all.Length == 0 || Array.Exists(all, one => one.Length == 0 || one.Length != all[0].Length) => SwfError.Invalid(
                $"a locus needs at least one series, and as many under each dating"
            ),
            var all when all.SelectMany(replicates => replicates).FirstOrDefault(one => one[0].Counts.Types != 2) is { } other =>
                SwfError.Invalid($"a scan is for two types, and there are {other[0].Counts.Types}"),
            var all => new Locus(all),
        };

    private bool Holds(int type) => Array.Exists(Datings[0], series => Array.Exists(series.Samples, sample => sample.Counts[type] > 0));
}
