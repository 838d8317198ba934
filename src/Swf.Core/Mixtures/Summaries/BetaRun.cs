using MathNet.Numerics;
using Swf.Core.Numerics;

namespace Swf.Core.Mixtures;

/// <summary>
/// Σᵢ wᵢ Beta(a + i, b + n − 1 − i) for i below n. Neighbours' distribution functions differ by one positive term
/// (DLMF 8.17.18), so the whole run needs one incomplete beta function.
/// </summary>
internal sealed class BetaRun(double a, double b, double[] weights)
{
    public double[] Weights => weights;

    public double Total => a + b + (weights.Length - 1);

    /// <summary>One type's law on a level, from the weights of its counts from <paramref name="floor"/> up.</summary>
    public static BetaRun Of(Theta theta, int type, int floor, int level, double[] weights)
    {
        var (first, last) = (Vectors.FirstPositive(weights), Vectors.LastPositive(weights));
        return new(theta[type] + (floor + first), theta.Others(type) + (level - floor - last), weights[first..(last + 1)]);
    }

    public double A(int i) => a + i;

    public double B(int i) => b + (weights.Length - 1 - i);

    /// <summary>The law of 1 − x.</summary>
    public BetaRun Mirrored()
    {
        double[] reversed = [.. weights];
        Array.Reverse(reversed);
        return new(b, a, reversed);
    }

    public double Density(double x)
    {
        var sum = 0.0;
        for (var i = 0; i < weights.Length; i++)
        {
            var log = (A(i) == 1 ? 0 : (A(i) - 1) * Math.Log(x)) + (B(i) == 1 ? 0 : (B(i) - 1) * Elementary.Log1P(-x));
            sum += weights[i] > 0 ? weights[i] * Math.Exp(log - LogBeta(A(i), B(i))) : 0;
        }

        return sum;
    }

    /// <summary>The distribution function, of log x and log(1 − x) so that both ends keep their digits.</summary>
    public Func<double, double, double> Distribution()
    {
        var (last, mass, logs) = (weights.Length - 1, 0.0, new double[weights.Length - 1]);
        for (var (i, log) = (0, 0.0); i < last; i++)
        {
            log = i % 32 == 0 ? -LogBeta(A(i) + 1, B(i)) - Math.Log(Total) : log + Math.Log(B(i) / A(i));
            logs[i] = Math.Log(mass += weights[i]) + log;
        }

        mass += weights[last];
        return (logX, logY) =>
        {
            var sum =
                mass
                * (
                    logY < -14
                        ? 1 - SpecialFunctions.BetaRegularized(b, A(last), Math.Exp(logY))
                        : SpecialFunctions.BetaRegularized(A(last), b, Math.Exp(logX))
                );
            for (var i = 0; i < last; i++)
                sum += logs[i] + (A(i) * logX) + (B(i + 1) * logY) is var log && log > -740 ? Math.Exp(log) : 0;
            return sum;
        };
    }

    private static double LogBeta(double x, double y) => LogGamma.Of(Math.Min(x, y)) - LogGamma.Rising(Math.Max(x, y), Math.Min(x, y));
}
