using System.Numerics;

namespace Swf.Core.Clocks.Families;

internal sealed record DriftClock(double Speed) : Subordinator
{
    internal override string Spec => Speed == 1 ? "identity" : Invariant($"drift({Speed})");

    internal override double Abscissa => double.NegativeInfinity;

    internal override Regularity Regularity => Regularity.CutPlane;

    internal override double DriftRate => Speed;

    internal override Complex Exponent(Complex z) => Speed * z;
}
