using System.Numerics;
using Swf.Core.Numerics;

namespace Swf.Core.Clocks.Families;

internal sealed record PoissonClock(double Rate) : Subordinator
{
    internal override string Spec => Invariant($"poisson({Rate})");

    internal override double Abscissa => double.NegativeInfinity;

    internal override Regularity Regularity => Regularity.Lattice;

    internal override Complex Exponent(Complex z) => -Rate * Elementary.ExpM1(-z);
}
