using System.Numerics;
using Swf.Core.Numerics;

namespace Swf.Core.Clocks.Families;

internal sealed record GammaClock(double A, double B) : PowerLawClock
{
    public static Family Definition { get; } =
        new(
            "gamma",
            [new("a", 1, Domain.Positive, Sets.Pace), new("b", 1, Domain.Positive, Sets.JumpSize)],
            p => new GammaClock(p[0], p[1])
        );

    internal override Family Family => Definition;

    internal override double[] Values => [A, B];

    internal override PowerLaw Jumps => new(A, 0, B);

    internal override Complex Exponent(Complex z) => A * Elementary.Log1P(z / B);

    internal override Fixed Exponent(Fixed lambda) => ((lambda / B) + 1).Log() * A;

    internal override double Increment(Rng rng, double time, double cap) => rng.Gamma(A * time) / B;

    // Below −1e300 no clock can tell one logarithm from another.
    internal override double LogIncrement(Rng rng, double logTime) =>
        A * Math.Exp(logTime) is var shape && shape < 0.25
            ? Math.Max(rng.LogGamma(shape), -1e300) - Math.Log(B)
            : base.LogIncrement(rng, logTime);
}
