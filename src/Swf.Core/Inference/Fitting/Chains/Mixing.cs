using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Swf.Core.Inference.Fitting;

/// <summary>Rank-normalised split R-hat and bulk effective size (Vehtari, Gelman, Simpson, Carpenter and Bürkner 2021).</summary>
internal static class Mixing
{
    /// <summary>The larger of R-hat for the draws and for their distances from the median; infinite if no chain moved.</summary>
    public static double RHat(double[][] chains)
    {
        static double Of(double[][] halves) =>
            Variances(halves) is var (within, total) && within > 0 ? Math.Sqrt(total / within) : double.PositiveInfinity;
        var median = chains.SelectMany(chain => chain).Median();
        return Math.Max(Of(Scores(chains)), Of(Scores([.. chains.Select(chain => Array.ConvertAll(chain, x => Math.Abs(x - median)))])));
    }

    /// <summary>The draws over their autocorrelation time, summed by Geyer's initial monotone sequence.</summary>
    public static double EffectiveSize(double[][] chains)
    {
        var halves = Scores(chains);
        var (n, means, (within, total)) = (halves[0].Length, Array.ConvertAll(halves, half => half.Mean()), Variances(halves));
        double Correlation(int lag)
        {
            var sum = 0.0;
            for (var c = 0; c < halves.Length; c++)
            {
                for (var i = lag; i < n; i++)
                    sum += (halves[c][i] - means[c]) * (halves[c][i - lag] - means[c]);
            }

            return 1 - ((within - (sum / ((n - 1.0) * halves.Length))) / total);
        }

        double time = -1,
            pair = double.PositiveInfinity;
        for (var lag = 0; lag + 1 < n && (pair = Math.Min(pair, Correlation(lag) + Correlation(lag + 1))) > 0; lag += 2)
            time += 2 * pair;
        return within > 0 ? (double)n * halves.Length / Math.Max(1, time) : 1;
    }

    private static (double Within, double Total) Variances(double[][] halves)
    {
        var within = halves.Average(half => half.Variance());
        return (within, (within * (1 - (1.0 / halves[0].Length))) + halves.Select(half => half.Mean()).Variance());
    }

    /// <summary>The two halves of each chain, with each draw replaced by the normal score of its rank among all.</summary>
    private static double[][] Scores(double[][] chains)
    {
        var half = chains[0].Length / 2;
        var ranks = chains.SelectMany(chain => chain[^(2 * half)..]).Ranks(RankDefinition.Average);
        return [.. ranks.Select(rank => Normal.InvCDF(0, 1, (rank - 0.375) / (ranks.Length + 0.25))).Chunk(half)];
    }
}
