using Swf.Core.Numerics;

namespace Swf.Core.Mixtures;

/// <summary>
/// The marginals of a <see cref="Product"/> of two layers, each at about the cost of a prediction, where the product costs a pair of
/// components at a time. Slices with a and b of one type give its share the component a + b, with their <see cref="Overlaps{T}"/> in the
/// other types times the weight that two types would give.
/// </summary>
internal sealed class ProductMarginals
{
    // What underflows is under 1e-280, and is raised by at most 1/P(m) of each layer.
    private const double LogLost = -645,
        LogTolerated = -40,
        LogMostRaised = 400;

    private readonly Theta theta;
    private readonly Layer left,
        right;
    private readonly GradedLattice lattice;

    private readonly double[] first;
    private readonly double evidence;

    private ProductMarginals(Theta theta, Layer left, Layer right)
    {
        (this.theta, this.left, this.right) = (theta, left, right);
        lattice = new(theta.Types - 2, Math.Max(left.Level, right.Level));
        evidence = Vectors.Sum(first = Weights(0));
    }

    /// <summary>The logarithm of the product's normaliser.</summary>
    public double LogEvidence => Math.Log(evidence);

    /// <summary>
    /// The cost of all K marginals, in the units of <see cref="Product.Work(Mixture, Mixture)"/>; infinite if they are out of reach.
    /// </summary>
    public static double Work(Theta theta, double leftDepth, double leftLevel, double rightLevel)
    {
        var types = theta.Types;
        var held = (16 * Box.Simplex(types, Math.Max(leftDepth, rightLevel))) + (32 * Box.Simplex(types - 1, leftLevel));
        return types < 3 || held > Limits.Weights || LogRaised(theta, (int)leftLevel, (int)rightLevel) > LogMostRaised
            ? double.PositiveInfinity
            : types * types * (leftDepth + 32) * (Box.Simplex(types, leftLevel) + (2 * Box.Simplex(types, rightLevel))) / 12;
    }

    /// <summary>For three or more types, and a right layer without a floor. None if underflow might matter.</summary>
    public static Option<ProductMarginals> Of(Theta theta, Layer left, Layer right) =>
        LogRaised(theta, left.Level, right.Level) is var raised and <= LogMostRaised
        && new ProductMarginals(theta, left, right) is var product
        && double.IsFinite(product.evidence)
        && LogLost + raised - product.LogEvidence < LogTolerated
            ? product
            : None;

    /// <summary>One type's law. Every type finds the product's normaliser afresh; none if it differs from the first's.</summary>
    public Option<Marginal> Marginal(int type) => Normalised(type, type == 0 ? [.. first] : Weights(type));

    /// <summary>The same, with vectors of a given width.</summary>
    public Option<Marginal> Marginal<T>(int type)
        where T : struct, ILanes<T> => Normalised(type, Weights<T>(type));

    private static double LogRaised(Theta theta, int left, int right) => theta.LogHighestDensity(left) + theta.LogHighestDensity(right);

    private Option<Marginal> Normalised(int type, double[] weights) =>
        Math.Abs((Vectors.Sum(weights) / evidence) - 1) < 1e-10
            ? new Marginal([BetaRun.Of(theta, type, left.Floor[type], left.Level + right.Level, Vectors.Normalised(weights))])
            : None;

    private double[] Weights(int type) => WideLanes.AreFast ? Weights<WideLanes>(type) : Weights<TwinLanes>(type);

    private double[] Weights<T>(int type)
        where T : struct, ILanes<T>
    {
        double[] others = [.. theta.Values[..type], .. theta.Values[(type + 1)..]];
        using Slices lefts = new(left, type, lattice),
            rights = new(right, type, lattice);
        var places = Places(type);
        DivideByPrior(rights, others);

        var (floor, own, rest) = (left.Floor[type], theta[type], theta.Others(type));
        var (ofLeft, ofRight, ofBoth) = (
            PairMoments.Logs(own, rest, left.Level, floor, lefts.Count, T.Count),
            PairMoments.Logs(own, rest, right.Level, 0, rights.Count),
            PairMoments.Logs(own, rest, left.Level + right.Level, floor, lefts.Count + rights.Count - 1, T.Count)
        );

        var weights = new double[ofBoth.Length];
        using var overlaps = new Overlaps<T>(lattice, others, left.Level - floor, right.Level);
        for (var b = 0; b < lefts.Count; b += T.Count)
        {
            overlaps.Sample(lefts, b, left.Level - floor - b, places);
            for (var a = 0; a < rights.Count; a++)
            {
                var log = T.Load(ref ofBoth[a + b], 0) + (T.Of(-1) * (T.Load(ref ofLeft[b], 0) + T.Of(ofRight[a])));
                overlaps.Down(right.Level - a, rights[a]).Times(log.Exp(), T.Load(ref weights[a + b], 0)).Store(ref weights[a + b], 0);
            }
        }

        return weights;
    }

    // Where the points of the left layer's slices lie once its floor is added.
    private int[] Places(int type)
    {
        var (places, point) = (new int[lattice.Size(left.Depth)], new int[lattice.Free]);
        for (var p = 0; p < places.Length; p++)
        {
            for (var j = 0; j < point.Length; j++)
                point[j] = lattice.Counts[(p * point.Length) + j] + left.Floor[j < type ? j : j + 1];
            places[p] = lattice.IndexOf(point);
        }

        return places;
    }

    // P(m) = Πᵢ C(θᵢ+mᵢ−1, mᵢ) / C(|θ|+|m|−1, |m|), with each binomial over cᵐ, which cancels and keeps them in range.
    private void DivideByPrior(Slices slices, double[] others)
    {
        var total = Vectors.Sum(others);
        var scale = Math.Exp(LogGamma.Multiset(total, right.Level) / Math.Max(right.Level, 1));
        var inverses = Array.ConvertAll([.. others, total], value => InverseBinomials(value, scale, right.Level));
        var (listed, last) = (new double[lattice.Size(right.Level)], inverses[lattice.Free]);
        for (var p = 0; p < listed.Length; p++)
        {
            listed[p] = 1;
            for (var j = 0; j < lattice.Free; j++)
                listed[p] *= inverses[j][lattice.Counts[(p * lattice.Free) + j]];
        }

        for (var a = 0; a < slices.Count; a++)
        {
            var (level, whole) = (right.Level - a, 1 / inverses[^1][right.Level - a]);
            var slice = slices[a];
            for (var p = 0; p < slice.Length; p++)
                slice[p] *= whole * listed[p] * last[level - lattice.Sums[p]];
        }
    }

    private static double[] InverseBinomials(double theta, double scale, int top)
    {
        var table = new double[top + 1];
        table[0] = 1;
        for (var m = 1; m <= top; m++)
            table[m] = table[m - 1] * (scale * m / (theta + (m - 1)));
        return table;
    }
}
