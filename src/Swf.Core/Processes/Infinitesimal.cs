using Swf.Core.Clocks;
using Swf.Core.Duals;
using Swf.Core.Mixtures;
using Swf.Core.Numerics;

namespace Swf.Core.Processes;

/// <summary>Coefficient · Π xᵢ^Powersᵢ.</summary>
public sealed record Monomial(Counts Powers, double Coefficient);

/// <summary>The rates of the dual and the generator of the signal, under a subordinator.</summary>
public static class Infinitesimal
{
    /// <summary>The most lineages.</summary>
    internal const int MaxLevel = 20_000;

    /// <summary>The rate of the dual's jump from a level to each lower one. They sum to ψ(λ_from).</summary>
    public static Either<SwfError, Arr<double>> JumpRates(Theta theta, Subordinator clock, int from) =>
        from < 0 ? SwfError.Invalid($"a level must not be negative, and is {from}")
        : from > MaxLevel ? SwfError.Limit($"jump rates are limited to {MaxLevel} lineages, and {from} were asked for")
        : from == 0 ? Arr<double>.Empty
        : Duals.JumpRates.Of(clock, new(theta.Spectrum, from))
            .Map(generator => new Arr<double>(generator.Rates[..from]))
            .ToEither(() => SubordinatorRows.TooHigh(from));

    /// <summary>
    /// The generator on a polynomial. By duality it takes xⁿ to Σ_{l&lt;n} rate(|n|,|l|) H(l;n) μ(n)/μ(l) xˡ − ψ(λ_|n|) xⁿ.
    /// </summary>
    public static Either<SwfError, Seq<Monomial>> Generator(Theta theta, Subordinator clock, IEnumerable<Monomial> polynomial) =>
        from terms in Either<SwfError, Monomial[]>.Right([.. polynomial]).Query()
        from _ in terms.CheckAll(term => theta.CheckTypes(term.Powers) | CheckCoefficient(term.Coefficient))
        from images in terms.Select(term => OnMonomial(theta, clock, term)).Collect()
        select images
            .SelectMany(image => image)
            .GroupBy(term => term.Powers, (powers, like) => new Monomial(powers, like.Sum(term => term.Coefficient)))
            .Where(term => term.Coefficient != 0)
            .ToSeq()
            .Strict();

    /// <summary>
    /// The subordinator whose generator L drives the clock's evolution equation: the clock itself, or for S ∘ inverse(R) the outer S,
    /// with R's Caputo derivative in place of d/dt.
    /// </summary>
    public static Either<SwfError, Subordinator> Driver(Clock clock) =>
        Stages.Of(clock) is { Inner.IsNone: true } stages
            ? stages.Outer.IfNone(Subordinator.Identity)
            : SwfError.Invalid($"{clock} has no generator, since it runs an inverse clock on a subordinator's time");

    private static Checked CheckCoefficient(double value) =>
        double.IsFinite(value) ? Valid : SwfError.Invalid($"a coefficient must be finite, not {value}");

    private static Either<SwfError, IEnumerable<Monomial>> OnMonomial(Theta theta, Subordinator clock, Monomial term) =>
        from rates in JumpRates(theta, clock, term.Powers.Total).Query()
        from below in TypedDual.Below(term.Powers, k => k < rates.Count ? rates[k] : -clock.Exponent(theta.Spectrum[k]))
        select below.AsEnumerable()
            .Select(l => new Monomial(l.Counts, term.Coefficient * l.Weight * MomentRatio(theta, term.Powers, l.Counts)));

    // μ(n)/μ(l)
    private static double MomentRatio(Theta theta, Counts n, Counts l) =>
        Math.Exp(
            Enumerable.Range(0, theta.Types).Sum(i => LogGamma.Rising(theta[i] + l[i], n[i] - l[i]))
                - LogGamma.Rising(theta.Total + l.Total, n.Total - l.Total)
        );
}
