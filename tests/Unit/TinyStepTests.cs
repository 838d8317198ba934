using MathNet.Numerics;
using Swf.Core.Clocks;
using static Swf.Tests.Check;
using static Swf.Tests.Unit.Make;

namespace Swf.Tests.Unit;

/// <summary>An inverse gamma clock R feels steps of its inner clock G that lie far below the least double.</summary>
public class TinyStepTests
{
    // R(G) ≤ u just when G < S(u). For gamma variates of rates 1 and 3 that has the probability I(shape, 2u), at 1/(1 + 3).
    [Theory]
    [InlineData(0.2)]
    [InlineData(0.01)]
    [InlineData(1e-4)]
    [InlineData(1e-9)]
    public void The_transform_and_the_dual_are_integrals_of_a_beta_law(double shape)
    {
        double Phi(double t, double lambda) =>
            Enumerable
                .Range(-500, 540)
                .Select(i => Math.Exp(i / 10.0))
                .Sum(e => e * Math.Exp(-e) * SpecialFunctions.BetaRegularized(t, 2 * e / lambda, 0.25) / 10);
        var clock = Clock.Parse("compose(inverse(gamma(2,3)),gamma(1,1))");
        foreach (var lambda in new[] { 0.5, 40, 1e5 })
        {
            var found = clock.Laplace(shape, lambda);
            Close(Phi(shape, lambda), found.Value, 1e-11);
            Assert.InRange(found.Error, 0, 1e-10 * found.Value);
        }

        var (row, paper) =
            (new SwfPrior([1, 0.5], clock).Transition(shape).DualLevel(3), new Paper([1.5], (t, x) => x == 0 ? 1 : Phi(t, x)));
        Assert.InRange(row.AbsoluteError, 0, 1e-12);
        for (var k = 0; k <= 3; k++)
            Close(paper.Dual(3, k, shape), row.Probabilities[k], 1e-9, 1e-12);
    }

    // The later readings are right only if the overshoot, itself below the least double, is carried from step to step.
    [Theory]
    [InlineData("compose(inverse(gamma(2,3)),gamma(1,1))", 1e-3, 0)]
    [InlineData("compose(inverse(gamma(2,3)),gamma(1,1))", 1e-12, 0)]
    [InlineData("compose(compose(inverse(gamma(1.5,3)+gamma(0.5,3)),drift(5)),gamma(0.3,5)+gamma(0.7,5))", 1e-3, 0)]
    [InlineData("compose(inverse(gamma(2,3)+poisson(2e5)),gamma(1,1))", 1e-5, 2e5)]
    public void Each_reading_of_a_path_has_its_beta_law(string spec, double step, double jumps)
    {
        double[] times = [step, 1.3 * step, 4 * step];
        var sampler = new SwfPrior([1, 1], Clock.Parse(spec)).Sampler(times, 1);
        var paths = Enumerable.Range(0, Fit.Draws).Select(n => sampler.DrawClock(n)).ToList();

        // A unit jump passes G, but for a probability of about t/5.
        double AtMost(double t, double u) => 1 - (Math.Exp(-jumps * u) * SpecialFunctions.BetaRegularized(2 * u, t, 0.75));
        foreach (var (i, t) in times.Index())
            Fit.Holds(Fit.Distribution([.. paths.Select(path => path[i])], u => AtMost(t, u)));
    }

    [Theory]
    [InlineData("drift(3)+gamma(2,3)")]
    [InlineData("tempered(0.01,5)+poisson(2)")]
    [InlineData("compose(gamma(2,3),truncated(0.3,1,2))")]
    [InlineData("compose(ig(1,2),gamma(2,3))")]
    public void An_exponent_in_logarithms_is_the_exponent(string spec)
    {
        foreach (var log in new System.Numerics.Complex[] { new(3, 1), new(250, -1.5), new(600, 1) })
        {
            var expected = System.Numerics.Complex.Log(Levy(spec).Exponent(System.Numerics.Complex.Exp(log)));
            Close(0, (Levy(spec).LogExponent(log) - expected).Magnitude, 0, 1e-12);
        }
    }

    [Fact]
    public void A_traced_state_keeps_tiny_times_by_their_logarithms()
    {
        Close(-1000 + Math.Log(3), (new Duration(-1000) + Duration.FromLog(-1000 + Math.Log(2))).Log, 1e-15);
        Close(-1000 + Math.Log(0.75), (new Duration(-1000) - new Duration(-1000 - Math.Log(4))).Log, 1e-15);

        // A jump of age e⁻²⁰⁰⁰ has the density 1/u, over the 2000 − log 3 − γ e-folds that it may span.
        var sampler = ClockSampler.Of(AnyClock("compose(inverse(gamma(2,3)),gamma(1,1))")).Value();
        var folds = 2000 - Math.Log(3) - Constants.EulerMascheroni;
        Close(1000 - Math.Log(2 * folds), sampler.LogOvershootDensity([0, -2000, 1, -1], [-1000, 0, 1, 0]), 1e-14);
        double[] path = [-1000, 0, 1, 0];
        ClockSampler.Rewind(path, [0, 0, 1, -1000], [0, 0, 1, 0]);
        Close(-1000 + Math.Log(2), path[0], 1e-15);
    }
}
