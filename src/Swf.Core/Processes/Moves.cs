using Swf.Core.Mixtures;
using Swf.Core.Numerics;

namespace Swf.Core.Processes;

/// <summary>The random steps of the signal and its dual.</summary>
internal static class Moves
{
    /// <summary>Given the dual's level m: l ~ Multinomial(m, x), and then x ~ Dir(θ + l). An infinite level leaves x as it is.</summary>
    public static void Signal(Rng rng, Theta theta, double level, Span<double> shares)
    {
        if (double.IsInfinity(level))
            return;
        rng.Multinomial(level, shares);
        for (var i = 0; i < shares.Length; i++)
            shares[i] += theta[i];
        rng.Dirichlet(shares);
    }

    /// <summary>A draw from Dir(θ + counts).</summary>
    public static void Posterior(Rng rng, Theta theta, ReadOnlySpan<int> counts, Span<double> shares)
    {
        for (var i = 0; i < shares.Length; i++)
            shares[i] = theta[i] + counts[i];
        rng.Dirichlet(shares);
    }

    /// <summary>Keeps a uniform subsample of the lineages.</summary>
    public static void Thin(Rng rng, Span<int> counts, int total, int kept)
    {
        foreach (ref var count in counts)
        {
            total -= count;
            kept -= count = (int)rng.Hypergeometric(count, total, kept);
        }
    }
}
