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
            var quick = ByRatios(theta, layers[i], sample);
            (weights[i], var log) = quick.IsSome ? (Scaled)quick : ByLogarithms(theta, layers[i], sample);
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

    // None if the factors span so much that a product could underflow.
    private static Option<Scaled> ByRatios(Theta theta, Layer layer, Counts sample)
    {
        var (tables, least, log) = (new double[theta.Types][], 1.0, 0.0);
        for (var type = 0; type < tables.Length; type++)
        {
            var (a, y, cap) = (theta[type] + layer.Floor[type], sample[type], layer.Cap(type));
            var table = tables[type] = new double[cap + 1];
            table[cap] = 1;
            for (var m = cap - 1; m >= 0 && table[m + 1] >= LeastFactor; m--)
                table[m] = table[m + 1] * ((a + m) / (a + m + y));
            if (!((least *= table[0]) >= LeastFactor))
                return None;
            log += LogGamma.Multiset(a + cap, y);
        }

        var weights = Separable.Times(layer.Runs(), layer.Weights, tables, Magnified);
        var mass = Vectors.Sum(weights);
        Vectors.Scale(weights, 1 / mass);
        log += mass / Magnified is > Vectors.Tiny and var share ? Math.Log(share) : Math.Log(mass) - Math.Log(Magnified);
        return new Scaled(weights, log);
    }

    private static Scaled ByLogarithms(Theta theta, Layer layer, Counts sample)
    {
        double[][] tables =
            [.. Enumerable.Range(0, theta.Types).Select(i => LogFactors(theta[i] + layer.Floor[i], sample[i], layer.Cap(i)))];
        var logs = Separable.Plus(layer.Runs(), Array.ConvertAll(layer.Weights, weight => Math.Log(weight)), tables, 0);
        var peak = LogWeights.Peak(logs);
        return new(LogWeights.Exp(logs, peak), peak);
    }

    // log C(a+m+y−1, y) for m = 0 to cap, by its ratios; a fresh start now and then keeps rounding from adding up.
    private static double[] LogFactors(double a, int y, int cap)
    {
        var table = new double[cap + 1];
        for (var m = 0; m <= cap && y > 0; m++)
            table[m] = m % 32 == 0 ? LogGamma.Multiset(a + m, y) : table[m - 1] + Math.Log(1 + (y / (a + (m - 1))));
        return table;
    }

    /// <summary>Weights of at most 1, which are to be multiplied by exp(Log).</summary>
    private sealed record Scaled(double[] Weights, double Log);
}
