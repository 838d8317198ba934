using System.Numerics;
using Swf.Core.Numerics;

namespace Swf.Core.Clocks.Families;

internal sealed record TruncatedClock(double Alpha, double Q, double R) : PowerLawClock
{
    internal override string Spec => Invariant($"truncated({Alpha},{Q},{R})");

    internal override PowerLaw Jumps => new(1, Alpha, Q, R);

    internal override double Abscissa => double.NegativeInfinity;

    internal override Regularity Regularity => Regularity.HalfPlane;

    internal override Complex Exponent(Complex z) => Math.Pow(R, -Alpha) * TruncatedPower.Exponent(Alpha, Q * R, z * R);
}
