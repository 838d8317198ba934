using System.Numerics;
using Swf.Core.Numerics;
using static Swf.Core.Numerics.Elementary;

namespace Swf.Core.Clocks.Families;

internal sealed record TemperedClock(double Alpha, double Q) : PowerLawClock
{
    internal override string Spec => Invariant($"tempered({Alpha},{Q})");

    internal override PowerLaw Jumps => new StableClock(Alpha).Jumps with { Tempering = Q };

    // (z + q)^α − q^α, without the cancellation at small z.
    internal override Complex Exponent(Complex z) => Q == 0 ? Power(z, Alpha) : Math.Pow(Q, Alpha) * ExpM1(Alpha * Log1P(z / Q));

    internal override Fixed Exponent(Fixed lambda) => (lambda + Q).Pow(Alpha) - lambda.Like(Q).Pow(Alpha);

    internal override double Increment(Rng rng, double time, double cap) => rng.TemperedStable(Alpha, Q, time);
}
