using System.Numerics;
using Swf.Core.Clocks;
using Swf.Core.Clocks.Families;
using Swf.Core.Numerics;

namespace Swf.Core.Spectra;

/// <summary>
/// An inverse clock as a Markov chain: it runs, or stands in a trap that it leaves at the rate ξ. Its subordinator has
/// ψ(γ) = Drift · γ + Σ w γ/(γ + ξ), which is the true one as far as gaps from <paramref name="Shortest"/> up can tell, over a span of
/// at most <paramref name="Longest"/>.
/// </summary>
/// <param name="Drift">The subordinator's drift.</param>
/// <param name="Rates">Each trap's ξ.</param>
/// <param name="Weights">Each trap's w.</param>
/// <param name="Shortest">The shortest gap, in model time.</param>
/// <param name="Longest">The longest span.</param>
internal sealed record Traps(double Drift, double[] Rates, double[] Weights, double Shortest, double Longest)
{
    /// <summary>What the quadrature may change in the logarithm of a probability, for each gap.</summary>
    public const double Error = 2e-12;

    // The trapezoid rule errs by about exp(−π²/Step). Each end is summed for e⁻³⁹ of its size, and its rest is a geometric series.
    private const double Step = 0.3,
        Beyond = 39;

    /// <summary>The drift and jumps of a subordinator whose Lévy density is a mixture of exponentials.</summary>
    public static Option<JumpParts> PartsOf(Subordinator clock) =>
        clock.Decomposition.Filter(parts => parts.Compounds.Length == 0 && parts.PowerLaws.All(law => double.IsInfinity(law.Cutoff)));

    /// <summary>The shortest of these gaps and this span, each so many times further out, within what doubles can take.</summary>
    public static (double Shortest, double Longest) Range(IEnumerable<double> gaps, double span, double wider) =>
        (
            Math.Clamp(gaps.Where(gap => gap > 0).DefaultIfEmpty(1).Min(), 1e-100, 1e100) / wider,
            Math.Clamp(span > 0 ? span : 1, 1e-100, 1e120) * wider
        );

    /// <summary>ψ(γ).</summary>
    public Complex Exponent(Complex gamma) =>
        gamma * Rates.Zip(Weights, (rate, weight) => weight / (gamma + rate)).Aggregate((Complex)Drift, Complex.Add);

    public static Traps Of(JumpParts parts, double shortest, double longest)
    {
        var each = Array.ConvertAll(parts.PowerLaws, law => Of(law, slow: 2 / longest, fast: 30 / shortest));
        return new(parts.Drift, [.. each.SelectMany(rule => rule.Nodes)], [.. each.SelectMany(rule => rule.Weights)], shortest, longest);
    }

    /// <summary>
    /// c e^(−qu) u^(−1−α) = ∫ ξ e^(−ξu) w(dξ), with w(dξ) = c v^α dv/(Γ(1+α) ξ) and v = ξ − q, by the trapezoid rule in log v.
    /// Slow traps act through a polynomial in v, and fast ones through one in 1/ξ, so a Gauss rule stands for each lot.
    /// </summary>
    public static GaussRule Of(PowerLaw law, double slow, double fast)
    {
        var (alpha, q, scale) = (law.Index, law.Tempering, Step * law.Scale * Math.Exp(-LogGamma.Of(1 + law.Index)));
        int Place(double v) => (int)Math.Ceiling(Math.Log(v) / Step);
        var (low, high) = (Place(q > 0 ? Math.Min(slow, q) : slow), Place(Math.Max(fast, q)));
        var (first, last) = (low - (int)(Beyond / Step), high + (int)(Beyond / Step));
        double Rest(int k) =>
            k == first ? -1 / Elementary.ExpM1(-Step * (q > 0 ? 1 + alpha : alpha))
            : k == last ? -1 / Elementary.ExpM1(-Step * (1 - alpha))
            : 1;
        var grid = (
            from k in Enumerable.Range(first, last - first + 1)
            let v = Math.Exp(k * Step)
            select (V: v, Rate: q + v, Weight: scale * Rest(k) * Math.Exp(alpha * k * Step) * (v / (q + v)))
        ).ToArray();

        var (from, to) = (Place(slow) - first, Math.Max(Place(slow), Place(Math.Max(fast - q, slow))) - first);
        var slowest = new GaussRule([.. grid[..from].Select(trap => trap.V)], [.. grid[..from].Select(trap => trap.Weight)]).Reduced(6);
        var fastest = new GaussRule(
            [.. grid[to..].Select(trap => 1 / trap.Rate)],
            [.. grid[to..].Select(trap => trap.Weight / trap.Rate)]
        ).Reduced(5);
        return new(
            [.. slowest.Nodes.Select(v => q + v), .. grid[from..to].Select(trap => trap.Rate), .. fastest.Nodes.Select(mean => 1 / mean)],
            [
                .. slowest.Weights,
                .. grid[from..to].Select(trap => trap.Weight),
                .. fastest.Weights.Zip(fastest.Nodes, (w, mean) => w / mean),
            ]
        );
    }
}
