using Swf.Core.Numerics;

namespace Swf.Core.Duals;

/// <summary>
/// The paper's alternating series q(m,k) = Σⱼ (−1)^(j−k) c(j,k) Φ(λⱼ), for the entries where it cancels little: those that
/// are far from forgotten only if the clock barely moved. What is left after a term is a contour integral between two poles,
/// of about that term's size, so the sum may stop at a negligible term even where the series diverges.
/// </summary>
internal sealed class SpectralSeries(Resolvent start, Func<double, double> logLaplace)
{
    private const double Cancellation = 3e4;
    private const int MostTerms = 400;

    /// <summary>c(j+1,k)/c(j,k), from an infinite start.</summary>
    public static double Ratio(double j, double k, double theta) =>
        ((2 * j) + 1 + theta) / (j + 1 - k) * (j == k ? 1 : (k + j - 1 + theta) / ((2 * j) - 1 + theta));

    /// <summary>q(m,k) to about 1e-11 relative, or NaN where the series cannot give that.</summary>
    public double Entry(int k)
    {
        var (m, theta) = (start.Top, start.Spectrum.Total);
        var first = logLaplace(start.Spectrum[k]);
        double sum = 1,
            noise = 1,
            coefficient = 1,
            laplace = 1;
        for (double j = k; j < m; j++)
        {
            coefficient *= -Ratio(j, k, theta) * (double.IsFinite(m) ? (m - j) / (m + j + theta) : 1);
            if (Math.Abs(coefficient) * laplace < 1e-17 * Math.Abs(sum))
                break;
            var exponent = logLaplace(start.Spectrum[j + 1]);
            laplace = Math.Exp(exponent - first);
            sum += coefficient * laplace;
            noise += laplace > 0 ? Math.Abs(coefficient) * laplace * (2 - exponent) : 0;

            // The entry is at most the first term.
            if (!(noise < Cancellation) || j > k + MostTerms)
                return double.NaN;
        }

        return noise < Cancellation * sum ? Vectors.Flush(sum * Math.Exp(first + LogLeading(k))) : double.NaN;
    }

    // c(k,k) = (k+|θ|)ₖ/k! · m₍ₖ₎/(m+|θ|)ₖ
    private double LogLeading(int k)
    {
        var (m, theta) = (start.Top, start.Spectrum.Total);
        return LogGamma.Multiset(k + theta, k) + (double.IsFinite(m) ? LogGamma.Rising(m - k + 1, k) - LogGamma.Rising(m + theta, k) : 0);
    }
}
