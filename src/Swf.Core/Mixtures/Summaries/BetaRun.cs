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
    public BetaRun Mirrored() => new(b, a, [.. Enumerable.Reverse(weights)]);

    /// <summary>For x from 0 to 1.</summary>
    public double Density(double x)
    {
        var (logX, logY) = (Math.Log(x), Elementary.Log1P(-x));
        static double AtEnd(double own, double other) => own < 1 ? double.PositiveInfinity : own == 1 ? other : 0;
        double Term(int i) =>
            x == 0 ? AtEnd(A(i), B(i))
            : x == 1 ? AtEnd(B(i), A(i))
            : Math.Exp(IncompleteBeta.LogPowers(A(i), B(i), logX, logY) - logX - logY);
        return weights.Select((weight, i) => weight > 0 ? weight * Term(i) : 0).Sum();
    }

    /// <summary>The distribution function, of log x and log(1 − x) so that both ends keep their digits.</summary>
    public Func<double, double, double> Distribution()
    {
        // Neighbours i and i + 1 differ by x^A(i) y^B(i) / (Beta(A(i), B(i)) A(i) y). `offsets` holds log[Beta(first)/Beta(i)].
        var (last, mass) = (weights.Length - 1, 0.0);
        var (offsets, logs) = (new double[last], new double[last]);
        for (var i = 0; i < last; i++)
        {
            offsets[i] = i % 32 == 0 ? LogGamma.Rising(B(i), i) - LogGamma.Rising(a, i) : offsets[i - 1] + Math.Log(B(i) / A(i - 1));
            logs[i] = offsets[i] + Math.Log((mass += weights[i]) / A(i));
        }

        mass += weights[last];
        return (logX, logY) =>
        {
            // The terms are taken relative to the largest, so that nothing of the size of the counts cancels.
            var sum = mass * IncompleteBeta.Regularized(A(last), b, logX, logY);
            var peak = (int)Math.Max(0, Math.Min((Math.Exp(logX) * Total) - a, last - 1));
            var anchor = last == 0 ? 0 : IncompleteBeta.LogPowers(A(peak), B(peak), logX, logY) - logY - offsets[peak];
            for (var i = 0; i < last; i++)
                sum += logs[i] + anchor + ((i - peak) * (logX - logY)) is var log && log > -740 ? Math.Exp(log) : 0;
            return sum;
        };
    }
}
