using Swf.Core.Clocks;

namespace Swf;

/// <summary>The transforms and the jumps of a clock. All times here are model time.</summary>
public static class ClockTheory
{
    /// <summary>Φₜ(λ) = E exp(−λ C(t)). At λ = ∞ it is the probability that the clock has not moved.</summary>
    public static Estimate Laplace(this Clock clock, double time, double lambda) =>
        Estimate.From(Clock.Unwrap(clock).Laplace(time, lambda));

    /// <summary>A subordinator's Laplace exponent ψ(λ).</summary>
    public static double Exponent(this Clock clock, double lambda)
    {
        Unwrapping.Require(lambda >= 0 && double.IsFinite(lambda), $"lambda must be finite and not negative, and is {lambda}");
        return Clock.AsSubordinator(clock, "an exponent").Exponent(lambda);
    }

    /// <summary>
    /// The density of a subordinator's Lévy measure. A Poisson part is an atom, and shows only in <see cref="LevyTail"/>.
    /// </summary>
    public static Estimate LevyDensity(this Clock clock, double size) =>
        Estimate.From(Clock.AsSubordinator(clock, "a Lévy density").LevyDensity(size));

    /// <summary>The rate of a subordinator's jumps that are larger than <paramref name="size"/>.</summary>
    public static Estimate LevyTail(this Clock clock, double size) =>
        Estimate.From(Clock.AsSubordinator(clock, "a Lévy tail").LevyTail(size));

    /// <summary>A strictly increasing subordinator's potential density κ(t): the expected speed of its inverse.</summary>
    public static Estimate PotentialDensity(this Clock clock, double time) =>
        Estimate.From(Clock.AsSubordinator(clock, "a potential density").PotentialDensity(time));

    /// <summary>A subordinator's generalised Caputo derivative of f: β f′(t) + ∫₀ᵗ f′(s) π̄(t−s) ds.</summary>
    public static Estimate CaputoDerivative(this Clock clock, Func<double, double> f, Func<double, double> derivative, double time)
    {
        ArgumentNullException.ThrowIfNull(f);
        ArgumentNullException.ThrowIfNull(derivative);
        return Estimate.From(Clock.AsSubordinator(clock, "a Caputo derivative").CaputoDerivative(f, derivative, time));
    }

    /// <summary>The Mittag-Leffler function E_α(z), for 0 &lt; α ≤ 1 and z ≤ 0. Φₜ(λ) of the inverse stable clock is E_α(−λt^α).</summary>
    public static Estimate MittagLeffler(double alpha, double z)
    {
        Unwrapping.Require(z <= 0, $"the Mittag-Leffler function is given for arguments up to 0, not {z}");
        return (alpha == 1 ? Clock.Identity : Clock.Inverse(Clock.Stable(alpha))).Laplace(1, -z);
    }
}
