using System.Numerics;
using Swf.Core.Numerics;
using static Swf.Core.Numerics.Elementary;

namespace Swf.Core.Duals;

/// <summary>The plain dual's resolvent from level <paramref name="Top"/>, which may be infinite: ρₓ(k) = Π_{j>k} [λⱼ/(λⱼ+x)] / (λₖ+x).</summary>
internal sealed record Resolvent(Spectrum Spectrum, double Top)
{
    private const int ShortProduct = 48;

    // A difference of terms of this size still has 11 digits.
    private const double LargestTerm = 2e4;

    /// <summary>log ρₓ(k), on any branch, and the size of the terms summed: the rounding error is about that many ulps of 1.</summary>
    public Complex Log(int k, Complex x, out double size)
    {
        var (spectrum, half) = (Spectrum, (Spectrum.Total - 1) / 2);
        var root = Complex.Sqrt((half * half) - (2 * x));
        var shift = half > 0 ? 2 * x / (half + root) : half - root;

        // Factors are multiplied out until Stirling's series holds for the rest.
        var clear = Math.Abs(shift.Imaginary) >= LogGamma.StirlingFrom ? 0 : Math.Max(0, -shift.Real);
        var last = Math.Max(k, Math.Ceiling(LogGamma.StirlingFrom + clear));
        if (Top - last <= ShortProduct || (Size(shift) > LargestTerm && Top - k < 4 * LargestTerm))
            last = Top;

        var (product, log) = (spectrum[k] + x, 0.0);
        for (double j = k + 1; j <= last; j++)
        {
            product *= (spectrum[j] + x) / spectrum[j];
            if (Size(product) is var length && length is > 1e80 or < 1e-80)
                (product, log) = (product / length, log + Math.Log(length));
        }

        var result = -Complex.Log(product) - log;
        size = Size(result) + Math.Sqrt(last - k);
        if (last == Top)
            return result;
        var (from, to) = (Tail(last, shift), double.IsFinite(Top) ? Tail(Top, shift) : 0);
        size += Size(from) + Size(shift);
        return result + from - to;
    }

    // log Π_{j>n} λⱼ/(λⱼ+x) = log[Γ(a+d) Γ(b−d) / (Γ(a) Γ(b))], with a = n+1, b = n+|θ| and 2(λⱼ+x) = (j+d)(j+|θ|−1−d).
    private Complex Tail(double n, Complex d)
    {
        var (a, b) = (n + 1, n + Spectrum.Total);
        return ((a + d - 0.5) * Log1P(d / a)) + ((b - d - 0.5) * Log1P(-d / b)) - (d * Log1P((Spectrum.Total - 1) / a))
            + (LogGamma.Stirling(a + d) + LogGamma.Stirling(b - d) - LogGamma.Stirling(a) - LogGamma.Stirling(b));
    }
}
