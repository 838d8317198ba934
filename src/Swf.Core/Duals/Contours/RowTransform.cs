using System.Numerics;
using Swf.Core.Clocks;
using Swf.Core.Numerics;

namespace Swf.Core.Duals;

/// <summary>A row of the form f(k) = (1/2πi) ∫ A(s) ρ_{x(s)}(k) ds, taken upwards, with ρ the <see cref="Resolvent"/>.</summary>
internal abstract class RowTransform
{
    /// <summary>The slopes, towards positive s, with which a contour may leave the vertical.</summary>
    public abstract double[] Bends { get; }

    /// <summary>Whether the low end of <see cref="Crossing"/> may be a singularity at which the integrand stays finite.</summary>
    public virtual bool RepelsFromLow => false;

    /// <summary>How many times more accurate than usual an entry must be.</summary>
    public virtual double Strictness => 1;

    /// <summary>The rounding error of A, in ulps, beyond that of its logarithm.</summary>
    public virtual double Noise => 0;

    /// <summary>The size of what cancels in A(s) at level k. Where A is smaller, its rounding error is that of this size.</summary>
    public virtual double Cancelled(Complex s, int k) => 0;

    /// <summary>A bound on log |A| at s and above it, for an A that may fall and rise again.</summary>
    public virtual double LogCeiling(Complex s) => double.NegativeInfinity;

    /// <summary>The interval in which the contour for level k and above may cross the real axis.</summary>
    public abstract (double Low, double High) Crossing(Spectrum spectrum, int k);

    /// <summary>x(c), and a bound: f(k) is at most about exp(LogBound) (λₖ + x) ρₓ(k).</summary>
    public abstract (double LogBound, double X) Envelope(double c);

    /// <summary>x(c), and a convex stand-in for log |A(c)|, whose saddle with ρ is a good place to cross.</summary>
    public virtual (double LogSize, double X) Guide(double c) => Envelope(c);

    /// <summary>
    /// The entry just under a finite top, if it has an accurate closed form; otherwise NaN. Its integrand falls the slowest.
    /// </summary>
    public virtual double NextToTop(Spectrum spectrum, double top) => double.NaN;

    /// <summary>log A(s) and x(s), for the contour that crosses at c and serves level k and above.</summary>
    public abstract Func<Complex, (Complex LogWeight, Complex X)> Integrand(double c, int k);
}

/// <summary>The transforms with x = s, for which A is a function of ψ(−s) and the poles −λⱼ lie to the left.</summary>
internal abstract class ExponentTransform(Subordinator clock) : RowTransform
{
    private const double GaussNode = 0.21132486540518713;

    private readonly double high = -clock.Abscissa;

    public override double[] Bends => Clock.Regularity == Regularity.CutPlane ? [0.4, -0.4, 0] : [-0.4, 0];

    public Subordinator Clock => clock;

    public override (double Low, double High) Crossing(Spectrum spectrum, int k) => (-spectrum[PassesZero(k) ? 1 : k], high);

    /// <summary>With a branch point on the pole at 0 the contour passes left of both, which is right if A(0) = 0.</summary>
    protected bool PassesZero(int k) => k == 0 && high == 0;

    /// <summary>The slope of ψ from λ_{top−1} to λ_top: by Gauss's two-point rule if they are close, and NaN if it cancels.</summary>
    protected double Chord(Spectrum spectrum, double top)
    {
        var (from, width) = (spectrum[top - 1], top - 1 + (spectrum.Total / 2));
        if (width < from / 400)
            return (clock.Tangent(from + (width * GaussNode)).Slope + clock.Tangent(from + (width * (1 - GaussNode))).Slope) / 2;
        var (below, above) = (clock.Exponent(from), clock.Exponent(spectrum[top]));
        return above - below > 1e-4 * above ? (above - below) / width : double.NaN;
    }
}

/// <summary>Transition probabilities: A(s) = Φₜ(−s).</summary>
internal sealed class TransitionTransform(Subordinator clock, double time) : ExponentTransform(clock)
{
    public override (double LogBound, double X) Envelope(double c) => (-time * Clock.Exponent(-c), c);

    // Φₜ′, to which the paths that barely move, and so leave no trace below the top, do not contribute.
    public override (double LogSize, double X) Guide(double c) =>
        Clock.Tangent(-c) is var (psi, slope) ? (Math.Log(slope) - (time * psi), c) : default;

    public override double NextToTop(Spectrum spectrum, double top)
    {
        var width = top - 1 + (spectrum.Total / 2);
        return Math.Exp(-time * Clock.Exponent(spectrum[top - 1]))
            * -Elementary.ExpM1(-time * width * Chord(spectrum, top))
            * spectrum[top]
            / width;
    }

    // Below the top level ρ integrates to 0, so Φ − 1 serves as well, and cancels less when the time is short.
    public override Func<Complex, (Complex LogWeight, Complex X)> Integrand(double c, int k) =>
        PassesZero(k) || Math.Abs(Envelope(c).LogBound) < 0.5
            ? s => (Elementary.Log(Elementary.ExpM1(-time * Clock.Exponent(-s))), s)
            : s => (-time * Clock.Exponent(-s), s);
}

/// <summary>Jump rates: A(s) = −ψ(−s).</summary>
internal sealed class RateTransform(Subordinator clock) : ExponentTransform(clock)
{
    // An exponential multiplies the rates' errors by up to 575, the logarithm of its least entry. Only a truncated clock's contours,
    // which cannot bend to the right, cancel enough for that to show.
    public override double Strictness => Clock.Regularity == Regularity.HalfPlane ? 20 : 1;

    // ψ′(−c) = ∫ u e^(cu) π(du)
    public override (double LogBound, double X) Envelope(double c) => (Math.Log(Clock.Tangent(-c).Slope), c);

    // A user's ψ may carry a drift or a constant that the integral must cancel, so the guide is its full size.
    public override (double LogSize, double X) Guide(double c) => Clock.Regularity == Regularity.Unknown ? (0, c) : Envelope(c);

    public override double NextToTop(Spectrum spectrum, double top) => spectrum[top] * Chord(spectrum, top);

    public override Func<Complex, (Complex LogWeight, Complex X)> Integrand(double c, int k) =>
        s => (Elementary.Log(-Clock.Exponent(-s)), s);
}
