using Swf.Core.Clocks.Families;

namespace Swf.Core.Clocks;

/// <summary>
/// A clock as Outer ∘ inverse(Inverted) ∘ Inner, with neighbours of one kind merged: two subordinators compose to one,
/// and inverse(A) ∘ inverse(B) is inverse(B ∘ A). A missing part is the identity, and Inner begins with a subordinator.
/// </summary>
internal sealed record Stages(Subordinator? Outer, Subordinator? Inverted, Stages? Inner)
{
    public int Inverses => Inverted is null ? 0 : 1 + (Inner?.Inverses ?? 0);

    public static Stages Of(Clock clock) => Prepend(clock, null);

    /// <summary>The argument that the inverse stage sees.</summary>
    public double Exponent(double lambda) =>
        Outer is null ? lambda
        : double.IsFinite(lambda) ? Outer.Exponent(lambda)
        : Outer.TotalRate;

    /// <summary>The clock that at time 1 has this one's law at an independent exponential time. R(Exp(λ)) is Exp(ψ(λ)).</summary>
    public Stages AtExponentialTime(double rate) =>
        Inner is not null ? this with { Inner = Inner.AtExponentialTime(rate) }
        : Of(new GammaClock(1, Inverted?.Exponent(rate) ?? rate)) is var stopped && Outer is null ? stopped
        : Prepend(Outer, stopped);

    private static Stages Prepend(Clock clock, Stages? rest) =>
        clock switch
        {
            ChainedClock chain => Prepend(chain.Outer, Prepend(chain.Inner, rest)),
            InverseClock inverse when rest is { Outer: null, Inverted: { } next } => rest with
            {
                Inverted = new ComposedSubordinator(next, inverse.Of),
            },
            InverseClock inverse => new(null, inverse.Of, rest),
            _ => new(
                rest?.Outer is { } next ? new ComposedSubordinator((Subordinator)clock, next) : (Subordinator)clock,
                rest?.Inverted,
                rest?.Inner
            ),
        };
}
