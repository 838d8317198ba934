using Swf.Core.Duals;
using static Swf.Tests.Check;

namespace Swf.Tests.Properties;

public class DualProperties
{
    [Law]
    public void A_row_is_a_law_on_the_levels_at_or_below_its_start(DualProblem p, Gap t)
    {
        var row = Row(p, t.Value);
        Assert.Equal(p.Level + 1, row.Length);
        Assert.All(row, q => Assert.InRange(q, 0, 1 + 1e-12));
        Close(1, row.Sum(), 1e-12);
        Close(Math.Exp(-t.Value * p.Clock.Exponent(new Spectrum(p.Total)[p.Level])), row[^1], 1e-9, 1e-259);
    }

    [Law]
    public void The_level_falls_stochastically_with_time(DualProblem p, Gap t, Gap more)
    {
        var (early, late) = (Row(p, t.Value), Row(p, t.Value + more.Value));
        for (var k = 0; k <= p.Level; k++)
            Assert.True(late[k..].Sum() <= (early[k..].Sum() * (1 + 2e-9)) + 1e-259, $"level {k}");
    }

    [Law]
    public void Chapman_Kolmogorov(DualProblem p, Gap s, Gap t) =>
        SameRow(Row(p, s.Value + t.Value), Algebra(p).Multiply(Row(p, s.Value), Row(p, t.Value)), 1e-9);

    [Law]
    public void A_lower_row_follows_from_a_higher_one(DualProblem p, Gap t) =>
        SameRow(Row(p with { Level = p.Level / 2 }, t.Value), Algebra(p).Lower(Row(p, t.Value), p.Level / 2), 1e-9);

    [Law]
    public void Contours_agree_with_positive_products(DualProblem p, Gap t) =>
        SameRow(
            JumpRates.Of(p.Clock, Algebra(p)).Value().Exp(t.Value),
            SubordinatorRows.ByContour(p.Clock, Algebra(p), t.Value).IfNone(() => Row(p, t.Value)),
            1e-9
        );

    [Law]
    public void The_jump_rates_sum_to_the_exponent(DualProblem p) =>
        Close(p.Clock.Exponent(new Spectrum(p.Total)[p.Level]), JumpRates.Of(p.Clock, Algebra(p)).Value().Leaving, 1e-10);

    [Law]
    public void A_short_row_is_the_papers_alternating_sum(DualProblem problem, Gap t)
    {
        var p = problem with { Level = Math.Min(problem.Level, 8) };
        var (paper, row) = (new Paper([p.Total], (time, lambda) => Math.Exp(-time * p.Clock.Exponent(lambda))), Row(p, t.Value));
        for (var k = 0; k <= p.Level; k++)
            Close(paper.Dual(p.Level, k, t.Value), row[k], 1e-9, 1e-12);
    }

    private static RowAlgebra Algebra(DualProblem p) => new(new(p.Total), p.Level);

    private static double[] Row(DualProblem p, double time) => SubordinatorRows.Of(p.Clock, Algebra(p), time).Value();
}
