using MathNet.Numerics;

namespace Swf.Core.Inference.Scanning;

/// <summary>What the p-values of many tests say together. NaN stands for a test that was not made, and does not count.</summary>
public static class MultipleTesting
{
    // The standard deviation of the median of n values of χ², over their law's median, is this over √n.
    private const double MedianSpread = 2.3328;

    /// <summary>Benjamini and Hochberg's q-value of each test: the least false discovery rate at which it is a discovery.</summary>
    public static Either<SwfError, double[]> QValues(IEnumerable<double> pValues) => Valued(pValues).Map(Adjusted);

    /// <summary>
    /// The genomic inflation factor: the median of the values of χ² with one degree of freedom that have these p-values, over that law's
    /// median. Its standard error is that for independent tests. With no test both are NaN.
    /// </summary>
    public static Either<SwfError, (double Factor, double StandardError)> Inflation(IEnumerable<double> pValues) =>
        Valued(pValues).Map(all => Inflation(Sorted(all)));

    /// <summary>The tail probability of χ² with one degree of freedom.</summary>
    internal static double TailOf(double statistic) => SpecialFunctions.Erfc(Math.Sqrt(statistic / 2));

    /// <summary>Its inverse. A probability that has underflowed counts as the least that is sound.</summary>
    internal static double StatisticOf(double tail) => 2 * Math.Pow(SpecialFunctions.ErfcInv(Math.Max(tail, 1e-300)), 2);

    private static Either<SwfError, double[]> Valued(IEnumerable<double> pValues) =>
        pValues.ToArray() is var all && Array.FindIndex(all, p => p is < 0 or > 1) is >= 0 and var bad
            ? SwfError.Invalid($"a p-value must lie between 0 and 1, not {all[bad]}")
            : all;

    private static double[] Sorted(double[] all)
    {
        var made = Array.FindAll(all, p => !double.IsNaN(p));
        Array.Sort(made);
        return made;
    }

    private static (double, double) Inflation(double[] sorted) =>
        sorted.Length is > 0 and var n
        && (StatisticOf(sorted[(n - 1) / 2]) + StatisticOf(sorted[n / 2])) / (2 * StatisticOf(0.5)) is var factor
            ? (factor, factor * MedianSpread / Math.Sqrt(n))
            : (double.NaN, double.NaN);

    // It takes over the array. NaN sorts first, and stays.
    private static double[] Adjusted(double[] values)
    {
        int[] places = [.. Enumerable.Range(0, values.Length)];
        Array.Sort(values, places);
        var (q, least) = (new double[values.Length], 1.0);
        var tests = values.Count(p => !double.IsNaN(p));
        for (var (i, rank) = (values.Length - 1, tests); i >= 0; i--, rank--)
            q[places[i]] = rank > 0 ? least = Math.Min(least, values[i] * ((double)tests / rank)) : double.NaN;
        return q;
    }
}
