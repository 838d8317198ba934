using Swf.Core.Mixtures;
using static System.FormattableString;
using static Swf.SavedFilter;

namespace Swf;

/// <summary>A mixture as its layers. The kernels trust a layer's shape without bounds checks, so all of it is checked here.</summary>
internal static class SavedLaw
{
    // A box's index takes a number for each type and level, however few its weights.
    private const double LargestIndex = 5e7;

    public static SavedLayer[] Of(Mixture law)
    {
        var layers = Array.ConvertAll(law.Layers, layer => new SavedLayer(
            layer.Floor.Values.ToArray(),
            layer.Box.Caps,
            layer.Depth,
            layer.Weights
        ));
        CheckSize(law.Theta, layers);
        return layers;
    }

    public static Mixture Restore(Theta theta, SavedLayer[] saved, string name)
    {
        CheckSize(theta, saved);
        var (layers, mass) = (new Layer[saved.Length], 0.0);
        for (var i = 0; i < layers.Length; mass += layers[i++].Mass)
        {
            layers[i] = Restore(theta, saved[i], Invariant($"{name}[{i}]"));
            if (i > 0 && layers[i].Level < layers[i - 1].Level)
                throw Damaged($"the layers of {name} are not in order of level");
        }

        return Math.Abs(mass - 1) <= 1e-8 ? new(theta, layers) : throw Damaged(Invariant($"the weights of {name} sum to {mass}, not 1"));
    }

    private static void CheckSize(Theta theta, SavedLayer[] layers)
    {
        if (
            layers.Any(layer => layer.Depth > Limits.PredictedLevel)
            || layers.Sum(layer => (theta.Types - 2.0) * Math.Max(0, layer.Depth)) > LargestIndex
        )
        {
            throw new SwfLimitException(
                Invariant($"saved layers can be {Limits.PredictedLevel} deep, and (K - 2) times their total depth at most {LargestIndex}")
            );
        }
    }

    private static Layer Restore(Theta theta, SavedLayer saved, string name)
    {
        var (floor, caps, depth, weights) = saved;
        bool AreCounts(int[] counts) => counts.Length == theta.Types && counts.Min() >= 0 && counts.Sum(n => (long)n) <= Counts.MaxTotal;
        if (!AreCounts(floor) || !AreCounts(caps) || depth < 0 || depth > caps.Sum() || floor.Sum() + depth > Counts.MaxTotal)
            throw Damaged(Invariant($"the floor, caps and depth of {name} are no level of a box of {theta.Types} types"));

        // Box.Size can wrap around, so the points are counted, and only as far as there are weights.
        var (box, points) = (new Box(caps, depth), 0L);
        for (var run = new Runs(box, depth); points <= weights.Length && run.MoveNext();)
            points += run.Length;
        if (points != weights.Length)
            throw Damaged(Invariant($"{name} has {weights.Length} weights, which is not one for each of its points"));
        return
            Array.TrueForAll(weights, weight => weight is >= 0 and < 2) && new Layer(new(floor), box, depth, weights) is { Mass: > 0 } layer
            ? layer
            : throw Damaged($"the weights of {name} must be probabilities, and not all 0");
    }
}
