using MathNet.Numerics.Statistics;
using Swf.Core.Mixtures;
using Swf.Core.Numerics;
using Swf.Core.Processes;

namespace Swf.Core.Inference.Particles;

/// <summary>
/// A posterior from particles: Σ wᵢ Dir(θ + nᵢ). Groups of particles that are nearly independent give the error of a mean.
/// </summary>
internal sealed class ParticleBelief(
    double time,
    ParticleModel model,
    int[] points,
    double[] weights,
    ushort[] groups,
    double effectiveSize,
    Seed seed
) : Belief(time, model.Theta)
{
    // A quantile from so many draws errs by about 0.03 standard deviations at 2.5%.
    private const int QuantileDraws = 10_000;

    private readonly int types = model.Theta.Types;

    // Each is made when first needed; threads that race make the same one.
    private double[][]? summaries,
        draws;

    public override double EffectiveSize => effectiveSize;

    public override Either<SwfError, IEnumerable<Component>> Components => Prelude.Right(Terms);

    private protected override IEnumerable<object> Contents => Terms;

    private IEnumerable<Component> Terms =>
        Enumerable
            .Range(0, weights.Length)
            .Where(i => weights[i] > 0)
            .GroupBy(i => new Counts(Point(i).ToArray()), (point, members) => new Component(point, members.Sum(i => weights[i])));

    public override double Mean(int type) => (summaries ??= Summarise())[type][0];

    public override double MeanError(int type) => (summaries ??= Summarise())[type][2];

    public override double Covariance(int first, int second) =>
        first == second
            ? (summaries ??= Summarise())[first][1]
            : Moments.Covariance(Theta, Terms, (first, Mean(first)), (second, Mean(second)));

    public override Marginal Marginal(int type) =>
        new([
            .. Terms.Select(c => new BetaRun(
                Theta[type] + c.Counts[type],
                Theta.Others(type) + (c.Counts.Total - c.Counts[type]),
                [c.Weight]
            )),
        ]);

    /// <summary>From draws, since solving for it would cost an incomplete beta function a particle at every step.</summary>
    public override double Quantile(int type, double p, bool above) =>
        p is <= 0 or >= 1
            ? (p >= 1 == above ? 0 : 1)
            : ArrayStatistics.QuantileInplace((double[])(draws ??= Draw())[type].Clone(), above ? 1 - p : p);

    public override Either<SwfError, double> LogProbability(Counts sample) =>
        (Theta.CheckTypes(sample) | Limits.CheckLevel(sample.Total, Counts.MaxTotal / 4)).Then(() =>
            model.Proposal.LogOrderings(sample)
            + Resampling
                .Normalise([.. weights.Select((weight, i) => Math.Log(weight) + model.Proposal.LogMoment(Point(i), sample.Values))])
                .LogSum
        );

    private ReadOnlySpan<int> Point(int particle) => points.AsSpan(particle * types, types);

    // For each type: the mean, the variance and the mean's standard error.
    private double[][] Summarise()
    {
        double[] sums = new double[AncestorGroups.Count * types],
            masses = new double[AncestorGroups.Count],
            squares = new double[types];
        var theta = Theta.Values;
        for (var i = 0; i < weights.Length; i++)
        {
            var point = Point(i);
            var total = Theta.Total;
            foreach (var count in point)
                total += count;
            var group = sums.AsSpan(groups[i] * types, types);
            double first = weights[i] / total,
                second = first / (total + 1);
            masses[groups[i]] += weights[i];
            for (var k = 0; k < point.Length; k++)
            {
                var shape = theta[k] + point[k];
                (group[k], squares[k]) = (group[k] + (first * shape), squares[k] + (second * shape * (shape + 1)));
            }
        }

        var result = new double[types][];
        for (var k = 0; k < types; k++)
        {
            var mean = 0.0;
            for (var g = 0; g < masses.Length; g++)
                mean += sums[(g * types) + k];
            var variance = Math.Max(0, squares[k] - (mean * mean));
            result[k] = [Math.Min(mean, 1), variance, AncestorGroups.MeanError(masses, g => sums[(g * types) + k], mean, variance)];
        }

        return result;
    }

    private double[][] Draw()
    {
        var (rng, columns, shares) = (new Rng(seed), new double[types][], new double[types]);
        var chosen = Resampling.Systematic(weights, QuantileDraws, rng);
        for (var k = 0; k < types; k++)
            columns[k] = new double[QuantileDraws];
        for (var i = 0; i < QuantileDraws; i++)
        {
            Moves.Posterior(rng, Theta, Point(chosen[i]), shares);
            for (var k = 0; k < types; k++)
                columns[k][i] = shares[k];
        }

        return columns;
    }
}
