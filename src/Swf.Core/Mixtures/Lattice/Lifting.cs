using Swf.Core.Numerics;

namespace Swf.Core.Mixtures;

/// <summary>Dir(θ+m) = Σᵢ (θᵢ+mᵢ)/(|θ|+|m|) · Dir(θ+m+eᵢ), which raises a mixture's level and keeps its density.</summary>
internal static class Lifting
{
    /// <summary>The same law in one layer.</summary>
    public static Mixture OnOneLevel(this Mixture mixture) =>
        mixture is { Layers.Length: > 1, Theta: var theta, Level: var level }
            ? new(theta, [(Layer)ToLayer(theta, [.. mixture.Layers], new([.. Enumerable.Repeat(level, theta.Types)], level), level)])
            : mixture;

    /// <summary>The <see cref="Sum"/> in its least box.</summary>
    public static Option<Layer> ToLayer(Theta theta, List<Layer> layers, Box box, int level) =>
        new Layer(new(new int[theta.Types]), box, level, Sum(theta, layers, box, level)).Trimmed();

    /// <summary>
    /// The sum of layers, given by rising level, as weights on one level of a box. It is exact within the box however small
    /// that is, since a point draws only on the points below it.
    /// </summary>
    public static double[] Sum(Theta theta, List<Layer> layers, Box box, int level)
    {
        if (theta.Types == 2)
        {
            var weights = new double[box.Size(0, level)];
            var lifted = WideLanes.AreFast
                ? PairSweep<WideLanes>.Lift(theta, layers, box.Caps, level)
                : PairSweep<TwinLanes>.Lift(theta, layers, box.Caps, level);
            lifted.IfSome(layer => layer.AddTo(box, weights));
            return weights;
        }

        var widest = box.Widest(layers[0].Level, level);
        var (sum, next) = (new double[widest], new double[widest]);
        for (int k = layers[0].Level, i = 0; ; k++)
        {
            while (i < layers.Count && layers[i].Level == k)
                layers[i++].AddTo(box, sum);
            if (k == level)
                return sum.AsSpan(0, box.Size(0, k)).ToArray();
            next.AsSpan(0, box.Size(0, k + 1)).Clear();
            Stencil.AddUp(box, theta, k, sum, next);
            (sum, next) = (next, sum);
        }
    }
}
