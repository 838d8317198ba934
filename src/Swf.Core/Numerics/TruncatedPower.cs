using System.Numerics;
using MathNet.Numerics;
using static Swf.Core.Numerics.Elementary;

namespace Swf.Core.Numerics;

/// <summary>Integrals of u^(−1−α) over (0, 1]: incomplete gamma functions of a complex argument, which MathNet lacks.</summary>
internal static class TruncatedPower
{
    /// <summary>∫₀¹ (1 − e^(−zu)) e^(−qu) u^(−1−α) du for any complex z, to about 1e-14 / α relative.</summary>
    public static Complex Exponent(double alpha, double q, Complex z) =>
        z == 0 ? 0
        : Size(z) <= q / 16 ? NearZero(alpha, q, z)
        : Untempered(alpha, q + z) - Untempered(alpha, q);

    /// <summary>∫₀¹ (1 − e^(−wu)) u^(−1−α) du at any precision, for w ≥ 0: by parts, (w^α γ(1−α, w) − 1 + e^−w)/α.</summary>
    public static Fixed Exponent(double alpha, Fixed w)
    {
        // γ(1−α, x) = x^(1−α) e^−x Σ xⁿ/(1−α)ₙ₊₁ (DLMF 8.5.1), and it has stopped changing by x = the number of bits.
        var x = w.ToDouble() < w.Bits ? w : w.Like(w.Bits);
        var (term, sum) = (w.Like(1), w.Like(0));
        for (var n = 1; !term.Units.IsZero; n++)
            sum += term = term * x / (w.Like(n) + -alpha);
        return w.Units.IsZero ? w : (((w / x).Pow(alpha) * sum / x.Exp()) + (w * -1).Exp() + -1) / alpha;
    }

    /// <summary>∫₁^∞ e^(−qu) u^(−1−α) du.</summary>
    public static double Beyond(double alpha, double q) =>
        q > 2 ? ExponentialIntegral(1 + alpha, q).Real
        : alpha == 0 ? Series(0, q).Real - Math.Log(q) - Constants.EulerMascheroni
        : Series(alpha, q).Real - (ExpM1((alpha * Math.Log(q)) + LogGamma.Of(1 - alpha)) / alpha);

    // Taylor's series in z/q, with the moments γ(n−α, q) by their stable downward recursion (DLMF 8.8.1).
    private static Complex NearZero(double alpha, double q, Complex z)
    {
        const int Terms = 15;
        var moment = SpecialFunctions.GammaLowerIncomplete(Terms + 1 - alpha, q);
        var sum = Complex.Zero;
        for (var n = Terms; n >= 1; n--)
        {
            moment = (moment + Math.Exp(((n - alpha) * Math.Log(q)) - q)) / (n - alpha);
            sum = (moment - sum) * z / (q * n);
        }

        return Math.Pow(q, alpha) * sum;
    }

    // The series loses e^(|w| + Re w); where that is large the continued fraction is quick.
    private static Complex Untempered(double alpha, Complex w) =>
        w.Magnitude + w.Real <= 4
            ? Series(alpha, w)
            : (ExpM1((alpha * Complex.Log(w)) + LogGamma.Of(1 - alpha)) / alpha) + (w.Real > 45 ? 0 : ExponentialIntegral(1 + alpha, w));

    private static Complex Series(double alpha, Complex w)
    {
        var (sum, power) = (w / (1 - alpha), w);
        for (var n = 2; Size(power) > 1e-17 * Size(sum); n++)
        {
            power *= -w / n;
            sum += power / (n - alpha);
        }

        return sum;
    }

    // Eₚ(w) by the even part of the continued fraction DLMF 8.19.17, whose error after n terms is about exp(−4 Re √(nw)).
    private static Complex ExponentialIntegral(double p, Complex w)
    {
        var tail = Complex.Zero;
        for (var n = 6 + (int)(220 / (w.Magnitude + w.Real)); n >= 1; n--)
            tail = n * (p + n - 1) / (w + p + (2 * n) - tail);
        return Complex.Exp(-w) / (w + p - tail);
    }
}
