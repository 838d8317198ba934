using static Swf.Core.Numerics.Elementary;

namespace Swf.Core.Numerics;

/// <summary>
/// The beta law, as functions of log x and log y, with y = 1 − x, so that both ends keep their digits. MathNet's subtracts
/// logarithms of gamma functions, which at a + b = 1e9 leaves five digits.
/// </summary>
internal static class IncompleteBeta
{
    /// <summary>log[xᵃ yᵇ / B(a,b)]. For large a and b, Stirling's formula takes it relative to the mean, where little cancels.</summary>
    public static double LogPowers(double a, double b, double logX, double logY)
    {
        var (least, most) = (Math.Min(a, b), Math.Max(a, b));
        if (least < LogGamma.StirlingFrom)
            return (a * logX) + (b * logY) + LogGamma.Rising(most, least) - LogGamma.Of(least);

        // own · log(share/mean), where own + excess = (a + b) · share.
        static double Deviation(double own, double other, double excess, double log) =>
            own * (Math.Abs(excess) < own / 2 ? Log1P(excess / own) : log + Log1P(other / own));
        var excess = (b * Math.Exp(logX)) - (a * Math.Exp(logY));
        return Deviation(a, b, excess, logX)
            + Deviation(b, a, -excess, logY)
            + (Math.Log(a * b / (2 * Math.PI * (a + b))) / 2)
            + (LogGamma.Stirling(a + b) - LogGamma.Stirling(a) - LogGamma.Stirling(b));
    }

    /// <summary>Iₓ(a,b), from the tail on whose side x lies.</summary>
    public static double Regularized(double a, double b, double logX, double logY)
    {
        var (x, y, powers) = (Math.Exp(logX), Math.Exp(logY), LogPowers(a, b, logX, logY));
        return x * (b + 1) < y * (a + 1)
            ? Math.Exp(powers - Math.Log(Fraction(a, b, x, y)))
            : 1 - (Math.Exp(powers) / Fraction(b, a, y, x));
    }

    // The even part of the continued fraction DLMF 8.17.22, by Lentz's method. With ay − bx formed once, as by DiDonato and
    // Morris (1992), it does not cancel at x near 1. At the mean it takes some thousands of terms for a and b near 1e9.
    private static double Fraction(double a, double b, double x, double y)
    {
        var shortfall = (a * y) - (b * x) + 1;
        var value = a * shortfall / (a + 1);
        for (var (m, c, d) = (1.0, value, 0.0); ; m++)
        {
            var (span, pair) = (a + ((2 * m) - 1), m * (b - m) * x);
            var above = (a + (m - 1)) * (a + b + (m - 1)) * pair * x / (span * span);
            var below = m + (pair / span) + ((a + m) * (shortfall + (m * (1 + y))) / (span + 2));
            (c, d) = (below + (above / c), 1 / (below + (above * d)));
            value *= c * d;
            if (!(Math.Abs((c * d) - 1) > 1e-15))
                return value;
        }
    }
}
