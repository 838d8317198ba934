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

    internal static Estimate Of(Stages stages, double t, double lambda) => Function(stages, t, lambda, many: false)(lambda);

    /// <summary>Φₜ as a function of λ, for λ = 0 and λ ≥ <paramref name="least"/>. Its calls share their set-up, on one thread.</summary>
    /// <remarks>For many calls, one Fourier series serves every λ where each would need its own; its error is then absolute.</remarks>
    internal static Func<double, Estimate> Function(Stages stages, double t, double least, bool many)
    {
        var mixtures = new ExponentialMixture?[FinestLevel(stages, t) + 1];
        ExponentialMixture Level(int level) => mixtures[level] ??= ExponentialMixture.Of(stages, t, 0, least, level);
        return lambda =>
        {
            if (t == 0 || lambda == 0)
                return Estimate.Exact(1);
            var z = stages.Exponent(lambda);
            if (stages.Inverted is null)
                return double.IsFinite(z) ? Estimate.Rounded(Math.Exp(-t * z), 8 + (40 * Math.Min(t * z, 800))) : Estimate.Exact(0);
            if (!double.IsFinite(z))
                return stages.Inner is null ? Estimate.Exact(0) : Of(stages.Inner, t, double.PositiveInfinity);
            if (stages.Inner is null && !(many && stages.Inverted.Regularity != Regularity.CutPlane))
                return InverseLaplace.Of(stages.Inverted, t, z).Clamped(1);

            for (var (level, previous) = (1, Level(0).At(lambda).Real); ; level++)
            {
                var value = Level(level).At(lambda).Real;
                var estimate = new Estimate(value, Math.Abs(value - previous) + Level(level).RangeError + (1e-13 * Math.Abs(value)));
                if (
                    estimate.Within(1e-10)
                    || estimate.Error < (stages.Inner is null ? 1e-13 / (1 + z) : 1e-15) + (2 * Level(level).RangeError)
                    || level == FinestLevel(stages, t)
                )
                    return estimate.Clamped(1);
                previous = value;
            }
        };
    }

    /// <summary>The finest level of an <see cref="ExponentialMixture"/> that is tried.</summary>
    internal static int FinestLevel(Stages stages, double t) =>
        stages is { Inverted: { } clock, Inner: null } ? Math.Max(1, int.Log2(40_000 / InverseLaplace.Terms(clock, t)))
        : stages.Inverses == 1 ? 4
        : 2;

    /// <summary>P(C(t) = 0).</summary>
    internal static double Atom(Stages stages, double t) => Of(stages, t, double.PositiveInfinity).Value;

    /// <summary>Φₜ(λ) within a modest factor of 1 − Φ, for finding scales: it takes each inverse stage at an exponential time.</summary>
    internal static double Rough(Stages stages, double t, double lambda)
    {
        var z = stages.Exponent(lambda);
        return stages.Inverted is null ? Math.Exp(-t * z)
            : stages.Inner is null ? 1 / (1 + (z / stages.Inverted.Exponent(1 / t)))
            : Rough(stages.Inner, t, stages.Inverted.Root(z));
    }
}
