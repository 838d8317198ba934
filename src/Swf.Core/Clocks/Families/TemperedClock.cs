using System.Numerics;
using Swf.Core.Numerics;
using static Swf.Core.Numerics.Elementary;

namespace Swf.Core.Clocks.Families;

internal sealed record TemperedClock(double Alpha, double Q) : PowerLawClock
{
    public static Family Definition { get; } =
        new("tempered", [new("alpha", 0.7, Domain.Fraction), new("q", 1, Domain.NonNegative)], p => new TemperedClock(p[0], p[1]));

    internal override Family Family => Definition;

    internal override double[] Values => [Alpha, Q];

    internal override PowerLaw Jumps => new StableClock(Alpha).Jumps with { Tempering = Q };

    // (z + q)^α − q^α, without the cancellation at small z.
    internal override Complex Exponent(Complex z) => Q == 0 ? Power(z, Alpha) : Math.Pow(Q, Alpha) * ExpM1(Alpha * Log1P(z / Q));

    internal override Fixed Exponent(Fixed lambda) => (lambda + Q).Pow(Alpha) - lambda.Like(Q).Pow(Alpha);

    internal override double Increment(Rng rng, double time, double cap) => rng.TemperedStable(Alpha, Q, time);
}
