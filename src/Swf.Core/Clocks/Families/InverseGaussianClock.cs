using System.Numerics;
using Swf.Core.Numerics;

namespace Swf.Core.Clocks.Families;

internal sealed record InverseGaussianClock(double Delta, double Damping) : PowerLawClock
{
    public static Family Definition { get; } =
        new(
            "ig",
            [new("delta", 1, Domain.Positive, Sets.Pace | Sets.JumpSize), new("gamma", 1, Domain.NonNegative)],
            p => new InverseGaussianClock(p[0], p[1])
        );

    internal override Family Family => Definition;

    internal override double[] Values => [Delta, Damping];

    internal override PowerLaw Jumps => new(Delta / Math.Sqrt(2 * Math.PI), 0.5, Damping * Damping / 2);

    // δ(√(2z + γ²) − γ), without the cancellation at small z.
    internal override Complex Exponent(Complex z) => z == 0 ? 0 : 2 * Delta * z / (Complex.Sqrt((2 * z) + (Damping * Damping)) + Damping);

    internal override Fixed Exponent(Fixed lambda) => (((lambda * 2) + (lambda.Like(Damping) * Damping)).Pow(0.5) + -Damping) * Delta;

    // Michael, Schucany and Haas (1976), with the smaller root in a form that does not cancel.
    internal override double Increment(Rng rng, double time, double cap)
    {
        double level = Delta * time,
            z = Math.Abs(rng.Normal()),
            root = 2 * level / (z + Math.Sqrt((z * z) + (4 * level * Damping))),
            small = root * root;
        return rng.Uniform() * (level + (small * Damping)) <= level ? small : Math.Pow(level / (Damping * root), 2);
    }
}
