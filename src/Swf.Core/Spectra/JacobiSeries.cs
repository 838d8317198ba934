using Swf.Core.Mixtures;
using Swf.Core.Numerics;

namespace Swf.Core.Spectra;

/// <summary>The law of one share, whose density is Σ cₙ pₙ times that of a beta law. c₀ is 1. Its summaries have absolute errors.</summary>
internal sealed class JacobiSeries(Jacobi jacobi, double[] coefficients)
{
    public double[] Coefficients => coefficients;

    /// <summary>The law of 1 − x.</summary>
    public JacobiSeries Mirrored => field ??= new(jacobi.Mirrored, [.. coefficients.Select((c, n) => n % 2 == 0 ? c : -c)]);

    public double Mean => Math.Clamp(jacobi.Diagonal(0) + (jacobi.Off(1) * At(1)), 0, 1);

    // (x − mean)² in p₀, p₁ and p₂, from the side on which the shares are small.
    public double Variance =>
        Mean > 0.5 && Mirrored.Mean <= 0.5 ? Mirrored.Variance
        : (jacobi.Off(1), jacobi.Diagonal(1) - jacobi.Diagonal(0)) is var (link, rise)
            ? Math.Max(0, link * ((link * (1 - (At(1) * At(1)))) + (rise * At(1)) + (jacobi.Off(2) * At(2))))
            : 0;

    private (double Diagonal, double Off, double Inverse)[] Links =>
        field ??= [.. Enumerable.Range(0, coefficients.Length).Select(n => (jacobi.Diagonal(n), jacobi.Off(n), 1 / jacobi.Off(n + 1)))];

    /// <summary>The density at an x within (0, 1), and the most that a polynomial of this degree and of total mass 1 has there.</summary>
    public (double Value, double Peak) Density(double x)
    {
        var (logX, logY) = (Math.Log(x), Elementary.Log1P(-x));
        var root = Math.Exp((IncompleteBeta.LogPowers(jacobi.A, jacobi.B, logX, logY) - logX - logY) / 2);
        var (before, now, sum, squares) = (0.0, root, 0.0, 0.0);
        foreach (var (c, (diagonal, off, inverse)) in coefficients.Zip(Links))
            (sum, squares, before, now) = (
                sum + (c * now),
                squares + (now * now),
                now,
                (((x - diagonal) * now) - (off * before)) * inverse
            );
        return (Math.Max(0, sum * root), squares);
    }

    /// <summary>The distribution function, of log x and log(1 − x). By the eigenvalue equation, ∫ pₙ dϖ = −x(1 − x) ϖ pₙ′/2λₙ.</summary>
    public double Distribution(double logX, double logY)
    {
        // Far in a tail pₙ overflows where ϖ underflows, so each takes half of that factor.
        var (x, root, links) = (Math.Exp(logX), Math.Exp(IncompleteBeta.LogPowers(jacobi.A, jacobi.B, logX, logY) / 2), Links);
        var (before, now, slopeBefore, slope, sum) = (0.0, root, 0.0, 0.0, 0.0);
        for (var n = 1; n < links.Length; n++)
        {
            var (diagonal, off, inverse) = links[n - 1];
            (slopeBefore, slope) = (slope, (now + ((x - diagonal) * slope) - (off * slopeBefore)) * inverse);
            (before, now) = (now, (((x - diagonal) * now) - (off * before)) * inverse);
            sum += coefficients[n] / (n * (n - 1 + jacobi.Total)) * slope;
        }

        return Math.Clamp(IncompleteBeta.Regularized(jacobi.A, jacobi.B, logX, logY) - (sum * root), 0, 1);
    }

    /// <summary>
    /// The same law as a mixture of Dir(θ+m), where θ is the beta law's parameters plus whole numbers. The weights are the polynomial's
    /// Bernstein coefficients, which for pₙ are Hahn's polynomial. On level M that raises cₙ by about exp(n²/M), so the level is high.
    /// A weight can then be negative only by the law's error, and is left out.
    /// </summary>
    public Mixture Mixture(Theta theta)
    {
        var (first, second, count) = ((int)Math.Round(theta[0] - jacobi.A), (int)Math.Round(theta[1] - jacobi.B), coefficients.Length);
        var level = (int)(count * (count + jacobi.Total) / 2) + count + first + second;
        var steps = Enumerable
            .Range(0, count)
            .Select(n =>
                (
                    Centre: (jacobi.Up(n) * (level - n)) + (jacobi.Down(n) * (level + n - 1 + jacobi.Total)),
                    Back: jacobi.Off(n) * (level + n - 1 + jacobi.Total),
                    Scale: 1 / (jacobi.Off(n + 1) * (level - n))
                )
            )
            .ToArray();
        double Weight(int k)
        {
            var root = Math.Exp(jacobi.LogProbability(k, level - k) / 2);
            var (before, now, sum) = (0.0, root, 0.0);
            for (var n = 0; n < count; n++)
                (sum, before, now) = (
                    sum + (coefficients[n] * now),
                    now,
                    (((k - steps[n].Centre) * now) - (steps[n].Back * before)) * steps[n].Scale
                );
            return sum * root > 0 ? sum * root : 0;
        }

        var depth = level - first - second;
        var layer = new Layer(new([0, 0]), new([depth, depth], depth), depth, [.. Enumerable.Range(first, depth + 1).Select(Weight)]);
        return Mixtures.Mixture.Normalised(theta, [layer]).Mixture;
    }

    private double At(int n) => n < coefficients.Length ? coefficients[n] : 0;
}
