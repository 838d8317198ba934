using System.Numerics;
using Swf.Core.Numerics;

namespace Swf.Core.Clocks.Families;

internal sealed record TruncatedClock(double Alpha, double Q, double R) : PowerLawClock
{
    public static Family Definition { get; } =
        new(
            "truncated",
            [new("alpha", 0.5, Domain.Fraction), new("q", 1, Domain.NonNegative), new("r", 1, Domain.Positive)],
            p => new TruncatedClock(p[0], p[1], p[2])
        );

    internal override Family Family => Definition;

    internal override double[] Values => [Alpha, Q, R];

    internal override PowerLaw Jumps => new(1, Alpha, Q, R);

    internal override double Abscissa => double.NegativeInfinity;

    internal override Regularity Regularity => Regularity.HalfPlane;

    /// <summary>Without the cutoff, the clock would be <see cref="Uncut"/> run at this speed.</summary>
    internal double UncutSpeed => Jumps.StableSpeed;

    internal TemperedClock Uncut => new(Alpha, Q);

    /// <summary>The rate of the jumps that the cutoff removes.</summary>
    internal double RemovedRate => Jumps.UncutTail(R);

    internal override Complex Exponent(Complex z) => Math.Pow(R, -Alpha) * TruncatedPower.Exponent(Alpha, Q * R, z * R);

    internal override Fixed Exponent(Fixed lambda) =>
        (TruncatedPower.Exponent(Alpha, (lambda + Q) * R) - TruncatedPower.Exponent(Alpha, lambda.Like(Q) * R)) / lambda.Like(R).Pow(Alpha);

    internal override double Increment(Rng rng, double time, double cap) => FirstPassage.Increment(rng, Jumps, time, cap);
}
