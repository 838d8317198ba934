using System.Numerics;
using Swf.Core.Numerics;

namespace Swf.Core.Clocks.Families;

/// <summary>Outer(Inner(t)), whose exponent is ψ_inner(ψ_outer(λ)).</summary>
internal sealed record ComposedSubordinator(Subordinator Outer, Subordinator Inner) : Subordinator
{
    internal override int Parts => Outer.Parts + Inner.Parts;

    internal override string Spec => $"compose({Outer},{Inner})";

    internal override double Abscissa => Outer.Reaches(Inner.Abscissa);

    internal override double Growth => Outer.Growth * Inner.Growth;

    internal override bool HasSampler => Outer.HasSampler && Inner.HasSampler;

    internal override Regularity Regularity => Outer.Regularity < Inner.Regularity ? Outer.Regularity : Inner.Regularity;

    internal override double TotalRate => double.IsFinite(Outer.TotalRate) ? Inner.Exponent(Outer.TotalRate) : Inner.TotalRate;

    internal override double DriftRate => Outer.DriftRate * Inner.DriftRate;

    internal override Option<JumpParts> Decomposition =>
        (Outer, Inner) switch
        {
            (_, PoissonClock poisson) => new JumpParts(0, [], [new(poisson.Rate, Outer)]),
            (_, { IsDrift: true }) => Outer.Decomposition.Map(parts => parts.Scaled(1, Inner.DriftRate)),
            ({ IsDrift: true }, _) => Inner.Decomposition.Map(parts => parts.Scaled(Outer.DriftRate, 1)),
            (StableClock a, StableClock b) => new StableClock(a.Alpha * b.Alpha).Decomposition,
            _ => None,
        };

    internal override Complex Exponent(Complex z) => Inner.Exponent(Outer.Exponent(z));

    internal override Fixed Exponent(Fixed lambda) => Inner.Exponent(Outer.Exponent(lambda));

    internal override double Increment(Rng rng, double time, double cap) =>
        Inner.Increment(rng, time, double.PositiveInfinity) is var span && span is > 0 and < double.PositiveInfinity
            ? Outer.Increment(rng, span, cap)
            : span;

    internal override double LogIncrement(Rng rng, double logTime) =>
        Inner.LogIncrement(rng, logTime) is var log && double.IsFinite(log) ? Outer.LogIncrement(rng, log) : log;

    internal override Complex LogExponent(Complex logZ) => Inner.LogExponent(Outer.LogExponent(logZ));
}
