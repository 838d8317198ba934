using Swf.Core.Numerics;

namespace Swf.Core.Mixtures;

/// <summary>Bayes' rule for a multinomial sample.</summary>
public static class Conditioning
{
    /// <summary>The law given a sample y, and the sample's log-probability: each m moves to m + y.</summary>
    public static Either<SwfError, Conditioned> Update(this Mixture mixture, Counts sample) =>
        Check(mixture, sample) is { } fault ? fault : Apply(mixture, sample);

    internal static SwfError? Check(Mixture mixture, Counts sample) =>
        mixture.Theta.Mismatch(sample) ?? Limits.Level((double)mixture.Level + sample.Total, Counts.MaxTotal);

    internal static Conditioned Apply(Mixture mixture, Counts sample)
    {
        if (sample.Total == 0)
            return new(mixture, 0);

        var (theta, layers) = (mixture.Theta, mixture.Layers);
        var (logs, peak) = (new double[layers.Length][], double.NegativeInfinity);
        for (var i = 0; i < layers.Length; i++)
        {
            // The Dirichlet-multinomial probability: Π C(θᵢ+mᵢ+yᵢ−1, yᵢ) / C(|θ|+|m|+|y|−1, |y|).
            var tables = new double[theta.Types][];
            for (var type = 0; type < tables.Length; type++)
                tables[type] = LogFactors(
                    theta[type] + layers[i].Floor[type],
                    sample[type],
                    Math.Min(layers[i].Box.Caps[type], layers[i].Depth)
                );
            logs[i] = LogWeights.Of(layers[i], tables, -LogGamma.Multiset(theta.Total + layers[i].Level, sample.Total));
            peak = Math.Max(peak, LogWeights.Peak(logs[i]));
        }

        var updated = new List<Layer>(layers.Length);
        for (var i = 0; i < layers.Length; i++)
        {
            LogWeights.Exp(logs[i], peak);
            updated.Add(new(new(Counts.Add(layers[i].Floor.Values, sample.Values)), layers[i].Box, layers[i].Depth, logs[i]));
        }

        return Mixture.Normalised(theta, updated, peak);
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
