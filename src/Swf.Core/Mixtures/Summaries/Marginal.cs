using MathNet.Numerics.RootFinding;
using Swf.Core.Numerics;

namespace Swf.Core.Mixtures;

/// <summary>The law of one type's share: a finite mixture of beta laws.</summary>
public sealed record Marginal
{
    // The logit of the least positive normal double.
    private const double Edge = 708;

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
    public double Quantile(double p) => p <= 0.5 ? FromTail(p, upper: false) : FromTail(1 - p, upper: true);

    /// <summary>The share above which lies the probability p. For a tiny p it keeps the digits that 1 − p would lose.</summary>
    public double UpperQuantile(double p) => p <= 0.5 ? FromTail(p, upper: true) : FromTail(1 - p, upper: false);

    /// <summary>Whether the two have the same beta laws with the same weights, in the same order.</summary>
    public bool Equals(Marginal? other) => other is not null && Terms().SequenceEqual(other.Terms());

    /// <inheritdoc/>
    public override int GetHashCode() => Mean.GetHashCode();

    /// <summary>Its mean and standard deviation.</summary>
    public override string ToString() => Invariant($"mean {Mean:G6}, sd {Math.Sqrt(Variance):G6}");

    private IEnumerable<(double A, double B, double Weight)> Terms() =>
        runs.SelectMany(run => run.Weights.Select((weight, i) => (run.A(i), run.B(i), weight))).Where(term => term.weight > 0);

    private double FromTail(double p, bool upper)
    {
        if (!(p > 0))
            return p <= 0 ? (upper ? 1 : 0) : p;
        var guess = Math.Clamp(Math.Log(Mean / (1 - Mean)), -30, 30);
        var spread = Math.Clamp(Math.Sqrt(Variance) / (Mean * (1 - Mean)), 1e-9, 2);
        var logit = upper ? -Solve(Array.ConvertAll(runs, run => run.Mirrored()), p, -guess, spread) : Solve(runs, p, guess, spread);
        return 1 / (1 + Math.Exp(-logit));
    }

    private static double Solve(BetaRun[] runs, double p, double guess, double step)
    {
        var parts = Array.ConvertAll(runs, run => run.Distribution());
        double Excess(double logit)
        {
            var (logX, logY, sum) = (-Elementary.LogSum(0, -logit), -Elementary.LogSum(0, logit), 0.0);
            foreach (var part in parts)
                sum += part(logX, logY);
            return Math.Log(Math.Max(sum, double.Epsilon)) - Math.Log(p);
        }

        var (near, sign) = (guess, Excess(guess) > 0 ? -1 : 1);
        for (; ; step *= 2)
        {
            var far = Math.Clamp(near + (2 * sign * step), -Edge, Edge);
            if (sign * Excess(far) >= 0)
            {
                // Whether it reports convergence or stalls on rounding, Brent's method returns its best point of the bracket.
                Brent.TryFindRoot(Excess, Math.Min(near, far), Math.Max(near, far), 1e-12, 200, out var root);
                return root;
            }

            if (Math.Abs(near = far) == Edge)
                return sign * double.PositiveInfinity;
        }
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
