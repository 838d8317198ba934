namespace Swf.Core.Numerics;

internal static class LogConvolution
{
    /// <summary>
    /// The first <paramref name="count"/> terms of the convolution of log-concave sequences, all as logarithms.
    /// Each sum spreads from its largest term until the rest is under e⁻⁴⁰ of it, so n terms cost about n^1.5.
    /// </summary>
    public static double[] Of(IEnumerable<double[]> sequences, int count) =>
        sequences.Aggregate(new double[1], (logs, next) => Of(logs, next, count));

    private static double[] Of(double[] left, double[] right, int count)
    {
        var result = new double[Math.Min(count, left.Length + right.Length - 1)];
        for (int n = 0, peak = 0; n < result.Length; n++)
        {
            var (first, last) = (Math.Max(0, n - right.Length + 1), Math.Min(n, left.Length - 1));
            double Term(int i) => left[i] + right[n - i];
            for (peak = Math.Max(peak, first); peak < last && Term(peak + 1) >= Term(peak);)
                peak++;

            var (top, sum) = (Term(peak), 1.0);
            for (var i = peak + 1; i <= last && Term(i) > top - 40; i++)
                sum += Math.Exp(Term(i) - top);
            for (var i = peak - 1; i >= first && Term(i) > top - 40; i--)
                sum += Math.Exp(Term(i) - top);
            result[n] = top + Math.Log(sum);
        }

        return result;
    }
}
