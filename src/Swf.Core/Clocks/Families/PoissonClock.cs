using System.Numerics;
using Swf.Core.Numerics;

namespace Swf.Core.Clocks.Families;

internal sealed record PoissonClock(double Rate) : FamilyClock
{
    public static Family Definition { get; } = new("poisson", [new("c", 1, Domain.Positive, Sets.Pace)], p => new PoissonClock(p[0]));

    internal override Family Family => Definition;

    internal override double[] Values => [Rate];

    internal override double Abscissa => double.NegativeInfinity;

    internal override double Growth => 0;

    internal override Regularity Regularity => Regularity.Lattice;

    internal override double TotalRate => Rate;

    internal override Option<JumpParts> Decomposition => new JumpParts(0, [], [new(Rate, Identity)]);

    internal override Complex Exponent(Complex z) => -Rate * Elementary.ExpM1(-z);

    // Φ − Φ(∞) = Φ · (1 − exp(−ct e^−λ))
    internal override double LogMoved(double time, double lambda) =>
        (-time * Exponent(lambda))
        + (Math.Log(Rate * time) - lambda is var log && log < -40 ? log : Math.Log(-Elementary.ExpM1(-Math.Exp(log))));

    internal override Fixed Exponent(Fixed lambda) => ((lambda * -1).Exp() + -1) * -Rate;

    internal override double Increment(Rng rng, double time, double cap) => rng.Poisson(Rate * time);
}
