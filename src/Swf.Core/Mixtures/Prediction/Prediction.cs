using Swf.Core.Clocks;
using Swf.Core.Duals;
using Swf.Core.Numerics;

namespace Swf.Core.Mixtures;

/// <summary>A predicted law, a bound on the relative change that pruning made to its density, and the weight it gave Dir(θ).</summary>
internal sealed record Predicted(Mixture Mixture, double Loss, double Forgotten);

/// <summary>The law after a gap: w′(l) = Σ_{m≥l} w(m) q(|m|,|l|) H(l;m), as one pass down the lattice and one back up.</summary>
public static class Prediction
{
    /// <summary>The law of the signal a gap of model time later. Nothing is pruned.</summary>
    public static Either<SwfError, Mixture> Predict(this Mixture mixture, Subordinator clock, double gap) =>
        !(gap >= 0 && double.IsFinite(gap))
            ? SwfError.Invalid($"a gap must be finite and not negative, and is {gap}")
            : Apply(mixture, level => SubordinatorRows.Of(clock, new(mixture.Theta.Spectrum, level), gap), 0, keepLattice: false)
                .Map(p => p.Mixture);

    /// <param name="mixture">The law before the gap.</param>
    /// <param name="rows">The dual's row from a level, over the gap.</param>
    /// <param name="allowance">The relative change that pruning may make to the density.</param>
    /// <param name="keepLattice">Whether to leave each weight on its own level, as the paper does.</param>
    internal static Either<SwfError, Predicted> Apply(
        Mixture mixture,
        Func<int, Either<SwfError, double[]>> rows,
        double allowance,
        bool keepLattice
    )
    {
        // Every step of a filter comes this way, and a query here would cost a small one a tenth of its time.
        if (mixture.Level > Limits.PredictedLevel)
            return Limits.CheckLevel(mixture.Level, Limits.PredictedLevel).ToError()!;
        var (descents, loss, forgotten) = (new Descent[mixture.Layers.Length], 0.0, 0.0);
        for (var i = 0; i < descents.Length; i++)
        {
            var layer = mixture.Layers[i];
            var found = i > 0 && layer.Level == descents[i - 1].Layer.Level ? descents[i - 1].Row : rows(layer.Level);
            if (found.IsLeft)
                return (SwfError)found;
            var row = (double[])found;
            var (top, cut) = Pruning.CutRow(mixture.Theta, row, allowance / 2);
            (descents[i], loss, forgotten) = (new(layer, row, top), Math.Max(loss, cut), forgotten + (layer.Mass * row[0]));
        }

        return Array.Exists(descents, descent => descent.Top > 0) && Banding.Plan(descents, keepLattice) is var plans
            ? CheckSize(descents, plans).Then(() => Sweep(mixture, descents, plans, allowance, loss, forgotten))
            : new Predicted(Mixture.Stationary(mixture.Theta), loss, forgotten);
    }

    private static Predicted Sweep(
        Mixture mixture, Descent[] descents, List<BandPlan> plans, double allowance, double cut, double forgotten
    )
    {
        var theta = mixture.Theta;
        var layers =
            theta.Types > 2 ? BoxSweep.Run(theta, descents, plans)
            : WideLanes.AreFast ? PairSweep<WideLanes>.Run(theta, descents, plans)
            : PairSweep<TwinLanes>.Run(theta, descents, plans);
        layers.Reverse();
        var dropped = Pruning.DropTop(theta, layers, allowance - cut);
        return new(Mixture.Normalised(theta, layers).Mixture, cut + dropped, forgotten);
    }

    private static Checked CheckSize(Descent[] descents, List<BandPlan> plans)
    {
        double held = 0,
            work = 0,
            largestBand = 0;
        foreach (var descent in descents)
        {
            held += 2 * Box.Widest(descent.Caps, descent.Bottom, descent.Layer.Level);
            work += Box.Volume(descent.Caps, descent.Bottom, descent.Layer.Level);
        }

        foreach (var (low, high, caps) in plans)
        {
            var volume = Box.Volume(caps, low, high);
            (held, work) = (held + Box.Widest(caps, high, high), work + volume);
            largestBand = Math.Max(largestBand, Banding.Held(volume, high - low + 1));
        }

        return Limits.CheckSize(held + largestBand, work * descents[0].Caps.Length);
    }
}
