using System.Numerics;
using Swf.Core.Clocks;
using Swf.Core.Numerics;

namespace Swf.Core.Duals;

/// <summary>A row of the form f(k) = (1/2πi) ∫ A(s) ρ_{x(s)}(k) ds, taken upwards, with ρ the <see cref="Resolvent"/>.</summary>
internal abstract class RowTransform
{
    /// <summary>The slopes, towards positive s, with which a contour may leave the vertical.</summary>
    public abstract ReadOnlySpan<double> Bends { get; }

    /// <summary>The interval in which the contour for level k and above may cross the real axis.</summary>
    public abstract (double Low, double High) Crossing(Spectrum spectrum, int k);

    /// <summary>x(c), and a convex bound: f(k) is at most about exp(LogBound) (λₖ + x) ρₓ(k).</summary>
    public abstract (double LogBound, double X) Envelope(double c);

    /// <summary>log A(s) and x(s), for the contour that crosses at c and serves level k and above.</summary>
    public abstract Func<Complex, (Complex LogWeight, Complex X)> Integrand(double c, int k);
}

/// <summary>The transforms with x = s, for which A is a function of ψ(−s) and the poles −λⱼ lie to the left.</summary>
internal abstract class ExponentTransform(Subordinator clock) : RowTransform
{
    private readonly double high = -clock.Abscissa;

    public override ReadOnlySpan<double> Bends => Clock.Regularity == Regularity.CutPlane ? [0.4, -0.4, 0] : [-0.4, 0];

    protected Subordinator Clock => clock;

    public override (double Low, double High) Crossing(Spectrum spectrum, int k) => (-spectrum[PassesZero(k) ? 1 : k], high);

    /// <summary>With a branch point on the pole at 0 the contour passes left of both, which is right if A(0) = 0.</summary>
    protected bool PassesZero(int k) => k == 0 && high == 0;
}

/// <summary>Transition probabilities: A(s) = Φₜ(−s).</summary>
internal sealed class TransitionTransform(Subordinator clock, double time) : ExponentTransform(clock)
{
    public override (double LogBound, double X) Envelope(double c) => (-time * Clock.Exponent(-c), c);

    // Below the top level ρ integrates to 0, so Φ − 1 serves as well, and cancels less when the time is short.
    public override Func<Complex, (Complex LogWeight, Complex X)> Integrand(double c, int k) =>
        PassesZero(k) || Math.Abs(Envelope(c).LogBound) < 0.5
            ? s => (Complex.Log(Elementary.ExpM1(-time * Clock.Exponent(-s))), s)
            : s => (-time * Clock.Exponent(-s), s);
}

/// <summary>Jump rates: A(s) = −ψ(−s).</summary>
internal sealed class RateTransform(Subordinator clock) : ExponentTransform(clock)
{
    // ψ′(−c) = ∫ u e^(cu) π(du), by a complex step.
    public override (double LogBound, double X) Envelope(double c)
    {
        var step = 1e-9 * Math.Min(Math.Abs(c) + 1e-30, 1);
        return (Math.Log(Clock.Exponent(new Complex(-c, step)).Imaginary / step), c);
    }

    public override Func<Complex, (Complex LogWeight, Complex X)> Integrand(double c, int k) => s => (Complex.Log(-Clock.Exponent(-s)), s);
}
