using Swf.Core.Numerics;

namespace Swf.Core.Mixtures;

/// <summary>The law of one type's share: a finite mixture of beta laws.</summary>
public sealed record Marginal
{
    private readonly BetaRun[] runs;

    internal Marginal(BetaRun[] runs)
    {
        this.runs = runs;
        foreach (var run in runs)
        {
            for (var i = 0; i < run.Weights.Length; i++)
                Mean += run.Weights[i] * run.A(i) / run.Total;
        }

        Mean = Math.Min(Mean, 1);
        foreach (var run in runs)
        {
            for (var i = 0; i < run.Weights.Length; i++)
            {
                var (x, y) = (run.A(i) / run.Total, run.B(i) / run.Total);
                Variance += run.Weights[i] * (((x - Mean) * (x - Mean)) + (x * y / (run.Total + 1)));
            }
        }
    }

    /// <summary>The expected share.</summary>
    public double Mean { get; }

    /// <summary>The variance of the share.</summary>
    public double Variance { get; }

    /// <summary>The density at x: 0 outside [0, 1], and possibly infinite at its ends.</summary>
    public double Density(double x) => x is < 0 or > 1 ? 0 : runs.Sum(run => run.Density(x));

    /// <summary>The probability that the share is at most x.</summary>
    public double Distribution(double x) =>
        x <= 0 ? 0
        : x >= 1 ? 1
        : Math.Min(1, runs.Sum(run => run.Distribution()(Math.Log(x), Elementary.Log1P(-x))));

    /// <summary>The share below which lies the probability p, to 1e-12 in its logit. A share under 1e-307 is given as 0.</summary>
    public double Quantile(double p) => Quantiles.Find(p, above: false, Mean, Variance, Tail);

    /// <summary>The share above which lies the probability p. For a tiny p it keeps the digits that 1 − p would lose.</summary>
    public double UpperQuantile(double p) => Quantiles.Find(p, above: true, Mean, Variance, Tail);

    /// <summary>Whether the two have the same beta laws with the same weights, in the same order.</summary>
    public bool Equals(Marginal? other) => other is not null && Terms().SequenceEqual(other.Terms());

    /// <inheritdoc/>
    public override int GetHashCode() => Mean.GetHashCode();

    /// <summary>Its mean and standard deviation.</summary>
    public override string ToString() => Invariant($"mean {Mean:G6}, sd {Math.Sqrt(Variance):G6}");

    private IEnumerable<(double A, double B, double Weight)> Terms() =>
        runs.SelectMany(run => run.Weights.Select((weight, i) => (run.A(i), run.B(i), weight))).Where(term => term.weight > 0);

    private Func<double, double, double> Tail(bool upper)
    {
        var parts = Array.ConvertAll(runs, run => (upper ? run.Mirrored() : run).Distribution());
        return (logX, logY) => parts.Sum(part => part(logX, logY));
    }
}

/// <summary>The marginal laws of a mixture.</summary>
public static class Marginals
{
    /// <summary>The law of one type's share, for a type from 0 to K − 1.</summary>
    public static Marginal Marginal(this Mixture mixture, int type) =>
        new(
            Array.ConvertAll(mixture.Layers, layer => BetaRun.Of(mixture.Theta, type, layer.Floor[type], layer.Level, layer.Marginal(type)))
        );
}
