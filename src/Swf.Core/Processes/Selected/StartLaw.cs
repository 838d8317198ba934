using Swf.Core.Mixtures;
using Swf.Core.Numerics;

namespace Swf.Core.Processes;

/// <summary>The law of the shares at the origin, ready to be drawn from exactly.</summary>
internal abstract class StartLaw
{
    /// <summary>The law of this kind, beside the model's own mixture and under the forces at the origin.</summary>
    public static Either<SwfError, StartLaw> Of(InitialLaw kind, Mixture own, Forces forces) =>
        kind switch
        {
            PointLaw(var share) => new Point([share, 1 - share]),
            BetaLaw(var a, var b) => Theta.Create([a, b]).Map(StartLaw (shapes) => new Mixed(Mixture.Stationary(shapes))),
            StationaryLaw when forces.Strength > 0 => SelectedDiffusion.Check(forces).Then(StartLaw () => new Tilted(forces)),
            StationaryLaw => new Mixed(Mixture.Stationary(own.Theta)),
            _ => new Mixed(own),
        };

    public abstract void Draw(Rng rng, Span<double> shares);

    private sealed class Point(double[] point) : StartLaw
    {
        public override void Draw(Rng rng, Span<double> shares) => point.CopyTo(shares);
    }

    private sealed class Mixed(Mixture law) : StartLaw
    {
        private readonly Component[] components = [.. law.Components];

        public override void Draw(Rng rng, Span<double> shares)
        {
            var (pick, chosen) = (rng.Uniform(), 0);
            while (chosen + 1 < components.Length && (pick -= components[chosen].Weight) > 0)
                chosen++;
            Moves.Posterior(rng, law.Theta, components[chosen].Counts.Values, shares);
        }
    }

    private sealed class Tilted(Forces forces) : StartLaw
    {
        private readonly Equilibrium law = new(forces);

        public override void Draw(Rng rng, Span<double> shares) => law.Draw(rng, shares);
    }
}
