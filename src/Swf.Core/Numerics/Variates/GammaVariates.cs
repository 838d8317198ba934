using System.Runtime.CompilerServices;

namespace Swf.Core.Numerics;

/// <summary>Gamma variates and their kin, for shapes from 1e-300 to 1e300. MathNet's underflow at small shapes.</summary>
internal static class GammaVariates
{
    // From this shape on, U^(1/shape) cannot underflow.
    private const double SafeShape = 0.06;

    /// <summary>
    /// Gamma(shape, 1), by Marsaglia and Tsang (2000). A shape below 1 is raised by one, and the draw shrunk by U^(1/shape).
    /// </summary>
    public static double Gamma(this Rng rng, double shape) =>
        shape >= 1 ? Large(rng, shape - (1.0 / 3), 1 / Math.Sqrt((9 * shape) - 3))
        : shape == 0.5 ? HalfSquare(rng.Normal())
        : rng.Gamma(shape + 1) * Math.Exp(-rng.Exponential() / shape);

    public static double LogGamma(this Rng rng, double shape) =>
        shape < 1 ? Math.Log(rng.Gamma(shape + 1)) - (rng.Exponential() / shape) : Math.Log(rng.Gamma(shape));

    /// <summary>x ~ Beta(a, b) and 1 − x, each with its own relative accuracy.</summary>
    public static (double X, double Complement) Beta(this Rng rng, double a, double b)
    {
        Span<double> pair = [a, b];
        rng.Dirichlet(pair);
        return (pair[0], pair[1]);
    }

    /// <summary>Replaces the shapes by a Dirichlet draw.</summary>
    public static void Dirichlet(this Rng rng, Span<double> shapes)
    {
        double largest = 0,
            sum = 0,
            peak = double.NegativeInfinity;
        foreach (var shape in shapes)
            largest = double.MaxNative(shape, largest);
        if (largest < SafeShape)
        {
            foreach (ref var x in shapes)
                peak = Math.Max(peak, x = rng.LogGamma(x));
        }

        foreach (ref var x in shapes)
            sum += x = largest < SafeShape ? Math.Exp(x - peak) : rng.Gamma(x);
        foreach (ref var x in shapes)
            x /= sum;
    }

    /// <summary>
    /// Where dz = (θ/2 + rate · z) dt + √z dW is after this time: c · Gamma(θ + N), with N ~ Poisson(z e^(rate · time) / c). Past N's first
    /// arrival the shape is over ½, and the rest is a normal's square, so no count is drawn.
    /// </summary>
    public static double Branching(this Rng rng, double z, double theta, double rate, double time)
    {
        var gain = Elementary.ExpM1(rate * time);
        var scale = Math.Abs(gain) > 1e-17 ? gain / (2 * rate) : time / 2;
        var (mean, shape) = theta > 0.5 ? (z * (1 + gain), theta - 0.5) : ((z * (1 + gain)) - (scale * rng.Exponential()), theta + 0.5);
        if (mean < 0)
            return scale * rng.Gamma(theta);
        var root = Math.Sqrt(mean) + (Math.Sqrt(scale / 2) * rng.Normal());
        return (root * root) + (scale * rng.Gamma(shape));
    }

    private static double HalfSquare(double z) => z * z / 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Large(Rng rng, double d, double c)
    {
        while (true)
        {
            // The squeeze divides by min(1 + y, 1), written without a branch, which would be mispredicted half the time.
            double x = rng.Normal(),
                y = c * x,
                u = rng.Uniform(),
                root = 1 + y;
            if ((1 - u) * (12 + (6 * (y - Math.Abs(y)))) > x * x * y * y || (root > 0 && Math.Log(u) < 3 * d * LogRemainder(y)))
                return d * root * root * root;
        }
    }

    // log(1+y) − y + y²/2 − y³/3, which is at least −y⁴/(4(1 + min(y,0))). The usual form of the test cancels at huge shapes.
    private static double LogRemainder(double y) =>
        Math.Abs(y) > 0.003
            ? Elementary.Log1P(y) - (y * (1 - (y * (0.5 - (y / 3)))))
            : -y * y * y * y * (0.25 - (y * (0.2 - (y * ((1.0 / 6) - (y * ((1.0 / 7) - (y / 8))))))));
}
