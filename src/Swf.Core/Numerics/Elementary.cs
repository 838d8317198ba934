using System.Numerics;

namespace Swf.Core.Numerics;

/// <summary>Elementary functions that keep their relative accuracy near 0, which those of .NET do not.</summary>
internal static class Elementary
{
    /// <summary>log(1 + x). The quotient cancels the rounding of 1 + x.</summary>
    public static double Log1P(double x)
    {
        var sum = 1 + x;
        return sum == 1 ? x
            : x > 1 ? Math.Log(sum)
            : Math.Log(sum) * (x / (sum - 1));
    }

    /// <summary>eˣ − 1.</summary>
    public static double ExpM1(double x) => Math.Abs(x) > 0.5 ? Math.Exp(x) - 1 : 2 * Math.Exp(x / 2) * Math.Sinh(x / 2);

    /// <summary>log z, principal branch. It skips the square root of <see cref="Complex.Log(Complex)"/> where the square is safe.</summary>
    public static Complex Log(Complex z) =>
        (z.Real * z.Real) + (z.Imaginary * z.Imaginary) is var square && square is > 1e-300 and < 1e300
            ? new(Math.Log(square) / 2, Angle(z.Imaginary, z.Real))
            : Complex.Log(z);

    /// <summary>log(1 + z), principal branch.</summary>
    public static Complex Log1P(Complex z)
    {
        var (x, y) = (z.Real, z.Imaginary);
        return Math.Abs(x) + Math.Abs(y) > 0.5 ? Log(1 + z) : new(Log1P((x * (2 + x)) + (y * y)) / 2, Angle(y, 1 + x));
    }

    /// <summary>eᶻ − 1.</summary>
    public static Complex ExpM1(Complex z)
    {
        var (sin, cos) = Math.SinCos(z.Imaginary / 2);
        var size = Math.Exp(z.Real);
        return new(ExpM1(z.Real) - (2 * size * sin * sin), 2 * size * sin * cos);
    }

    /// <summary>zᵖ for p > 0, principal branch.</summary>
    public static Complex Power(Complex z, double p) => Polar(Math.Pow(z.Magnitude, p), p * Angle(z.Imaginary, z.Real));

    /// <summary>eᶻ.</summary>
    public static Complex Exp(Complex z) => Polar(Math.Exp(z.Real), z.Imaginary);

    /// <summary>|Re z| + |Im z|: within √2 of |z|, and far cheaper.</summary>
    public static double Size(Complex z) => Math.Abs(z.Real) + Math.Abs(z.Imaginary);

    /// <summary>log(eᵃ + eᵇ).</summary>
    public static double LogSum(double a, double b) =>
        double.IsInfinity(a) ? Math.Max(a, b) : Math.Max(a, b) + Log1P(Math.Exp(-Math.Abs(a - b)));

    /// <summary>The same for complex numbers.</summary>
    public static Complex LogSum(Complex a, Complex b) => a.Real < b.Real ? LogSum(b, a) : a + Log1P(Exp(b - a));

    /// <summary>√(a² + b²) for a, b ≥ 0; or a + b, which is within √2 of it, where a square would leave the range of a double.</summary>
    public static double Hypot(double a, double b) => a + b is > 1e-150 and < 1e150 ? Math.Sqrt((a * a) + (b * b)) : a + b;

    private static Complex Polar(double size, double angle) => Math.SinCos(angle) is var (sin, cos) ? new(size * cos, size * sin) : default;

    // Math.Atan2, which takes several times as long.
    private static double Angle(double y, double x) =>
        x > 0 ? Math.Atan(y / x)
        : y == 0 ? Math.Atan2(y, x)
        : Math.CopySign(Math.PI / 2, y) - Math.Atan(x / y);
}
