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

    /// <summary>
    /// Looks for the commonest slips: a wrong sign, a constant term, a convex function, a function of the real part alone.
    /// </summary>
    internal static Checked Check(string name, Func<Complex, Complex> psi)
    {
        Checked Fault(FormattableString need) => SwfError.Invalid($"the exponent of {name} must be {Invariant(need)}");
        Checked CheckAt(double x) =>
            (psi(x), psi(2 * x).Real) is var (once, twice)
            && !(once.Real > 0 && double.IsFinite(twice) && Math.Abs(once.Imaginary) <= 1e-12 * once.Real)
                ? Fault($"real, positive and finite on the positive axis, but at {x} it is {once}")
            : !(twice >= once.Real * (1 - 1e-9) && twice <= 2 * once.Real * (1 + 1e-9))
                ? Fault($"increasing and concave, but it is {once.Real} at {x} and {twice} at {2 * x}")
            : !(Math.Abs((2 * psi(new(x, x * 1e-3)).Imaginary) - (psi(x * 1.001) - psi(x * 0.999)).Real) <= 1e-7 * once.Real)
                ? Fault($"analytic for Re z > 0, and near {x} it is not")
            : Valid;
        return Enumerable.Range(-3, 15).Select(power => CheckAt(Math.Pow(4, power))).FirstOrDefault(check => check.IsFail, Valid)
            | (psi(0).Real is var atZero && Math.Abs(atZero) > 1e-12 * Math.Abs(psi(1).Real) ? Fault($"0 at 0, not {atZero}") : Valid);
    }

    private static double Limit(double far, double farther, double otherwise) =>
        Math.Abs(farther - far) <= 1e-9 * far ? farther : otherwise;
}
