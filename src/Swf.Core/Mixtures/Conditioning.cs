using Swf.Core.Numerics;

namespace Swf.Core.Mixtures;

/// <summary>Bayes' rule for a multinomial sample.</summary>
public static class Conditioning
{
    private const double LeastFactor = 1e-250,
        Magnified = 1e280;

    /// <summary>The law given a sample y, and the sample's log-probability: each m moves to m + y.</summary>
    public static Either<SwfError, Conditioned> Update(this Mixture mixture, Counts sample) =>
        Check(mixture, sample).Then(() => Apply(mixture, sample));

    /// <summary>Every sample comes this way, so success takes one test.</summary>
    internal static Checked Check(Mixture mixture, Counts sample) =>
        sample.Types == mixture.Theta.Types && sample.Total <= Counts.MaxTotal - mixture.Level
            ? Valid
            : mixture.Theta.CheckTypes(sample) | Limits.CheckLevel((double)mixture.Level + sample.Total, Counts.MaxTotal);

    // Each weight is multiplied by the Dirichlet-multinomial probability, Π C(θᵢ+mᵢ+yᵢ−1, yᵢ) / C(|θ|+|m|+|y|−1, |y|).
    internal static Conditioned Apply(Mixture mixture, Counts sample)
    {
        if (sample.Total == 0)
            return new(mixture, 0);

        var (theta, layers) = (mixture.Theta, mixture.Layers);
        var (weights, logs, peak) = (new double[layers.Length][], new double[layers.Length], double.NegativeInfinity);
        for (var i = 0; i < layers.Length; i++)
        {
            weights[i] = ByRatios(theta, layers[i], sample, out var log) ?? ByLogarithms(theta, layers[i], sample, out log);
            peak = Math.Max(peak, logs[i] = log - LogGamma.Multiset(theta.Total + layers[i].Level, sample.Total));
        }

        var updated = new List<Layer>(layers.Length);
        for (var i = 0; i < layers.Length; i++)
        {
            if (logs[i] < peak)
                Vectors.Scale(weights[i], Math.Exp(logs[i] - peak));
            updated.Add(new(new(Counts.Add(layers[i].Floor.Values, sample.Values)), layers[i].Box, layers[i].Depth, weights[i]));
        }

        return Mixture.Normalised(theta, updated, peak);
    }

    // The products are the result, which is at most 1, times exp(log). Null if the factors span so much that a product could underflow.
    private static double[]? ByRatios(Theta theta, Layer layer, Counts sample, out double log)
    {
        var (tables, least) = (new double[theta.Types][], 1.0);
        log = 0;
        for (var type = 0; type < tables.Length; type++)
        {
            var (a, y, cap) = (theta[type] + layer.Floor[type], sample[type], Math.Min(layer.Box.Caps[type], layer.Depth));
            var table = tables[type] = new double[cap + 1];
            table[cap] = 1;
            for (var m = cap - 1; m >= 0 && table[m + 1] >= LeastFactor; m--)
                table[m] = table[m + 1] * ((a + m) / (a + m + y));
            if (!((least *= table[0]) >= LeastFactor))
                return null;
            log += LogGamma.Multiset(a + cap, y);
        }

        var (weights, rising, falling) = (GC.AllocateUninitializedArray<double>(layer.Weights.Length), tables[^2], tables[^1]);
        for (var run = layer.Runs(); run.MoveNext();)
        {
            var (shared, a, b) = (Magnified, run.Start[^2], run.Start[^1]);
            for (var j = 0; j < tables.Length - 2; j++)
                shared *= tables[j][run.Start[j]];
            var source = layer.Weights.AsSpan(run.Offset, run.Length);
            var target = weights.AsSpan(run.Offset, source.Length);
            for (var i = 0; i < source.Length; i++)
                target[i] = source[i] * (shared * rising[a + i] * falling[b - i]);
        }

        var mass = Vectors.Sum(weights);
        Vectors.Scale(weights, 1 / mass);
        log += mass / Magnified is > Vectors.Tiny and var share ? Math.Log(share) : Math.Log(mass) - Math.Log(Magnified);
        return weights;
    }

    private static double[] ByLogarithms(Theta theta, Layer layer, Counts sample, out double log)
    {
        var tables = new double[theta.Types][];
        for (var type = 0; type < tables.Length; type++)
            tables[type] = LogFactors(theta[type] + layer.Floor[type], sample[type], Math.Min(layer.Box.Caps[type], layer.Depth));
        var logs = LogWeights.Of(layer, tables);
        LogWeights.Exp(logs, log = LogWeights.Peak(logs));
        return logs;
    }

    // log C(a+m+y−1, y) for m = 0 to cap, by its ratios; a fresh start now and then keeps rounding from adding up.
    private static double[] LogFactors(double a, int y, int cap)
    {
        var table = new double[cap + 1];
        for (var m = 0; m <= cap && y > 0; m++)
            table[m] = m % 32 == 0 ? LogGamma.Multiset(a + m, y) : table[m - 1] + Math.Log(1 + (y / (a + (m - 1))));
        return table;
    }
}
