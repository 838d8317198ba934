using System.Numerics;
using MathNet.Numerics.Integration;
using Swf.Core.Clocks.Families;
using Swf.Core.Numerics;

namespace Swf.Core.Clocks;

/// <summary>A subordinator's jumps, and the operators of its inverse's kinetic equation. Closed forms where there are any; else inversion of ψ.</summary>
public static class LevyMeasure
{
    /// <summary>The density of the Lévy measure π at u > 0. A Poisson part is an atom, and adds nothing to it.</summary>
    public static Either<SwfError, Estimate> LevyDensity(this Subordinator clock, double u) =>
        CheckPositive(u) is { } fault
            ? fault
            : OverParts(clock, part => part switch
                    {
                        PoissonClock => Estimate.Exact(0),
                        PowerLawClock { Jumps: var j } => Estimate.Rounded(
                            u <= j.Cutoff ? j.Scale * Math.Exp(-j.Tempering * u) * Math.Pow(u, -1 - j.Index) : 0,
                            800
                        ),
                        _ => Invert(part, u, (gamma, psi) => (part.DriftRate * gamma) - psi),
                    })
                .Vouched("the Lévy density");

    /// <summary>π̄(u), the rate of jumps larger than u > 0.</summary>
    public static Either<SwfError, Estimate> LevyTail(this Subordinator clock, double u) =>
        CheckPositive(u) is { } fault ? fault : Tail(clock, u).Vouched("the Lévy tail");

    /// <summary>κ(t), whose Laplace transform is 1/ψ: the expected speed of the inverse clock at t > 0.</summary>
    public static Either<SwfError, Estimate> PotentialDensity(this Subordinator clock, double t) =>
        (CheckPositive(t) ?? clock.CheckStrictlyIncreasing("a potential density").ToError()) is { } fault
            ? fault
            : Invert(clock, t, (_, psi) => 1 / psi, shift: 0).Clamped().Vouched("the potential density");

    /// <summary>The generalised Caputo derivative β f′(t) + ∫₀ᵗ f′(s) π̄(t−s) ds, at t > 0. f′ may be infinite at 0.</summary>
    public static Either<SwfError, Estimate> CaputoDerivative(
        this Subordinator clock,
        Func<double, double> f,
        Func<double, double> derivative,
        double t
    )
    {
        if (CheckPositive(t) is { } fault)
            return fault;

        // Each half's singular factor multiplies a difference that vanishes there; what that subtracts has a closed integral.
        var (slope, tail) = (derivative(t), Tail(clock, t));
        double[] kinks =
        [
            .. clock
                .Summands()
                .Select(part =>
                    part switch
                    {
                        PoissonClock => 1,
                        TruncatedClock cut => cut.R,
                        _ => 0,
                    }
                ),
        ];
        var early = Integrate(s => derivative(s) * (Tail(clock, t - s).Value - tail.Value), t / 2, kinks.Select(kink => t - kink));
        var late = Integrate(u => (derivative(t - u) - slope) * Tail(clock, u).Value, t / 2, kinks);
        var near = OverParts(clock, part => IntegratedTail(part, t / 2))
            .Plus(Estimate.Rounded(clock.Summands().OfType<DriftClock>().Sum(d => d.Speed)));
        return early.Plus(late).Plus(near.Times(slope)).Plus(tail.Times(f(t / 2) - f(0))).Vouched("the Caputo derivative");
    }

    private static SwfError? CheckPositive(double at) =>
        at > 0 ? ClockLaplace.CheckTime(at).ToError() : SwfError.Invalid($"the argument must be positive, not {at}");

    private static Estimate OverParts(Subordinator clock, Func<Subordinator, Estimate> measure) =>
        clock
            .Summands()
            .Where(part => part is not DriftClock)
            .Select(measure)
            .Aggregate(Estimate.Exact(0), (sum, next) => sum.Plus(next))
            .Clamped();

    private static Estimate Tail(Subordinator clock, double u) => OverParts(clock, part => part switch
            {
                PoissonClock poisson => Estimate.Exact(u < 1 ? poisson.Rate : 0),
                PowerLawClock { Jumps: var j } when u >= j.Cutoff => Estimate.Exact(0),
                PowerLawClock { Jumps: var j } => Estimate.Rounded(j.UncutTail(u), 800).Plus(Estimate.Rounded(-j.UncutTail(j.Cutoff), 800)),
                _ => Invert(part, u, (gamma, psi) => (psi / gamma) - part.DriftRate),
            });

    // β + ∫₀ᵘ π̄, which is constant past the largest jump.
    private static Estimate IntegratedTail(Subordinator part, double u) =>
        part switch
        {
            PoissonClock poisson => Estimate.Rounded(poisson.Rate * Math.Min(u, 1)),
            TruncatedClock cut => IntegratedTail(cut.Uncut, Math.Min(u, cut.R))
                .Times(cut.UncutSpeed)
                .Plus(Estimate.Rounded(-cut.RemovedRate * Math.Min(u, cut.R))),
            _ => Invert(part, u, (gamma, psi) => psi / (gamma * gamma), shift: 0),
        };

    private static Estimate Invert(Subordinator clock, double t, Func<Complex, Complex, Complex> ofExponent, double? shift = null)
    {
        Complex Transform(Complex gamma) => ofExponent(gamma, clock.Exponent(gamma));
        var at = shift ?? (double.IsFinite(clock.Abscissa) ? clock.Abscissa : 0);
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
        var total = Estimate.Exact(0);
        for (var i = 1; i < edges.Length; i++)
        {
            var value = GaussKronrodRule.Integrate(
                w => Math.Exp(w) * f(Math.Exp(w)),
                edges[i - 1],
                edges[i],
                out var error,
                out var size,
                1e-9,
                7,
                21
            );
            total = total.Plus(new(value, error + (1e-12 * size)));
        }

        return total;
    }
}
