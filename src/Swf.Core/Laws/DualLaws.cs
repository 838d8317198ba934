using Swf.Core.Clocks;
using Swf.Core.Duals;
using Swf.Core.Processes;

namespace Swf.Core.Laws;

/// <summary>The laws of the dual process.</summary>
public static class DualLaws
{
    private const double Both = 2 * DualRow.Relative;

    /// <summary>The dual's law sums to 1.</summary>
    public static Either<SwfError, Verdict> Normalisation(Instance at) =>
        at.Row(at.Level).Map(row => Verdict.Equal(row.Values.Sum(), 1, DualRow.Relative, row.Values.Length * row.AbsoluteError));

    /// <summary>The dual is stochastically lower at a later time.</summary>
    public static Either<SwfError, Verdict> Monotonicity(Instance at) =>
        from early in at.Row(at.Level).Query()
        from late in at.Row(at.Level, 1.5 * at.Time)
        let slack = (at.Level + 1) * (early.AbsoluteError + late.AbsoluteError)
        select Verdict.Worst(early.Values.Select((_, k) => Verdict.AtMost(late.Values[k..].Sum(), early.Values[k..].Sum(), Both, slack)));

    /// <summary>Sampling consistency: q(m−1,k) = [λₖ₊₁ q(m,k+1) + (λₘ − λₖ) q(m,k)]/λₘ.</summary>
    public static Either<SwfError, Verdict> SamplingConsistency(Instance at) =>
        from upper in at.Row(at.Level).Query()
        from lower in at.Row(at.Level - 1)
        select SameRow(Algebra(at).Lower(upper.Values, at.Level - 1), lower.Values, (2 * upper.AbsoluteError) + lower.AbsoluteError);

    /// <summary>The dual has not left level n with probability Φₜ(λₙ).</summary>
    public static Either<SwfError, Verdict> Holding(Instance at) =>
        from row in at.Row(at.Level).Query()
        from phi in at.Kernel.Eigenvalue(at.Level)
        select Verdict.Equal(row.Values[^1], phi.Value, DualRow.Relative, row.AbsoluteError + phi.Error);

    /// <summary>
    /// Chapman-Kolmogorov: the law over 2t is the square of the law over t. It holds for subordinators, and fails for inverse clocks.
    /// </summary>
    public static Either<SwfError, Verdict> ChapmanKolmogorov(Instance at) =>
        from once in at.Row(at.Level).Query()
        from twice in at.Row(at.Level, 2 * at.Time)
        select SameRow(
            Algebra(at).Multiply(once.Values, once.Values),
            twice.Values,
            (2 * (at.Level + 1) * once.AbsoluteError) + twice.AbsoluteError
        );

    /// <summary>
    /// Unit jumps: two deaths take at least as long as each alone, so P(two or more) ≤ (1 − Φ(λₘ))(1 − Φ(λₘ₋₁)), which is of second order
    /// in a short time. It holds for inverse clocks and drifts, and over a short time fails for a subordinator that jumps.
    /// </summary>
    public static Either<SwfError, Verdict> UnitJumps(Instance at) =>
        from upper in at.Row(at.Level).Query()
        from lower in at.Row(at.Level - 1)
        select Verdict.AtMost(
            upper.Values[..^2].Sum(),
            upper.Values[..^1].Sum() * lower.Values[..^1].Sum(),
            2 * Both,
            2 * at.Level * (upper.AbsoluteError + lower.AbsoluteError)
        );

    /// <summary>The resolvent identity R(a) − R(b) = (b − a) R(a) R(b), at a = 1/t and b = 2/t. It holds for subordinators.</summary>
    public static Either<SwfError, Verdict> ResolventIdentity(Instance at) =>
        from a in Kernel.Resolvent(at.Theta, at.Clock, 1 / at.Time).Bind(kernel => kernel.Row(at.Level, at.Level)).Query()
        from b in Kernel.Resolvent(at.Theta, at.Clock, 2 / at.Time).Bind(kernel => kernel.Row(at.Level, at.Level))

            // The rows are aR(a) and bR(b), for which the identity reads 2A = B + AB.
        let product = Algebra(at).Multiply(a.Values, b.Values)
        select SameRow(a.Values, [.. b.Values.Zip(product, (x, y) => (x + y) / 2)], (at.Level + 2) * (a.AbsoluteError + b.AbsoluteError));

    /// <summary>The subordinator of which this clock is the inverse, alone.</summary>
    internal static Option<Subordinator> Inverted(Clock clock) =>
        Stages.Of(clock) is { Outer.IsNone: true, Inner.IsNone: true } stages ? stages.Inverted : None;

    private static RowAlgebra Algebra(Instance at) => new(at.Theta.Spectrum, at.Level);

    private static Verdict SameRow(double[] left, double[] right, double absolute) =>
        Verdict.Worst(left.Zip(right, (a, b) => Verdict.Equal(a, b, 2 * Both, absolute)));
}
