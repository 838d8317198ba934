using System.Numerics;
using MathNet.Numerics.Integration;
using Swf.Core.Clocks.Families;
using Swf.Core.Numerics;

namespace Swf.Core.Clocks;

/// <summary>
/// A subordinator's jumps, and the operators of its inverse's kinetic equation. Closed forms where there are any; else inversion of ψ.
/// </summary>
public static class LevyMeasure
{
    /// <summary>The density of the Lévy measure π at u > 0. A Poisson part is an atom, and adds nothing to it.</summary>
    public static Either<SwfError, Estimate> LevyDensity(this Subordinator clock, double u) =>
        CheckPositive(u).AndThen(() => OverParts(clock, part => Density(part, u)).Vouched("the Lévy density"));

    /// <summary>π̄(u), the rate of jumps larger than u > 0.</summary>
    public static Either<SwfError, Estimate> LevyTail(this Subordinator clock, double u) =>
        CheckPositive(u).AndThen(() => Tail(clock, u).Vouched("the Lévy tail"));

    /// <summary>κ(t), whose Laplace transform is 1/ψ: the expected speed of the inverse clock at t > 0.</summary>
    public static Either<SwfError, Estimate> PotentialDensity(this Subordinator clock, double t) =>
        (CheckPositive(t) | clock.CheckStrictlyIncreasing("a potential density"))
            .AndThen(() => Invert(clock, t, (_, psi) => 1 / psi, 0).Clamped().Vouched("the potential density"));

    /// <summary>The generalised Caputo derivative β f′(t) + ∫₀ᵗ f′(s) π̄(t−s) ds, at t > 0. f′ may be infinite at 0.</summary>
    public static Either<SwfError, Estimate> CaputoDerivative(
        this Subordinator clock,
        Func<double, double> f,
        Func<double, double> derivative,
        double t
    ) => CheckPositive(t).AndThen(() => Caputo(clock, f, derivative, t).Vouched("the Caputo derivative"));

    private static Estimate Caputo(Subordinator clock, Func<double, double> f, Func<double, double> derivative, double t)
    {
        // Each half's singular factor multiplies a difference that vanishes there; what that subtracts has a closed integral.
        var (slope, tail) = (derivative(t), Tail(clock, t));
        var kinks = clock.Summands().Select(part => part is PoissonClock ? 1 : part is TruncatedClock cut ? cut.R : 0);
        var early = Integrate(s => derivative(s) * (Tail(clock, t - s).Value - tail.Value), t / 2, kinks.Select(kink => t - kink));
        var late = Integrate(u => (derivative(t - u) - slope) * Tail(clock, u).Value, t / 2, kinks);
        var near = OverParts(clock, part => IntegratedTail(part, t / 2))
            .Plus(Estimate.Rounded(clock.Summands().OfType<DriftClock>().Sum(d => d.Speed)));
        return early.Plus(late).Plus(near.Times(slope)).Plus(tail.Times(f(t / 2) - f(0)));
    }

    private static Checked CheckPositive(double at) =>
        at > 0 ? ClockLaplace.CheckTime(at) : SwfError.Invalid($"the argument must be positive, not {at}");

    private static Estimate OverParts(Subordinator clock, Func<Subordinator, Estimate> measure) =>
        Estimate.Sum(clock.Summands().Where(part => part is not DriftClock).Select(measure)).Clamped();

    private static Estimate Density(Subordinator part, double u) =>
        part switch
        {
            PoissonClock => Estimate.Exact(0),
            PowerLawClock { Jumps: var j } when u > j.Cutoff => Estimate.Exact(0),
            PowerLawClock { Jumps: var j } => Estimate.Rounded(j.Scale * Math.Exp(-j.Tempering * u) * Math.Pow(u, -1 - j.Index), 800),
            _ => Invert(part, u, (gamma, psi) => (part.DriftRate * gamma) - psi, part.Abscissa),
        };

    private static Estimate Tail(Subordinator clock, double u) => OverParts(clock, part => part switch
            {
                PoissonClock poisson => Estimate.Exact(u < 1 ? poisson.Rate : 0),
                PowerLawClock { Jumps: var j } when u >= j.Cutoff => Estimate.Exact(0),
                PowerLawClock { Jumps: var j } => Estimate.Rounded(j.UncutTail(u), 800).Plus(Estimate.Rounded(-j.UncutTail(j.Cutoff), 800)),
                _ => Invert(part, u, (gamma, psi) => (psi / gamma) - part.DriftRate, part.Abscissa),
            });

    // β + ∫₀ᵘ π̄, which is constant past the largest jump.
    private static Estimate IntegratedTail(Subordinator part, double u) =>
        part switch
        {
            PoissonClock poisson => Estimate.Rounded(poisson.Rate * Math.Min(u, 1)),
            TruncatedClock cut => IntegratedTail(cut.Uncut, Math.Min(u, cut.R))
                .Times(cut.UncutSpeed)
                .Plus(Estimate.Rounded(-cut.RemovedRate * Math.Min(u, cut.R))),
            _ => Invert(part, u, (gamma, psi) => psi / (gamma * gamma), 0),
        };

    private static Estimate Invert(Subordinator clock, double t, Func<Complex, Complex, Complex> ofExponent, double shift)
    {
        Complex Transform(Complex gamma) => ofExponent(gamma, clock.Exponent(gamma));
        var at = double.IsFinite(shift) ? shift : 0;
        return clock.Regularity == Regularity.CutPlane
            ? LaplaceInversion.FineParabola(Transform, t, at)
            : LaplaceInversion.Line(Transform, t, at, InverseLaplace.Terms(clock, t));
    }

    // ∫₀^end in the logarithm of the variable, piece by piece between the kinks.
    private static Estimate Integrate(Func<double, double> f, double end, IEnumerable<double> kinks)
    {
        double[] edges =
        [
            .. kinks.Where(k => k > end * 1e-15 && k < end).Append(end * 1e-15).Append(end).Distinct().Order().Select(k => Math.Log(k)),
        ];
        double Weighed(double w) => Math.Exp(w) * f(Math.Exp(w));
        Estimate Piece(double from, double to) =>
            new(GaussKronrodRule.Integrate(Weighed, from, to, out var error, out var size, 1e-9, 7, 21), error + (1e-12 * size));
        return Estimate.Sum(edges.Zip(edges[1..], Piece));
    }
}
