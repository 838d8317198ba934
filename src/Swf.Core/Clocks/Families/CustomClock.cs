using System.Numerics;
using Swf.Core.Numerics;

namespace Swf.Core.Clocks.Families;

/// <summary>A user's subordinator, known only through its exponent on the right half-plane.</summary>
internal sealed record CustomClock(string Name, Func<Complex, Complex> Psi, Func<double, Func<ulong>, double>? Sampler) : Subordinator
{
    private const double Far = 1e75,
        Farther = 1e150;

    internal override string Spec => $"<{Name}>";

    internal override double Abscissa => 0;

    internal override double Growth => Math.Log(Exponent(Farther) / Exponent(Far)) / Math.Log(Farther / Far);

    internal override bool HasSampler => Sampler is not null;

    internal override Regularity Regularity => Regularity.Unknown;

    internal override double TotalRate => Limit(Exponent(Far), Exponent(Farther), double.PositiveInfinity);

    internal override double DriftRate => Limit(Exponent(Far) / Far, Exponent(Farther) / Farther, 0);

    internal override Complex Exponent(Complex z) => z == 0 ? 0 : Psi(z);

    internal override Fixed Exponent(Fixed lambda) => throw new InvalidOperationException("A user's exponent is known in doubles alone.");

    internal override double Increment(Rng rng, double time, double cap) => Sampler!(time, rng.Bits);

    /// <summary>Looks for the commonest slips: a wrong sign, a constant term, a convex function, a function of the real part alone.</summary>
    internal SwfError? Fault()
    {
        for (var x = 1.0 / 64; x < 1e7; x *= 4)
        {
            var (once, twice, beside) = (Psi(x), Psi(2 * x), Psi(new(x, x * 1e-3)));
            if (!(once.Real > 0 && double.IsFinite(twice.Real) && Math.Abs(once.Imaginary) <= 1e-12 * once.Real))
                return SwfError.Invalid(
                    $"the exponent of {Name} must be real, positive and finite on the positive axis, but at {x} it is {once}"
                );
            if (!(twice.Real >= once.Real * (1 - 1e-9) && twice.Real <= 2 * once.Real * (1 + 1e-9)))
                return SwfError.Invalid(
                    $"the exponent of {Name} must be increasing and concave, but it is {once.Real} at {x} and {twice.Real} at {2 * x}"
                );
            if (!(Math.Abs((2 * beside.Imaginary) - (Psi(x * 1.001) - Psi(x * 0.999)).Real) <= 1e-7 * once.Real))
                return SwfError.Invalid($"the exponent of {Name} must be analytic for Re z > 0, and near {x} it is not");
        }

        return Psi(0).Real is var atZero && Math.Abs(atZero) > 1e-12 * Psi(1).Real
            ? SwfError.Invalid($"the exponent of {Name} must be 0 at 0, not {atZero}")
            : null;
    }

    private static double Limit(double far, double farther, double otherwise) =>
        Math.Abs(farther - far) <= 1e-9 * far ? farther : otherwise;
}
