using Swf.Core.Clocks;
using Swf.Core.Duals;
using Swf.Core.Mixtures;
using Swf.Core.Numerics;

namespace Swf.Core.Processes;

/// <summary>
/// What the prior does from the clock's origin to one time: the transition law, or the resolvent, which is the transition
/// law at an exponential time over its rate. Every quantity of a resolvent is the Laplace transform in t of the transition law's.
/// </summary>
public sealed record Kernel
{
    /// <summary>The most lineages, and the highest level of an entrance law.</summary>
    internal const int MaxLevel = 2_000_000;

    private readonly Clock source;
    private readonly bool isResolvent;

    private Kernel(Theta theta, Clock source, Stages clock, double time, double mass, bool isResolvent) =>
        (Theta, this.source, Clock, Time, Mass, this.isResolvent) = (theta, source, clock, time, mass, isResolvent);

    /// <summary>θ.</summary>
    public Theta Theta { get; }

    /// <summary>The total mass: 1 for a transition law, and 1/rate for a resolvent.</summary>
    public double Mass { get; }

    /// <summary>The mass on the starting point itself, where the clock has not moved.</summary>
    public double Atom => Mass * ClockLaplace.Atom(Clock, Time);

    internal Stages Clock { get; }

    internal double Time { get; }

    /// <summary>The law of X(C(t)) given X(0), for t ≥ 0 in model time.</summary>
    public static Either<SwfError, Kernel> Transition(Theta theta, Clock clock, double time) =>
        ClockLaplace.CheckTime(time).Then(() => new Kernel(theta, clock, Stages.Of(clock), time, 1, isResolvent: false));

    /// <summary>∫ exp(−rate · t) (the transition law at t) dt.</summary>
    public static Either<SwfError, Kernel> Resolvent(Theta theta, Clock clock, double rate) =>
        rate is >= 1e-50 and <= 1e50
            ? new Kernel(theta, clock, Stages.Of(clock).AtExponentialTime(rate), 1, 1 / rate, isResolvent: true)
            : SwfError.Invalid($"the rate of a resolvent must lie between 1e-50 and 1e50, not {rate}");

    /// <summary>Φₜ(λₙ): the eigenvalue on the polynomials of degree n, and the probability that the dual has not left level n.</summary>
    public Either<SwfError, Estimate> Eigenvalue(int n) =>
        n < 0
            ? SwfError.Invalid($"a degree must not be negative, and is {n}")
            : ClockLaplace.Of(Clock, Time, Theta.Spectrum[n]).Vouched("the eigenvalue").Map(value => value.Times(Mass));

    /// <summary>The law of the dual's level, from a finite one.</summary>
    public Either<SwfError, DualLaw> Dual(int from) => Row(from, from).Map(row => Law(row, 0));

    /// <summary>The entrance law: the dual's level from infinity, up to a given one. The rest of the mass is above that.</summary>
    public Either<SwfError, DualLaw> Entrance(int upTo) => Row(double.PositiveInfinity, upTo).Map(row => Law(row, Atom));

    /// <summary>The probability that the typed dual goes from m to l: q(|m|,|l|) H(l;m).</summary>
    public Either<SwfError, Estimate> Dual(Counts from, Counts to) =>
        (Theta.CheckTypes(from) | Theta.CheckTypes(to))
            .AndThen(() => Row(from.Total, from.Total))
            .Map(row => to.Total > from.Total ? Estimate.Exact(0) : Entry(row, to.Total).Times(TypedDual.Hypergeometric(to, from)));

    /// <summary>The typed dual's whole law: every l ≤ m, by level, with its probability.</summary>
    public Either<SwfError, Seq<Component>> DualTypes(Counts from) =>
        Theta.CheckTypes(from).AndThen(() => Row(from.Total, from.Total)).Bind(row => TypedDual.Below(from, k => Mass * row.Values[k]));

    /// <summary>The typed dual from infinitely many lineages with these shares, up to a level: q(∞,|l|) Multinomial(l; x).</summary>
    public Either<SwfError, Seq<Component>> EntranceTypes(Shares from, int upTo) =>
        from.CheckTypes(Theta)
            .AndThen(() => Row(double.PositiveInfinity, upTo))
            .Bind(row => TypedDual.Drawn(from, upTo, k => Mass * row.Values[k]));

    /// <summary>E[Π Xᵢ^nᵢ] from x, by duality: μ(n) Σₗ q(|n|,|l|) H(l;n) xˡ/μ(l), a sum of positive terms.</summary>
    public Either<SwfError, Estimate> Moment(Shares from, Counts powers) =>
        (from.CheckTypes(Theta) | Theta.CheckTypes(powers))
            .AndThen(() => Row(powers.Total, powers.Total))
            .Map(row => Estimate.Sum(TypedDual.LevelMoments(Theta, from, powers).Select((moment, k) => Entry(row, k).Times(moment))));

    /// <summary>Whether the two are of one kind, with equal θ, clock, and time or rate.</summary>
    public bool Equals(Kernel? other) =>
        other is not null
        && (Theta, source, Time, Mass, isResolvent) == (other.Theta, other.source, other.Time, other.Mass, other.isResolvent);

    /// <inheritdoc/>
    public override int GetHashCode() => Theta.GetHashCode() ^ (Time * Mass).GetHashCode();

    /// <summary>Its kind, clock and θ.</summary>
    public override string ToString() =>
        Invariant($"{(isResolvent ? "resolvent at rate" : "transition at time")} {Time / Mass} under {source}, θ = {Theta}");

    internal Either<SwfError, DualRow> Row(double from, int upTo) =>
        upTo < 0 ? SwfError.Invalid($"a level must not be negative, and is {upTo}")
        : upTo > MaxLevel ? SwfError.Limit($"the level {upTo} is above the limit of {MaxLevel}")
        : DualRow.Of(Clock, new(Theta.Spectrum, from), upTo + 1, Time);

    private Estimate Entry(DualRow row, int k) =>
        new Estimate(row.Values[k], (DualRow.Relative * row.Values[k]) + row.AbsoluteError).Times(Mass);

    private DualLaw Law(DualRow row, double atInfinity) =>
        new(new(Array.ConvertAll(row.Values, q => q * Mass)), atInfinity, row.AbsoluteError * Mass);
}
