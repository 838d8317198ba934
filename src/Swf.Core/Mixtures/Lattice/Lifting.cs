using Swf.Core.Numerics;

namespace Swf.Core.Mixtures;

/// <summary>Dir(θ+m) = Σᵢ (θᵢ+mᵢ)/(|θ|+|m|) · Dir(θ+m+eᵢ), which raises a mixture's level and keeps its density.</summary>
internal static class Lifting
{
    /// <summary>The same law in one layer.</summary>
    public static Mixture OnOneLevel(this Mixture mixture)
    {
        if (mixture.Layers.Length == 1)
            return mixture;
        var (theta, level) = (mixture.Theta, mixture.Level);
        var box = new Box([.. Enumerable.Repeat(level, theta.Types)], level);
        return new(theta, [new Layer(new(new int[theta.Types]), box, level, Sum(theta, [.. mixture.Layers], box, level)).Trimmed()!]);
    }

    /// <summary>
    /// The sum of layers, given by rising level, as weights on one level of a box. It is exact within the box however small
    /// that is, since a point draws only on the points below it.
    /// </summary>
    public static double[] Sum(Theta theta, List<Layer> layers, Box box, int level)
    {
        if (theta.Types == 2)
        {
            var weights = new double[box.Size(0, level)];
            (
                WideLanes.AreFast
                    ? PairSweep<WideLanes>.Lift(theta, layers, box.Caps, level)
                    : PairSweep<TwinLanes>.Lift(theta, layers, box.Caps, level)
            )?.AddTo(box, weights);
            return weights;
        }

        var widest = 0;
        for (var k = layers[0].Level; k <= level; k++)
            widest = Math.Max(widest, box.Size(0, k));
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
