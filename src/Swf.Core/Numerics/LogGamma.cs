using System.Numerics;
using MathNet.Numerics;

namespace Swf.Core.Numerics;

/// <summary>Logarithms of ratios of gamma functions, without the cancellation of a plain difference.</summary>
internal static class LogGamma
{
    /// <summary>From this modulus on, <see cref="Stirling(Complex)"/> errs by less than 1e-16.</summary>
    public const double StirlingFrom = 12;

    /// <summary>log Γ(a).</summary>
    public static double Of(double a) => a is 1 or 2 ? 0 : SpecialFunctions.GammaLn(a);

    /// <summary>log (a)ₙ = log Γ(a+n) − log Γ(a), for n > −1.</summary>
    public static double Rising(double a, double n) =>
        n == 0 ? 0
        : a < StirlingFrom + 1 ? Of(a + n) - Of(a)
        : ((a + n - 0.5) * Elementary.Log1P(n / a)) + (n * (Math.Log(a) - 1)) + (Stirling(a + n) - Stirling(a));

    /// <summary>log[(a)ₙ / n!], the factor that one type gives a Dirichlet-multinomial probability.</summary>
    public static double Multiset(double a, double n) =>
        n == 0 ? 0
        : a > n || n <= StirlingFrom ? Rising(a, n) - Of(n + 1)
        : Rising(n + 1, a - 1) - Of(a);

    /// <summary>log C(n, k).</summary>
    public static double Binomial(int n, int k) => Multiset(n - k + 1, k);

    /// <summary>log Γ(a+d) − log Γ(a) − d log a, which is about d²/2a, for a and |a+d| of at least <see cref="StirlingFrom"/>.</summary>
    public static Complex Curvature(double a, Complex d)
    {
        var (u, rest) = (d / a, Stirling(a + d) - Stirling(a));
        if (Elementary.Size(u) > 0.25)
            return ((a + d - 0.5) * Elementary.Log1P(u)) - d + rest;

        // log(1+u) = 2w + odd, with w = u/(2+u); the terms of first order then cancel exactly.
        var (w, sum) = (u / (2 + u), Complex.Zero);
        var square = w * w;
        for (var n = Elementary.Size(u) < 0.01 ? 9 : 21; n >= 3; n -= 2)
            sum = (sum + (2.0 / n)) * square;
        return ((d - 1) * w) + ((a + d - 0.5) * w * sum) + rest;
    }

    /// <summary>The same for real d > −a.</summary>
    public static double Curvature(double a, double d) =>
        Math.Abs(d) > 0.01 * a || a < 2 * StirlingFrom
            ? (d < 0 ? -Rising(a + d, -d) : Rising(a, d)) - (d * Math.Log(a))
            : Curvature(a, new Complex(d, 0)).Real;

    /// <summary>log Γ(z) − (z − ½) log z + z − ½ log 2π, by Stirling's series (DLMF 5.11.1).</summary>
    public static Complex Stirling(Complex z)
    {
        var inverse = Complex.Reciprocal(z);
        var w = inverse * inverse;
        return inverse * (S1 + (w * (S2 + (w * (S3 + (w * (S4 + (w * (S5 + (w * S6))))))))));
    }

    /// <inheritdoc cref="Stirling(Complex)"/>
    public static double Stirling(double x)
    {
        var w = 1 / (x * x);
        return (S1 + (w * (S2 + (w * (S3 + (w * (S4 + (w * (S5 + (w * S6)))))))))) / x;
    }

    private const double S1 = 1.0 / 12,
        S2 = -1.0 / 360,
        S3 = 1.0 / 1260,
        S4 = -1.0 / 1680,
        S5 = 1.0 / 1188,
        S6 = -691.0 / 360360;
}
