using Swf.Core.Numerics;

namespace Swf.Core.Clocks;

/// <summary>Φₜ(λ) = E exp(−λ C(t)), for every clock.</summary>
public static class ClockLaplace
{
    /// <summary>Φₜ(λ), for t ≥ 0 and λ ≥ 0. At λ = ∞ it is the probability that the clock has not moved.</summary>
    public static Either<SwfError, Estimate> Laplace(this Clock clock, double time, double lambda) =>
        (CheckTime(time) | (lambda >= 0 ? Valid : SwfError.Invalid($"lambda must not be negative, and is {lambda}")))
            .AndThen(() => Of(Stages.Of(clock), time, lambda).Vouched("the Laplace transform"));

    internal static Checked CheckTime(double time) =>
        !(time >= 0 && double.IsFinite(time)) ? SwfError.Invalid($"a time must be finite and not negative, and is {time}")
        : time is > 0 and < 1e-100 or > 1e100 ? SwfError.Limit($"a positive model time must lie between 1e-100 and 1e100, not {time}")
        : Valid;

    internal static Estimate Of(Stages stages, double t, double lambda) =>
        (stages.Exponent(lambda), stages.Inverted.Case, stages.Inner.Case) switch
        {
            _ when t == 0 || lambda == 0 => Estimate.Exact(1),
            (var z, _, var inner) when !double.IsFinite(z) =>
                inner is Stages within ? Of(within, t, double.PositiveInfinity) : Estimate.Exact(0),
            (_, _, Stages) => Refined(stages, t, lambda),
            (var z, Subordinator inverted, _) => InverseLaplace.Of(inverted, t, z).Clamped(1),
            var (z, _, _) => Estimate.Rounded(Math.Exp(-t * z), 8 + (40 * Math.Min(t * z, 800))),
        };

    /// <summary>The finest level of an <see cref="ExponentialMixture"/> that is tried.</summary>
    internal static int FinestLevel(Stages stages, double t) =>
        stages is { Inverted.Case: Subordinator clock, Inner.IsNone: true } ? Math.Max(1, int.Log2(40_000 / InverseLaplace.Terms(clock, t)))
        : stages.Inverses == 1 ? 4
        : 2;

    /// <summary>P(C(t) = 0).</summary>
    internal static double Atom(Stages stages, double t) => Of(stages, t, double.PositiveInfinity).Value;

    /// <summary>Φₜ(λ) within a modest factor of 1 − Φ, for finding scales: it takes each inverse stage at an exponential time.</summary>
    internal static double Rough(Stages stages, double t, double lambda) =>
        (stages.Exponent(lambda), stages.Inverted.Case, stages.Inner.Case) switch
        {
            (var z, Subordinator inverted, Stages inner) => Rough(inner, t, inverted.Root(z)),
            (var z, Subordinator inverted, _) => 1 / (1 + (z / inverted.Exponent(1 / t))),
            var (z, _, _) => Math.Exp(-t * z),
        };

    // Ever finer mixtures, until two agree.
    private static Estimate Refined(Stages stages, double t, double lambda)
    {
        ExponentialMixture At(int level) => ExponentialMixture.Of(stages, t, 0, lambda, level);
        for (var (level, previous) = (1, At(0).At(lambda).Real); ; level++)
        {
            var mixture = At(level);
            var value = mixture.At(lambda).Real;
            var estimate = new Estimate(value, Math.Abs(value - previous) + mixture.RangeError + (1e-13 * Math.Abs(value)));
            if (estimate.Within(1e-10) || estimate.Error < 1e-15 + (2 * mixture.RangeError) || level == FinestLevel(stages, t))
                return estimate.Clamped(1);
            previous = value;
        }
    }
}
