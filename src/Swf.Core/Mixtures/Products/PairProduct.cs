using Swf.Core.Numerics;

namespace Swf.Core.Mixtures;

/// <summary>
/// The <see cref="Product"/> of two layers of two types. The factors w/μ can span thousands of orders of magnitude, so each is cut into
/// stretches whose plain convolution cannot underflow.
/// </summary>
internal static class PairProduct
{
    private const double StretchRange = 300;

    public static Conditioned Of(Theta theta, Layer left, Layer right)
    {
        var (first, level) = (left.FirstCount + right.FirstCount, left.Level + right.Level);
        var count = left.Weights.Length + right.Weights.Length - 1;
        var (lefts, rights) = (Stretches(theta, left), Stretches(theta, right));

        // Each sum is sums[i] · exp(scales[i]).
        var (sums, scales, part) = (new double[count], new double[count], Scratch.Rent(count));
        scales.AsSpan().Fill(double.NegativeInfinity);
        foreach (var a in lefts)
        {
            foreach (var b in rights)
            {
                var terms = part.AsSpan(0, a.Values.Length + b.Values.Length - 1);
                terms.Clear();
                Vectors.Convolve(a.Values, b.Values, 1, terms);
                Add(terms, a.Peak + b.Peak, sums.AsSpan(a.Start + b.Start), scales.AsSpan(a.Start + b.Start));
            }
        }

        Scratch.Return(part);
        var logs = PairMoments.Logs(theta[0], theta[1], level, first, count);
        for (var i = 0; i < count; i++)
            logs[i] += Math.Log(sums[i]) + scales[i];
        var peak = LogWeights.Peak(logs);
        var floor = new Counts([first, level - first - (count - 1)]);
        return Mixture.Normalised(theta, [new(floor, new([count - 1, count - 1], count - 1), count - 1, LogWeights.Exp(logs, peak))], peak);
    }

    private static void Add(ReadOnlySpan<double> terms, double scale, Span<double> sums, Span<double> scales)
    {
        var (before, ratio) = (double.NaN, 0.0);
        for (var i = 0; i < terms.Length; i++)
        {
            if (scales[i] != before)
                (before, ratio) = (scales[i], Math.Exp(-Math.Abs(scale - scales[i])));
            (sums[i], scales[i]) = scale > before ? ((sums[i] * ratio) + terms[i], scale) : (sums[i] + (terms[i] * ratio), before);
        }
    }

    // They hold only positive weights, so each term of a convolution is at least e⁻⁶⁰⁰ of its scale.
    private static List<Stretch> Stretches(Theta theta, Layer layer)
    {
        var moments = PairMoments.Logs(theta[0], theta[1], layer.Level, layer.FirstCount, layer.Weights.Length);
        var (logs, stretches) = (LogWeights.Over(layer.Weights, moments), new List<Stretch>());
        for (int start = 0, end; start < logs.Length; start = end)
        {
            var (least, peak) = (logs[start], logs[start]);
            for (end = start + 1; end < logs.Length && Math.Max(peak, logs[end]) - Math.Min(least, logs[end]) <= StretchRange; end++)
                (least, peak) = (Math.Min(least, logs[end]), Math.Max(peak, logs[end]));
            if (layer.Weights[start] > 0)
                stretches.Add(new(start, peak, LogWeights.Exp(logs[start..end], peak)));
        }

        return stretches;
    }

    private sealed record Stretch(int Start, double Peak, double[] Values);
}
