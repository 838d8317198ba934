using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace Swf.Core.Numerics;

/// <summary>The stream of one <see cref="Seed"/>: xoshiro256++ (Blackman and Vigna 2021). It lives within one kernel.</summary>
internal sealed class Rng
{
    // Marsaglia and Tsang's ziggurat, with 256 layers of equal area.
    private const double Base = 3.6541528853610088;

    private static readonly double[] Edges = Layers();

    private ulong a, b, c, d;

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

    public double Exponential() => -Math.Log(Uniform());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Normal()
    {
        var bits = Bits();
        var layer = (int)(bits & 255);
        var x = (((long)bits >> 11) + 0.5) * (1.0 / (1L << 52)) * Edges[layer];
        return Math.Abs(x) < Edges[layer + 1] ? x : Overhang(layer, x);
    }

    private static double Height(double x) => Math.Exp(-x * x / 2);

    private static double[] Layers()
    {
        var (edges, area) = (new double[257], (Base * Height(Base)) + (Math.Sqrt(Math.PI / 2) * SpecialFunctions.Erfc(Base / Math.Sqrt(2))));
        (edges[0], edges[1]) = (area / Height(Base), Base);
        for (var i = 1; i < 255; i++)
            edges[i + 1] = Math.Sqrt(-2 * Math.Log(Height(edges[i]) + (area / edges[i])));
        return edges;
    }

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
