using System.Numerics;

namespace Swf.Core.Clocks.Families;

internal sealed record InverseGaussianClock(double Delta, double Damping) : PowerLawClock
{
    internal override string Spec => Invariant($"ig({Delta},{Damping})");

    internal override PowerLaw Jumps => new(Delta / Math.Sqrt(2 * Math.PI), 0.5, Damping * Damping / 2);

    // δ(√(2z + γ²) − γ), without the cancellation at small z.
    internal override Complex Exponent(Complex z) => z == 0 ? 0 : 2 * Delta * z / (Complex.Sqrt((2 * z) + (Damping * Damping)) + Damping);
}
