using Swf.Core.Numerics;

namespace Swf.Core.Inference.Scanning;

/// <summary>The law of a scan's statistic at neutral loci that vary, by simulation. It gives p-values where χ² is off.</summary>
public sealed class NullLaw
{
    // So many of the greatest statistics give way to a smooth tail, and so many are needed in all.
    private const int InTail = 30,
        Fewest = 100;

    // Equal data may differ by this in their statistics, and a tie counts against the locus.
    private const double Tie = 4 * Spectral.Allowance.MostError;

    private readonly double[] rising;

    internal NullLaw(IEnumerable<double> statistics) => rising = [.. statistics.Order()];

    /// <summary>How many of the simulated loci varied and were tested.</summary>
    public int Count => rising.Length;

    /// <summary>Simulates loci under the model, with the times, sample sizes and replicates of the given ones, and tests them.</summary>
    /// <param name="model">The model of the scan.</param>
    /// <param name="loci">The loci, whose dates must be known. They are enumerated twice, in flat memory.</param>
    /// <param name="count">How many to simulate. At least 100 must vary.</param>
    /// <param name="seed">It determines the result.</param>
    public static Either<SwfError, NullLaw> Of(Model model, IEnumerable<Locus> loci, int count, Seed seed) =>
        Of(model, loci, count, seed, Executor.Serial);

    /// <summary>
    /// (1 + the simulated statistics that are as great) / (1 + all), with its Monte Carlo standard error. Beyond the 30th greatest it falls
    /// as the tail of χ² does, stretched if the simulated tail is heavier; there the error takes that shape as known. NaN gives NaN.
    /// </summary>
    public (double Value, double StandardError) PValue(double statistic)
    {
        if (double.IsNaN(statistic))
            return (double.NaN, double.NaN);
        if (statistic - Tie <= rising[^InTail])
            return (1.0 + Reaching(statistic - Tie)) / (1.0 + Count) is var p ? (p, Math.Sqrt(p * (1 - p) / Count)) : default;
        var anchor = (1.0 + InTail) / (1.0 + Count);
        var far = Beyond(statistic - Tie, anchor);
        return (far, Beyond(statistic - Tie, anchor + Math.Sqrt(anchor * (1 - anchor) / Count)) - far);
    }

    internal static Either<SwfError, NullLaw> Of(Model model, IEnumerable<Locus> loci, int count, Seed seed, Executor executor) =>
        from _ in (count >= Fewest ? Valid : SwfError.Invalid($"a calibration needs at least {Fewest} simulated loci, not {count}")).Query()
        from test in SelectionScan.Prepare(model, 0.95, executor)
        let designs = loci.Where(locus => locus.Variation != Variation.NoCalls)
        from total in Counted(designs)
        from blocks in SelectionScan
            .Blocks(NeutralLoci.Spread(designs, total, count), one => one.Design)
            .Select(block => NeutralLoci.Draw(model, block, seed, executor).Map(drawn => Statistics(test(drawn))))
            .Collect()
        from law in Enough(new(blocks.SelectMany(block => block)), count)
        select law;

    private static Either<SwfError, long> Counted(IEnumerable<Locus> designs) =>
        designs.Aggregate((All: 0L, Drawn: false), (seen, locus) => (seen.All + 1, seen.Drawn || locus.Datings.Length > 1)) switch
        {
            (_, true) => SwfError.Invalid($"a calibration needs known dates, and these are drawn"),
            (0, _) => SwfError.Invalid($"a calibration needs a locus with calls"),
            var (all, _) => all,
        };

    // A real locus that does not vary, or is beyond a limit, has no p-value either.
    private static double[] Statistics(Either<SwfError, SelectionTest>[] tests) =>
        [.. tests.Where(test => test.IsRight).Select(test => ((SelectionTest)test).Statistic)];

    private static Either<SwfError, NullLaw> Enough(NullLaw law, int count) =>
        law.Count >= Fewest
            ? law
            : new SwfError(
                ErrorKind.Limit,
                Invariant($"only {law.Count} of {count} simulated loci could be tested, and a calibration needs {Fewest}; ")
                    + "simulate more, or start from a law under which more vary, such as the uniform"
            );

    private int Reaching(double statistic)
    {
        var (low, high) = (0, Count);
        while (low < high)
            (low, high) = (low + high) / 2 is var middle && rising[middle] < statistic ? (middle + 1, high) : (low, middle);
        return Count - low;
    }

    // It is never lighter than χ², since a light tail near by is no promise of one far out.
    private double Beyond(double statistic, double anchor)
    {
        var start = rising[^InTail];
        var stretch = Math.Max(1, start / MultipleTesting.StatisticOf(anchor));
        return anchor * MultipleTesting.TailOf(statistic / stretch) / MultipleTesting.TailOf(start / stretch);
    }
}
