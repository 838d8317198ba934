using Swf.Core.Clocks.Families;

namespace Swf.Core.Clocks;

/// <summary>
/// A random clock C: non-decreasing, with C(0) = 0. The union is closed, and every value is valid.
/// Its Markov cases are the <see cref="Subordinator"/>s.
/// </summary>
public abstract record Clock
{
    /// <summary>The most families and inverses that one clock may combine, which also bounds its depth.</summary>
    internal const int MaxParts = 32;

    private protected Clock() { }

    /// <summary>The number of families in the clock.</summary>
    internal virtual int Parts => 1;

    /// <summary>The text that <see cref="Parse"/> reads back.</summary>
    internal abstract string Spec { get; }

    /// <summary>Reads a clock such as <c>drift(0.1)+gamma(a=5,b=2)</c>.</summary>
    public static Either<SwfError, Clock> Parse(string spec) => new ClockParser(spec).Parse();

    /// <summary>R(t) = inf{u : S(u) > t}, for a strictly increasing S. The inverse of a pure drift is given as a drift.</summary>
    public static Either<SwfError, Clock> Inverse(Subordinator clock) =>
        (clock.CheckStrictlyIncreasing("inverse") | CheckParts(clock.Parts + 1)).AndThen(() =>
            clock.IsDrift ? Subordinator.Drift(1 / clock.DriftRate).Map(Clock (drift) => drift) : new InverseClock(clock)
        );

    /// <summary>outer(inner(t)), for independent clocks. Two subordinators give a subordinator.</summary>
    public static Either<SwfError, Clock> Compose(Clock outer, Clock inner) =>
        CheckParts(outer.Parts + inner.Parts).Then<Clock>(() =>
            (outer, inner) is (Subordinator first, Subordinator second)
                ? new ComposedSubordinator(first, second)
                : new ChainedClock(outer, inner)
        );

    /// <summary>The text that <see cref="Parse"/> reads back as an equal clock.</summary>
    public sealed override string ToString() => Spec;

    private protected static Checked CheckParts(int parts) =>
        parts > MaxParts ? SwfError.Invalid($"a clock may combine at most {MaxParts} parts, and this one has {parts}") : Valid;
}
