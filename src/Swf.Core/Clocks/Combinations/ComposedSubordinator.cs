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

    internal override Complex Exponent(Complex z) => Inner.Exponent(Outer.Exponent(z));

    internal override Fixed Exponent(Fixed lambda) => Inner.Exponent(Outer.Exponent(lambda));

    internal override double Increment(Rng rng, double time, double cap) =>
        Inner.Increment(rng, time, double.PositiveInfinity) is var span && span is > 0 and < double.PositiveInfinity
            ? Outer.Increment(rng, span, cap)
            : span;
}
