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
        if (Limits.CheckLevel(mixture.Level, Limits.PredictedLevel).ToError() is { } tooHigh)
            return tooHigh;

        var (theta, descents) = (mixture.Theta, new Descent[mixture.Layers.Length]);
        double loss = 0,
            forgotten = 0;
        for (var i = 0; i < descents.Length; i++)
        {
            var layer = mixture.Layers[i];
            var found = i > 0 && layer.Level == descents[i - 1].Layer.Level ? descents[i - 1].Row : rows(layer.Level);
            if (found.IsLeft)
                return (SwfError)found;
            var row = (double[])found;
            var (top, cut) = Pruning.CutRow(theta, row, allowance / 2);
            (descents[i], loss, forgotten) = (new(layer, row, top), Math.Max(loss, cut), forgotten + (layer.Mass * row[0]));
        }

        if (Array.TrueForAll(descents, descent => descent.Top == 0))
            return new Predicted(Mixture.Stationary(theta), loss, forgotten);
        var plans = Banding.Plan(descents, keepLattice);
        if (CheckSize(descents, plans) is { } tooLarge)
            return tooLarge;

        var (least, trimmed) =
            theta.Types > 2 ? (0, 0) : Pruning.LeastWeight(theta, mixture.Level, descents.Length, forgotten, allowance / 1000);
        var layers =
            theta.Types > 2 ? Sweep(theta, descents, plans)
            : WideLanes.AreFast ? PairSweep<WideLanes>.Run(theta, descents, plans, least)
            : PairSweep<TwinLanes>.Run(theta, descents, plans, least);
        loss += trimmed;
        layers.Reverse();
        loss += Pruning.DropTop(theta, layers, allowance - loss);
        return new Predicted(Mixture.Normalised(theta, layers).Mixture, loss, forgotten);
    }

    private static List<Layer> Sweep(Theta theta, Descent[] descents, List<BandPlan> plans)
    {
        var layers = new List<Layer>(plans.Count);
        foreach (var plan in plans)
        {
            var pieces = new List<Layer>();
            foreach (var piece in Banding.Pieces(descents, plan))
            {
                if (Collect(theta, descents, piece) is { } lifted)
                    pieces.Insert(0, lifted);
            }

            if (pieces.Count > 1 && new Box(plan.Caps, plan.High) is var box)
                pieces = [new Layer(pieces[0].Floor, box, plan.High, Lifting.Sum(theta, pieces, box, plan.High)).Trimmed()!];
            layers.AddRange(pieces);
        }

        foreach (var descent in descents)
            descent.Dispose();
        return layers;
    }

    private static Layer? Collect(Theta theta, Descent[] descents, BandPlan plan)
    {
        using var band = new Band(plan.Caps, plan.Low, plan.High);
        foreach (var descent in descents)
        {
            if (descent.Top >= plan.Low && descent.Bottom <= plan.High)
                descent.Through(band);
        }

        return band.Lift(theta);
    }

    private static SwfError? CheckSize(Descent[] descents, List<BandPlan> plans)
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
            (held, work, largestBand) = (
                held + Box.Widest(caps, high, high),
                work + volume,
                Math.Max(largestBand, Banding.Held(volume, high - low + 1))
            );
        }

        return Limits.CheckSize(held + largestBand, work * descents[0].Caps.Length).ToError();
    }
}
