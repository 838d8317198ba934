using System.Numerics;
using Swf.Core.Numerics;
using static Swf.Core.Numerics.Elementary;

namespace Swf.Core.Clocks;

/// <summary>Φₜ(λ) of an inverse clock, whose Laplace transform in t is ψ(γ)/(γ(λ+ψ(γ))).</summary>
internal static class InverseLaplace
{
    private const double Wanted = 2e-11;
    private const int MostDelays = 40;

    public static Estimate Of(Subordinator clock, double t, double lambda)
    {
        Complex Transform(Complex gamma) => clock.Exponent(gamma) is var psi ? psi / (gamma * (lambda + psi)) : default;

        // Φ decays at the rate of the pole ψ(γ) = −λ, or else of the branch point. Finding it costs more than the rule.
        if (clock.Regularity == Regularity.CutPlane)
        {
            var plain = LaplaceInversion.Parabola(Transform, t, 0);
            return plain.Within(Wanted) ? plain : plain.Or(LaplaceInversion.Parabola(Transform, t, clock.Reaches(-lambda)));
        }

        var delayed = ByDelays(clock, t, lambda);
        if (delayed.Within(Wanted))
            return delayed;

        // Later times alias into the series. Φ only falls, and is at most exp(pole · t) by Lundberg's inequality.
        var pole = clock.Reaches(-lambda);
        var line = LaplaceInversion.Line(Transform, t, pole, Terms(clock, t));
        return delayed.Or(line.Plus(new(0, LaplaceInversion.Aliased(Math.Abs(line.Value) + line.Error, t, pole))));
    }

    /// <summary>The terms that Fourier's series starts with. A lattice leaves a ripple, which too few would miss and yet agree.</summary>
    public static int Terms(Subordinator clock, double t) =>
        clock.Regularity > Regularity.Lattice ? LaplaceInversion.FewestTerms : (int)Math.Clamp(100 * t, 2048, 1 << 17);

    /// <summary>
    /// Φₜ(λ) = P(S(e) > t) for e ~ Exp(λ). Given n Poisson jumps by then, e is Gamma(n+1, λ+c) and the rest of S must pass t − n.
    /// Up to r, a truncated part acts as the uncut one with a negative rate of jumps. What is left has no kinks.
    /// </summary>
    private static Estimate ByDelays(Subordinator clock, double t, double lambda)
    {
        if (Delays.Of(clock, t).Case is not Delays(var smooth, var jumps, var removed) || (jumps > 0 && t > MostDelays))
            return Estimate.Unknown;

        var (rate, delays) = (lambda + jumps, jumps > 0 ? (int)Math.Ceiling(t) : 1);
        var total = Estimate.Rounded(Math.Pow(jumps / rate, delays));
        var pole =
            removed > rate ? smooth.Root(removed - rate)
            : removed > 0 ? 0
            : smooth.Reaches(-rate);
        for (var n = 0; n < delays; n++)
        {
            var order = n + 1;
            Complex Survival(Complex gamma) => -ExpM1(-order * Log1P((smooth.Exponent(gamma) - removed) / rate)) / gamma;
            var passes = n == 0 ? LaplaceInversion.Parabola(Survival, t, pole) : LaplaceInversion.FineParabola(Survival, t - n, pole);
            total = total.Plus(passes.Times(lambda / rate * Math.Pow(jumps / rate, n)));
        }

        return total;
    }
}
