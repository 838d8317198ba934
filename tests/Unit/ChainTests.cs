using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra.Double;
using MathNet.Numerics.Statistics;
using Swf.Core.Inference.Fitting;
using Swf.Core.Numerics;
using static Swf.Tests.Check;

namespace Swf.Tests.Unit;

/// <summary>
/// Metropolis' proposals, as the likelihood sees them, and the diagnostics against Vehtari and others' formulas as written.
/// </summary>
public class ChainTests
{
    private static readonly Parameter Flat = Parameter.Positive("x", 1e-300, 1e300, 1, 1e6);

    [Fact]
    public void Without_a_warm_up_steps_have_the_optimal_size_and_starts_are_twice_as_wide_as_the_guess()
    {
        var guess = DenseMatrix.OfDiagonalArray([0.04, 0.01]);
        var chain = Metropolis.Run([Flat, Flat], (_, _) => 0, [3, -3], guess, 0, 20_000, new(1));
        Close(2.38 / Math.Sqrt(2) * 0.2, chain.Draws.Zip(chain.Draws[1..], (a, b) => b[0] - a[0]).RootMeanSquare(), 0.02);
        Close(1, chain.Acceptance, 1e-3);

        var starts = Enumerable.Range(0, 2000).Select(seed => Proposals((_, _) => 0, guess, 0, 1, seed).Tried[0][1]);
        Close(0.2, starts.RootMeanSquare(), 0.06);
    }

    [Fact]
    public void The_warm_up_learns_the_shape_and_size_which_then_stay_fixed()
    {
        static double Log(double[] x, int _) => -(Math.Pow(x[0] + x[1], 2) / 2) - (Math.Pow(x[0] - x[1], 2) / 0.02);
        var runs = Enumerable.Range(0, 20).Select(seed => Proposals(Log, DenseMatrix.CreateIdentity(2) * 0.05, 2000, 2000, seed)).ToList();
        Close(0.25, runs.Average(run => run.Chain.Acceptance), 0.1);
        double[] Steps((Chain Chain, List<double[]> Tried) run, int sign) =>
            [.. run.Tried[^1999..].Zip(run.Chain.Draws, (to, from) => to[0] - from[0] + (sign * (to[1] - from[1])))];
        Close(10, runs.Average(run => Steps(run, 1).RootMeanSquare() / Steps(run, -1).RootMeanSquare()), 0.15);
        Costs(
            0.045,
            runs.Select(run => Math.Log(Steps(run, 1)[..999].RootMeanSquare() / Steps(run, 1)[999..].RootMeanSquare())).RootMeanSquare()
        );
        Costs(0.045, runs.Select(run => run.Chain.Acceptance).StandardDeviation());
        Close(1, runs.SelectMany(run => run.Chain.Draws).Select(x => x[0] + x[1]).RootMeanSquare(), 0.04);
    }

    [Fact]
    public void A_chain_that_never_moves_keeps_a_least_step_and_counts_what_was_refused_after_the_warm_up()
    {
        // The fourth start is the one point that can be computed. Only the draws 12 to 50 of the warm-up are ever blended in.
        var (chain, tried) = Proposals((_, call) => call == 3 ? 0 : double.NegativeInfinity, DenseMatrix.CreateIdentity(2), 100, 20_000, 1);
        Assert.Equal((0, 20_000, 4 + 100 + 20_000), (chain.Acceptance, chain.Refused, tried.Count));
        Assert.All(chain.Draws, x => Assert.Equal(tried[3], x));
        Close(0.8 / Math.Sqrt(2) * Math.Sqrt(10 / (38 + 10.0)), tried[^20_000..].Select(x => x[0] - tried[3][0]).RootMeanSquare(), 0.02);
        Assert.Equal(50 + 10, Proposals((_, _) => double.NegativeInfinity, DenseMatrix.CreateIdentity(2), 0, 10, 1).Tried.Count);
    }

    [Fact]
    public void The_likelihood_is_never_asked_outside_the_range()
    {
        var unit = Parameter.Positive("x", 1, Math.E, 1, 1e6);
        double Log(double[] x, long _) => x[0] is >= 0 and <= 1 ? 0 : throw new InvalidOperationException();
        var chain = Metropolis.Run([unit], Log, [0.5], DenseMatrix.CreateIdentity(1), 500, 20_000, new(1));
        Close(Math.Sqrt(1 / 12.0), chain.Draws.Select(x => x[0]).StandardDeviation(), 0.03);
        Assert.Equal(0, chain.Refused);
    }

    [Theory]
    [InlineData(0.7, 1, 41)]
    [InlineData(0.99, 1, 12)]
    [InlineData(0.2, 5, 30)]
    [InlineData(-0.6, 1, 40)]
    public void R_hat_and_the_effective_size_follow_their_definitions(double rho, double widening, int length)
    {
        var rng = new Rng(new(3));
        double[] Walk(double scale, double x = 0) =>
            [.. Enumerable.Range(0, length).Select(_ => 4 + (scale * (x = (rho * x) + rng.Normal())))];
        double[][] chains = [Walk(1), Walk(1), Walk(widening)];
        var (n, median) = (length / 2, chains.SelectMany(chain => chain).Median());
        double[][] Scores(Func<double, double> f)
        {
            double[] all = [.. chains.SelectMany(chain => chain.Skip(length % 2)).Select(f)];
            double Rank(double x) => all.Count(y => y < x) + ((all.Count(y => y == x) + 1) / 2.0);
            return [.. all.Select(x => Normal.InvCDF(0, 1, (Rank(x) - (3 / 8.0)) / (all.Length + (1 / 4.0)))).Chunk(n)];
        }

        double Within(double[][] z) => z.Average(half => half.Variance());
        double Pooled(double[][] z) => ((n - 1.0) / n * Within(z)) + z.Select(half => half.Average()).Variance();
        var (bulk, folded) = (Scores(x => x), Scores(x => Math.Abs(x - median)));
        Close(Math.Sqrt(Math.Max(Pooled(bulk) / Within(bulk), Pooled(folded) / Within(folded))), Mixing.RHat(chains), 1e-12);

        double Covariance(int lag) => bulk.Average(z => z.Zip(z[lag..], (a, b) => (a - z.Average()) * (b - z.Average())).Sum() / (n - 1));
        double[] pairs =
        [
            .. Enumerable
                .Range(0, n / 2)
                .Select(t => 2 - (((2 * Within(bulk)) - Covariance(2 * t) - Covariance((2 * t) + 1)) / Pooled(bulk))),
        ];
        var time = -1 + (2 * pairs.Select((_, t) => pairs[..(t + 1)].Min()).TakeWhile(pair => pair > 0).Sum());
        Close(6 * n / Math.Max(1, time), Mixing.EffectiveSize(chains), 1e-12);
    }

    [Fact]
    public void Chains_that_never_moved_have_no_finite_R_hat_and_count_as_one_draw()
    {
        double[][] stuck = [new double[10], new double[10]];
        Assert.Equal((double.PositiveInfinity, 1), (Mixing.RHat(stuck), Mixing.EffectiveSize(stuck)));
    }

    private static (Chain Chain, List<double[]> Tried) Proposals(
        Func<double[], int, double> log,
        MathNet.Numerics.LinearAlgebra.Matrix<double> guess,
        int warmUp,
        int draws,
        int seed
    )
    {
        var tried = new List<double[]>();
        double Recorded(double[] x, long _)
        {
            tried.Add(x);
            return log(x, tried.Count - 1);
        }

        return (Metropolis.Run([Flat, Flat], Recorded, [0, 0], guess, warmUp, draws, new(seed)), tried);
    }
}
