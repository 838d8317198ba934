using Swf.Core.Mixtures;
using Swf.Core.Numerics;
using static Swf.Core.Numerics.Elementary;

namespace Swf.Core.Processes;

/// <summary>
/// The reproducing kernels Qₙ(x,u) of the polynomials orthogonal under Dir(θ). Their explicit sum loses 2.5 bits a degree, so
/// they are built type by type: Qₙ = Σⱼ Q′ⱼ · [(1−x₁)(1−u₁)]ʲ (|θ|)₂ⱼ/(|θ′|)₂ⱼ · pₙ₋ⱼ(x₁) pₙ₋ⱼ(u₁), where a prime drops the first type
/// and p is orthonormal under Beta(θ₁, |θ′|+2j).
/// </summary>
internal static class PolynomialKernels
{
    /// <summary>Q₀ to Q_{count−1}, and for each the root of the sum of its terms' squares.</summary>
    public static (double[] Values, double[] Sizes) Of(Theta theta, Shares x, Shares u, int count)
    {
        double[] values = [1],
            sizes = [1];
        var (rest, xRest, uRest) = (theta[theta.Types - 1], x[theta.Types - 1], u[theta.Types - 1]);
        for (var i = theta.Types - 2; i >= 0; (rest, xRest, uRest, i) = (rest + theta[i], xRest + x[i], uRest + u[i], i - 1))
        {
            var (next, nextSizes) = (new double[count], new double[count]);
            var (xShare, uShare) = (x[i] > 0 ? x[i] / (x[i] + xRest) : 0, u[i] > 0 ? u[i] / (u[i] + uRest) : 0);
            var logRest =
                xRest > 0 && uRest > 0 ? Math.Log(xRest / (x[i] + xRest)) + Math.Log(uRest / (u[i] + uRest)) : double.NegativeInfinity;
            for (var j = 0; j < (double.IsFinite(logRest) ? values.Length : 1); j++)
            {
                var logFactor = j == 0 ? 0 : (j * logRest) + LogGamma.Rising(rest + (2 * j), theta[i]) - LogGamma.Rising(rest, theta[i]);
                AddJacobi(theta[i], rest + (2 * j), xShare, uShare, logFactor, values[j], sizes[j], next.AsSpan(j), nextSizes.AsSpan(j));
            }

            (values, sizes) = (next, nextSizes);
        }

        return (values, sizes);
    }

    // The three-term recurrence y·pₙ = bₙ₊₁ pₙ₊₁ + aₙ pₙ + bₙ pₙ₋₁ of Jacobi's polynomials on (0,1), from DLMF 18.9.2, rescaled as
    // it grows.
    private static void AddJacobi(
        double alpha,
        double beta,
        double x,
        double u,
        double logFactor,
        double value,
        double size,
        Span<double> values,
        Span<double> sizes
    )
    {
        double px = 1,
            pu = 1,
            beforeX = 0,
            beforeU = 0,
            b = 0,
            total = alpha + beta,
            factor = Math.Exp(logFactor);
        for (var n = 0; n < values.Length; n++)
        {
            values[n] += value * (px * pu * factor);
            sizes[n] = Hypot(sizes[n], size * (Hypot(Math.Abs(px), Math.Abs(beforeX)) * Hypot(Math.Abs(pu), Math.Abs(beforeU)) * factor));

            var s = (2.0 * n) + total;
            var up = n == 0 ? alpha / total : (n + alpha) * (n - 1 + total) / ((s - 1) * s);
            var a = up + (n == 0 ? 0 : n * (n - 1 + beta) / ((s - 1) * ((2.0 * (n - 1)) + total)));
            var nextB = Math.Sqrt(up * (n + 1) * (n + beta) / (s * (s + 1)));
            (px, beforeX) = ((((x - a) * px) - (b * beforeX)) / nextB, px);
            (pu, beforeU, b) = ((((u - a) * pu) - (b * beforeU)) / nextB, pu, nextB);
            if (Math.Abs(px) > 1e60)
                (px, beforeX, factor) = (px * 1e-60, beforeX * 1e-60, Math.Exp(logFactor += Math.Log(1e60)));
            if (Math.Abs(pu) > 1e60)
                (pu, beforeU, factor) = (pu * 1e-60, beforeU * 1e-60, Math.Exp(logFactor += Math.Log(1e60)));
        }
    }
}
