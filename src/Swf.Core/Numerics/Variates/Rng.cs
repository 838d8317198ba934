using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace Swf.Core.Numerics;

/// <summary>The stream of one <see cref="Seed"/>: xoshiro256++ (Blackman and Vigna 2021). It lives within one kernel.</summary>
internal sealed class Rng
{
    // Marsaglia and Tsang's ziggurats, with 256 layers of equal area.
    private const double Base = 3.6541528853610088,
        ExponentialBase = 7.69711747013105;

    private static readonly double[] Edges = Layers(Base, Math.Sqrt(Math.PI / 2) * SpecialFunctions.Erfc(Base / Math.Sqrt(2)), Height, y =>
        Math.Sqrt(-2 * Math.Log(y))
    );
    private static readonly double[] Steps = Layers(ExponentialBase, Math.Exp(-ExponentialBase), x => Math.Exp(-x), y => -Math.Log(y));

    private ulong a,
        b,
        c,
        d;

    public Rng(Seed seed) => (a, b, c, d) = (seed.High, seed.Low, Seed.Mix(seed.High ^ 0xD1B54A32D192ED03), Seed.Mix(~seed.Low) | 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Bits()
    {
        var (result, shifted) = (ulong.RotateLeft(a + d, 23) + a, b << 17);
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = ulong.RotateLeft(d, 45);
        return result;
    }

    /// <summary>Uniform on (0, 1), never at either end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform() => ((long)(Bits() >> 12) + 0.5) * (1.0 / (1L << 52));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Exponential()
    {
        var bits = Bits();
        var layer = (int)(bits & 255);
        var x = ((long)(bits >> 12) + 0.5) * (1.0 / (1L << 52)) * Steps[layer];
        return x < Steps[layer + 1] ? x : ExponentialOverhang(layer, x);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Normal()
    {
        var bits = Bits();
        var layer = (int)(bits & 255);
        var x = (((long)bits >> 11) + 0.5) * (1.0 / (1L << 52)) * Edges[layer];
        return Math.Abs(x) < Edges[layer + 1] ? x : Overhang(layer, x);
    }

    private static double Height(double x) => Math.Exp(-x * x / 2);

    private static double[] Layers(double start, double tail, Func<double, double> height, Func<double, double> inverse)
    {
        var (edges, area) = (new double[257], (start * height(start)) + tail);
        (edges[0], edges[1]) = (area / height(start), start);
        for (var i = 1; i < 255; i++)
            edges[i + 1] = inverse(height(edges[i]) + (area / edges[i]));
        return edges;
    }

    private double ExponentialOverhang(int layer, double x) =>
        layer == 0 ? ExponentialBase + Exponential()
        : Math.Exp(-Steps[layer]) + (Uniform() * (Math.Exp(-Steps[layer + 1]) - Math.Exp(-Steps[layer]))) < Math.Exp(-x) ? x
        : Exponential();

    private double Overhang(int layer, double x) =>
        layer == 0 ? Math.CopySign(Tail(), x)
        : Height(Edges[layer]) + (Uniform() * (Height(Edges[layer + 1]) - Height(Edges[layer]))) < Height(x) ? x
        : Normal();

    private double Tail()
    {
        while (true)
        {
            var excess = Exponential() / Base;
            if (2 * Exponential() > excess * excess)
                return Base + excess;
        }
    }
}
