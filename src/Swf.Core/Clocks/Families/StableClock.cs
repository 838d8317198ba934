using System.Numerics;
using Swf.Core.Numerics;

namespace Swf.Core.Clocks.Families;

internal sealed record StableClock(double Alpha) : PowerLawClock
{
    public static Family Definition { get; } = new("stable", [new("alpha", 0.7, Domain.Fraction)], p => new StableClock(p[0]));

    internal override Family Family => Definition;

    internal override double[] Values => [Alpha];

    internal override PowerLaw Jumps => new(Alpha * Math.Exp(-LogGamma.Of(1 - Alpha)), Alpha, 0);

    internal override Complex Exponent(Complex z) => Elementary.Power(z, Alpha);

    internal override Fixed Exponent(Fixed lambda) => lambda.Pow(Alpha);

    internal override double Increment(Rng rng, double time, double cap) => rng.Stable(Alpha, time);
}
