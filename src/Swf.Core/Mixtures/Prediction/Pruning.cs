using Swf.Core.Numerics;

namespace Swf.Core.Mixtures;

/// <summary>
/// Drops only what is, at every point of the simplex, a tiny fraction of what is kept. Updating and predicting preserve such
/// a bound, so no later sample, however surprising, can make the dropped part matter. Small weights alone are never a reason.
/// </summary>
internal static class Pruning
{
    /// <summary>
    /// The highest level worth keeping from a dual row, and the bound on what goes. As densities, a mixture on level n is at
    /// most n(n+|θ|−1)/(n−D)² times its thinning to level n−1, with D = Σ max(0, 1−√θᵢ), by Cauchy-Schwarz (docs/mathematics.md).
    /// </summary>
    public static (int Top, double Loss) CutRow(Theta theta, double[] row, double allowance)
    {
        var top = Vectors.LastPositive(row);
        if (allowance == 0 || row[top] > allowance)
            return (top, 0);

        var deficit = 0.0;
        foreach (var value in theta.Values)
            deficit += Math.Max(0, 1 - Math.Sqrt(value));
        double Ratio(int n) =>
            n > deficit ? Math.Max(1, n * (n - 1 + theta.Total) / ((n - deficit) * (n - deficit))) : double.PositiveInfinity;

        // In units of the density thinned to level k, the levels above k give at most above[k], and the rest at least `kept`.
        var above = new double[top + 1];
        for (var k = top; k > 0; k--)
            above[k - 1] = (above[k] + row[k]) * Ratio(k);
        var kept = row[0];
        for (var k = 0; k < top; kept = (kept / Ratio(k + 1)) + row[++k])
        {
            if (above[k] <= allowance * kept)
                return (k, above[k] / kept);
        }

        return (top, 0);
    }

    /// <summary>
    /// Removes highest layers while the lower ones, lifted to their level, outweigh them at every point. Returns the bound.
    /// </summary>
    public static double DropTop(Theta theta, List<Layer> layers, double allowance)
    {
        var loss = 0.0;
        while (layers.Count > 1 && layers[^1].Mass <= allowance - loss && Share(theta, layers) is var share && share <= allowance - loss)
        {
            layers.RemoveAt(layers.Count - 1);
            loss += share;
        }

        return loss;
    }

    private static double Share(Theta theta, List<Layer> layers)
    {
        var top = layers[^1];
        var sum = Lifting.Sum(theta, layers.GetRange(0, layers.Count - 1), top.Box, top.Level);
        var share = 0.0;
        for (var i = 0; i < top.Weights.Length; i++)
            share = top.Weights[i] > 0 ? Math.Max(share, top.Weights[i] / sum[i]) : share;
        return share;
    }
}
