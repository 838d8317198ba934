using System.Numerics;
using Swf.Core.Numerics;
using static Swf.Core.Numerics.Elementary;

namespace Swf.Core.Duals;

/// <summary>
/// The plain dual's resolvent from level <paramref name="Top"/>, which may be infinite: ρₓ(k) = Π_{j>k} [λⱼ/(λⱼ+x)] / (λₖ+x).
/// </summary>
internal sealed record Resolvent(Spectrum Spectrum, double Top)
{
    private const int ShortProduct = 80,
        LongestProduct = 1_000_000;

    // A difference of terms of this size still has 12 digits.
    private const double LargestTerm = 6e3;

    /// <summary>log ρₓ(k), on any branch, and the size of the terms summed: the rounding error is about that many ulps of 1.</summary>
    public Complex Log(int k, Complex x, out double size)
    {
        var half = (Spectrum.Total - 1) / 2;
        var (shift, last) = (Complex.Zero, Top);
        if (Top - k > ShortProduct)
        {
            var root = Complex.Sqrt((half * half) - (2 * x));
            shift = half > 0 ? 2 * x / (half + root) : half - root;

            // Factors are multiplied out until Stirling's series holds for the rest.
            var clear = Math.Abs(shift.Imaginary) >= LogGamma.StirlingFrom ? 0 : Math.Max(0, -shift.Real);
            last = Math.Max(k, Math.Ceiling(LogGamma.StirlingFrom + clear));
            if (last - k > LongestProduct)
                return size = double.NaN;
            if (Top - last <= ShortProduct || (Math.Min(Size(shift), Size(x) / Top) > LargestTerm && Top - k < 20 * LargestTerm))
                last = Top;
        }

        var result = -LogProduct(k, last, x);
        size = Size(result) + Math.Sqrt(last - k);
        if (last == Top)
            return result;
        var (from, to) = (Tail(last, shift), double.IsFinite(Top) ? Tail(Top, shift) : 0);
        size += 3 * Size(from);
        return result + from - to;
    }

    // log[(λₖ+x) Π_{k<j≤last} (λⱼ+x)/λⱼ]
    private Complex LogProduct(int k, double last, Complex x)
    {
        var spectrum = Spectrum;
        double real = spectrum[k] + x.Real,
            imaginary = x.Imaginary,
            log = 0;
        for (double j = k + 1; j <= last; j++)
        {
            if (Math.Abs(real) + Math.Abs(imaginary) is var length && length is > 1e80 or < 1e-80)
                (real, imaginary, log) = (real / length, imaginary / length, log + Math.Log(length));
            var rate = spectrum[j];
            double inverse = 1 / rate,
                a = (rate + x.Real) * inverse,
                b = x.Imaginary * inverse;
            (real, imaginary) = ((real * a) - (imaginary * b), (real * b) + (imaginary * a));
        }

        return Elementary.Log(new(real, imaginary)) + log;
    }

    // log Π_{j>n} λⱼ/(λⱼ+x) = log[Γ(a+d) Γ(b−d) / (Γ(a) Γ(b))], with a = n+1, b = n+|θ| and 2(λⱼ+x) = (j+d)(j+|θ|−1−d).
    private Complex Tail(double n, Complex d)
    {
        var (a, b) = (n + 1, n + Spectrum.Total);
        return LogGamma.Curvature(a, d) + LogGamma.Curvature(b, -d) - (d * Log1P((Spectrum.Total - 1) / a));
    }
}
