using Swf.Core.Clocks.Families;

namespace Swf.Core.Clocks;

/// <summary>
/// A clock as Outer ∘ inverse(Inverted) ∘ Inner, with neighbours of one kind merged: two subordinators compose to one,
/// and inverse(A) ∘ inverse(B) is inverse(B ∘ A). A missing part is the identity, and Inner begins with a subordinator.
/// </summary>
internal sealed record Stages(Option<Subordinator> Outer, Option<Subordinator> Inverted, Option<Stages> Inner)
{
    public int Inverses => Inverted.IsNone ? 0 : 1 + Inner.Match(inner => inner.Inverses, 0);

    /// <summary>Whether Φ comes from an <see cref="ExponentialMixture"/> when it is wanted at many points.</summary>
    public bool NeedsQuadrature => Inner.IsSome || Inverted.Exists(clock => clock.Regularity != Regularity.CutPlane);

    public static Stages Of(Clock clock) => new Stages(None, None, None).After(clock);

    /// <summary>The argument that the inverse stage sees.</summary>
    public double Exponent(double lambda) =>
        Outer.Case is not Subordinator outer ? lambda
        : double.IsFinite(lambda) ? outer.Exponent(lambda)
        : outer.TotalRate;

    /// <summary>The clock that at time 1 has this one's law at an independent exponential time. R(Exp(λ)) is Exp(ψ(λ)).</summary>
    public Stages AtExponentialTime(double rate)
    {
        var stopped = Of(new GammaClock(1, Inverted.Match(clock => clock.Exponent(rate), rate)));
        return Inner.Case is Stages inner ? this with { Inner = inner.AtExponentialTime(rate) } : Outer.Match(stopped.After, stopped);
    }

    // clock ∘ this
    private Stages After(Clock clock) =>
        (clock, Outer.Case, Inverted.Case) switch
        {
            (ChainedClock chain, _, _) => After(chain.Inner).After(chain.Outer),
            (InverseClock inverse, Subordinator, _) => new(None, inverse.Of, this),
            (InverseClock inverse, _, Subordinator next) => this with { Inverted = new ComposedSubordinator(next, inverse.Of) },
            (InverseClock inverse, _, _) => this with { Inverted = inverse.Of },
            (_, Subordinator next, _) => this with { Outer = new ComposedSubordinator((Subordinator)clock, next) },
            _ => this with { Outer = (Subordinator)clock },
        };
}
