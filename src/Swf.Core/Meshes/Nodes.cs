using System.Numerics;
using System.Runtime.InteropServices;
using Swf.Core.Mixtures;
using Swf.Core.Numerics;

namespace Swf.Core.Meshes;

/// <summary>A sample's probability at each node, as e^Log times values of at most 1.</summary>
internal sealed record SampleWeights(double[] Values, double Log)
{
    /// <summary>Multiplies masses by the values, and gives their new sum.</summary>
    public double Weigh(Span<double> masses)
    {
        var sum = Vector<double>.Zero;
        var whole = MemoryMarshal.Cast<double, Vector<double>>(masses);
        var factors = MemoryMarshal.Cast<double, Vector<double>>(Values.AsSpan(0, masses.Length));
        for (var i = 0; i < whole.Length; i++)
            sum += whole[i] *= factors[i];
        return Vector.Sum(sum);
    }
}

/// <summary>The shares x = 1 − y at which a law has its masses.</summary>
internal sealed class Nodes(double[] x, double[] y)
{
    private const int MostKept = 64;

    // Threads that race for an entry compute the same value.
    private readonly SampleWeights?[] kept = new SampleWeights?[MostKept * MostKept];
    private readonly double[] logX = Array.ConvertAll(x, u => Math.Log(u)),
        logY = Array.ConvertAll(y, u => Math.Log(u));

    public double[] X => x;

    public double[] Y => y;

    public SampleWeights WeightsOf(Counts sample) =>
        sample.Values is [< MostKept and var first, < MostKept and var second]
            ? kept[(first * MostKept) + second] ??= Binomial(sample)
            : Binomial(sample);

    private SampleWeights Binomial(Counts sample)
    {
        static double Deviation(int count, int total, double log) => count == 0 ? 0 : count * (log - Math.Log(count / (double)total));
        var values = new double[Matrix.Padded(x.Length)];
        for (var i = 0; i < x.Length; i++)
        {
            var log = Deviation(sample[0], sample.Total, logX[i]) + Deviation(sample[1], sample.Total, logY[i]);
            values[i] = log > Sheet.LogTiny ? Math.Exp(log) : 0;
        }

        return new(values, sample.LogBestProbability());
    }
}
