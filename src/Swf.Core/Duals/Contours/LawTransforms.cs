using System.Numerics;
using Swf.Core.Clocks;
using Swf.Core.Numerics;

namespace Swf.Core.Duals;

/// <summary>
/// Under an inverse clock the row's Laplace transform in t is (ψ(s)/s) ρ_{ψ(s)}: A(s) = e^(st) ψ(s)/s and x = ψ(s).
/// Before the first kink, the jumps that cause kinks only add a constant to ψ.
/// </summary>
internal sealed class InverseTransform(Delays clock, double time) : RowTransform
{
    public override double[] Bends => [-0.4];

    public override bool RepelsFromLow => true;

    public override (double Low, double High) Crossing(Spectrum spectrum, int k) =>
        (clock.Singularity(spectrum[k]), double.PositiveInfinity);

    // Removed jumps can make ψ negative, and Chernoff's bound void.
    public override (double LogBound, double X) Envelope(double c) =>
        (clock.Removed > 0 ? double.PositiveInfinity : c * time, Exponent(c).Real);

    public override (double LogSize, double X) Guide(double c) =>
        ((c * time) + Math.Log((clock.Smooth.Exponent(c) + clock.Jumps + clock.Removed) / c), Exponent(c).Real);

    public override Func<Complex, (Complex LogWeight, Complex X)> Integrand(double c, int k) =>
        s => Exponent(s) is var x ? ((s * time) + Elementary.Log(x / s), x) : default;

    private Complex Exponent(Complex s) => clock.Smooth.Exponent(s) + (clock.Jumps - clock.Removed);
}

/// <summary>Any clock, known through Φ on the right half-plane alone: A(s) = Φ(−s), less the atom that never leaves the top.</summary>
/// <param name="laplace">Φₜ(z).</param>
/// <param name="atom">Φₜ(∞).</param>
/// <param name="terms">From |z|, the size of the terms that cancel in Φ; 0 for a closed form.</param>
/// <param name="noise">The rounding error of Φ, in ulps of the larger of the two.</param>
/// <param name="vertical">Whether Φ may be asked for up to the imaginary axis; if not, |arg z| stays under 1.2.</param>
internal sealed class HalfPlaneTransform(
    Func<Complex, Complex> laplace, double atom, Func<double, double> terms, double noise, bool vertical
) : RowTransform
{
    public override double[] Bends => vertical ? [-0.4, 0] : [-0.4];

    public override double Noise => noise;

    public override (double Low, double High) Crossing(Spectrum spectrum, int k) => (-spectrum[Math.Max(k, 1)], 0);

    public override (double LogBound, double X) Envelope(double c) =>
        (Math.Log(Math.Abs(laplace(-c).Real - atom) + (1e-15 * Math.Max(atom, terms(-c))) + 1e-300), c);

    // The best crossing is where the rounding is least, however much then cancels.
    public override (double LogSize, double X) Guide(double c) => (Math.Log(Math.Max(Math.Abs(laplace(-c).Real), terms(-c)) + 1e-300), c);

    // At level 0 the contour passes left of the pole at 0, so A must vanish there. A difference that rounds to 0 has no logarithm.
    public override Func<Complex, (Complex LogWeight, Complex X)> Integrand(double c, int k) =>
        s => (Elementary.Log(laplace(-s) - Subtracted(k) + (1e-20 * Subtracted(k))), s);

    public override double LogCeiling(Complex s) => Envelope(s.Real).LogBound;

    public override double Cancelled(Complex s, int k) => Math.Max(Subtracted(k), terms(s.Magnitude));

    private double Subtracted(int k) => k == 0 ? 1 : atom;
}
