using System.Numerics;

namespace Swf.Core.Clocks.Families;

/// <summary>Outer(Inner(t)), whose exponent is ψ_inner(ψ_outer(λ)).</summary>
internal sealed record ComposedSubordinator(Subordinator Outer, Subordinator Inner) : Subordinator
{
    internal override int Parts => Outer.Parts + Inner.Parts;

    internal override string Spec => $"compose({Outer},{Inner})";

    internal override double Abscissa => Outer.Reaches(Inner.Abscissa);

    internal override Regularity Regularity => Outer.Regularity < Inner.Regularity ? Outer.Regularity : Inner.Regularity;

    internal override double TotalRate => double.IsFinite(Outer.TotalRate) ? Inner.Exponent(Outer.TotalRate) : Inner.TotalRate;

    internal override double DriftRate => Outer.DriftRate * Inner.DriftRate;

    internal override Complex Exponent(Complex z) => Inner.Exponent(Outer.Exponent(z));
}
