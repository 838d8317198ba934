using Swf.Core.Duals;
using Swf.Core.Numerics;

namespace Swf.Core.Processes;

/// <summary>Sums <see cref="DensityForm.DirichletMixture"/>, over ever more levels until the rest is negligible.</summary>
internal static class DirichletSeries
{
    public static Estimate Sum(Kernel kernel, Shares x, Shares u, int mostTerms)
    {
        var (moved, best) = (1 - (kernel.Atom / kernel.Mass), Estimate.Unknown);
        for (var count = 128; count <= mostTerms; count *= count < 2048 ? 4 : 2)
        {
            if (kernel.Row(double.PositiveInfinity, count - 1).Case is not DualRow row)
                break;
            var inner = InnerSums(kernel.Theta, x, u, count);
            double[] terms = [.. inner.Zip(row.Values, (a, q) => a * q)];
            var (sum, left) = (terms.Sum(), Math.Max(0, moved - row.Values.Sum()));

            // The inner sums rise like a power at most, and then fall for good.
            var beyond = Math.Min(
                inner[^1] <= inner[^2] && (inner[^1] > 0 || sum > 0) ? (left + 1e-10) * inner[^1] : double.PositiveInfinity,
                left < 1e-10 ? terms[(count / 2)..].Sum() : double.PositiveInfinity
            );
            best = new(sum, beyond + (DualRow.Relative * sum) + (row.AbsoluteError * inner.Sum()));
            if (beyond <= (TransitionDensity.Wanted * sum) + 1e-300)
                break;
        }

        return best;
    }

    // The sum over |l| = m is m! (|θ|)ₘ Dir(θ)(u) times a convolution of the sequences (xᵢuᵢ)ˡ/(l! (θᵢ)ₗ).
    private static double[] InnerSums(Mixtures.Theta theta, Shares x, Shares u, int count)
    {
        var (levels, logPrior) = (Enumerable.Range(0, count), u.LogStationaryDensity(theta));
        var logs = LogConvolution.Of(
            from i in Enumerable.Range(0, theta.Types)
            let log = Math.Log(x[i]) + Math.Log(u[i])
            where double.IsFinite(log)
            select levels.Select(l => (l * log) - LogGamma.Of(l + 1) - LogGamma.Rising(theta[i], l)).ToArray(),
            count
        );
        double Sum(int m) => Math.Exp(logPrior + logs[m] + LogGamma.Of(m + 1) + LogGamma.Rising(theta.Total, m));
        return [.. levels.Select(m => m < logs.Length ? Sum(m) : 0)];
    }
}
