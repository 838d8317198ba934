using MathNet.Numerics.Integration;
using Swf.Core.Clocks;
using Swf.Core.Numerics;
using static Swf.Tests.Check;
using static Swf.Tests.Unit.Make;

namespace Swf.Tests.Unit;

/// <summary>First passages, with their ages and overshoots, and the state that an inverse clock carries.</summary>
public class PassageTests
{
    // Over an exponential level of rate q, E exp(−λ·time − a·age − b·overshoot) = q (ψ(q+a) − ψ(b)) / ((q+a−b) (λ+ψ(q))).
    // The last column is the budget of random words for one passage.
    [Theory]
    [InlineData("stable(0.6)", 1, 9.3)]
    [InlineData("gamma(2,3)", 1, 27.5)]
    [InlineData("tempered(0.6,2)", 1, 187)]
    [InlineData("truncated(0.5,1,0.4)", 1, 200)]
    [InlineData("drift(0.5)+stable(0.4)", 1, 53.5)]
    [InlineData("drift(20)+gamma(2,1)", 1, 55)]
    [InlineData("stable(0.5)+gamma(3,2)+poisson(1)", 1, 60)]
    [InlineData("drift(1)+poisson(1)+compose(gamma(1,4),poisson(3))+compose(drift(3),poisson(0.5))", 0.5, 10.8)]
    [InlineData("gamma(1,1)", 0.002, 50)]
    [InlineData("ig(1,2)+drift(0.3)", 0.05, 2280)]
    public void A_passage_has_its_joint_transform(string spec, double q, double words)
    {
        var (clock, rng) = (Levy(spec), new Rng(new(1)));
        var passage = new FirstPassage(clock, clock.Decomposition.Value());
        var crossings = Enumerable.Range(0, Fit.Draws / 2).Select(_ => passage.Over(rng, rng.Exponential() / q)).ToList();
        foreach (var (lambda, a, b) in new[] { (clock.Exponent(q), 0.0, 0.0), (0, 3, 0), (0, 0, 3), (clock.Exponent(q), 2, 0.7) })
        {
            var expected = q * (clock.Exponent(q + a) - clock.Exponent(b)) / ((q + a - b) * (lambda + clock.Exponent(q)));
            Fit.Holds(Fit.Mean(crossings.Select(c => Math.Exp(-(lambda * c.Time) - (a * c.Age) - (b * c.Overshoot))), expected));
        }

        Fit.Holds(Fit.Mean(crossings.Select(c => c.Kind == 0 ? 1.0 : 0), q * clock.DriftRate / clock.Exponent(q)));
        var first = clock.Decomposition.Value().PowerLaws.Length > 0 ? clock.Summands().First(part => !part.IsDrift).Exponent(q) : 0;
        Fit.Holds(Fit.Mean(crossings.Select(c => c.Kind == 1 ? 1.0 : 0), first / clock.Exponent(q)));
        Costs(words, Words(source => passage.Over(source, 1 / q)));
    }

    [Fact]
    public void A_truncated_increment_stops_early_past_its_cap()
    {
        var clock = Levy("truncated(0.5,1,0.1)");
        Costs(900, Words(rng => clock.Increment(rng, 3, double.PositiveInfinity)));
        Costs(510, Words(rng => Assert.InRange(clock.Increment(rng, 1000, 1), 1, 1.2)));
        var sampler = ClockSampler.Of(AnyClock("compose(drift(0.5),truncated(0.5,1,0.1))")).Value();
        Close(0.5 * 100 * clock.Tangent(0).Slope, sampler.Advance(new(new(1)), [], 100, 1).Value(), 0.1);
        Costs(510, Words(rng => ClockSampler.Of(clock).Value().Advance(rng, [], 1000, 1).Value(), 200));
    }

    [Fact]
    public void The_density_of_an_overshoot_is_the_jumps_own_beyond_the_age()
    {
        var clock = Levy("drift(1)+gamma(2,3)+truncated(0.5,2,1.5)+poisson(1)");
        var passage = new FirstPassage(clock, clock.Decomposition.Value());
        foreach (var (kind, part) in new[] { (1, Levy("gamma(2,3)")), (2, Levy("truncated(0.5,2,1.5)")) })
        {
            // Each kind has a constant of its own.
            double Ratio(double age, double over) =>
                Math.Exp(passage.LogOvershootDensity(kind, age, over))
                * part.LevyTail(age).Value().Value
                / part.LevyDensity(age + over).Value().Value;
            Close(Ratio(0.2, 0.3), Ratio(0.5, 1), 1e-12);
        }

        Close(1, GaussLegendreRule.Integrate(over => Math.Exp(passage.LogOvershootDensity(2, 0.5, over)), 0, 1, 64), 1e-12);
        Assert.Equal(0, passage.LogOvershootDensity(0, 0, 0));
        Assert.All([passage.LogOvershootDensity(-1, 0.5, 0.5), passage.LogOvershootDensity(2, 1, 0.6)], log =>
            Assert.True(double.IsNegativeInfinity(log))
        );
    }

    // A traced stage holds its overshoot, age, kind, and the span for which it last stood still.
    [Fact]
    public void A_traced_state_ages_while_it_stands_and_can_be_taken_back()
    {
        var (sampler, rng) = (
            ClockSampler.Of(AnyClock("compose(inverse(gamma(2,3)),compose(drift(2),inverse(stable(0.5))))")).Value(),
            new Rng(new(1))
        );
        Assert.Equal((2, 8), (sampler.StateSize, sampler.TracedSize));
        double[] before = [5, 1, 1, -1, 0.25, 3, 1, -1],
            after = [.. before];
        Assert.Equal(0, sampler.Advance(rng, after, 2, 9).Value());
        Assert.Equal([3, 3, 1, 2, 0.25, 3, 1, 0], after);
        double[] path = [7, 0, 0, 0, 0.5, 0, 0, 0];
        ClockSampler.Rewind(path, after, before);
        Assert.Equal([9, 0, 1, 0, 0.5, 0, 1, 0], path);

        // Each stage adds the log of its Lévy density over its tail, but for a constant; the stable one's tail is 1/√(π·age).
        var outer = new FirstPassage(Levy("gamma(2,3)"), Levy("gamma(2,3)").Decomposition.Value()).LogOvershootDensity(1, 3, 0.5);
        Close(Math.Log(Math.Pow(10, -1.5) * Math.Sqrt(Math.PI)) + outer, sampler.LogOvershootDensity(before, path), 1e-12);
        Assert.True(double.IsNegativeInfinity(sampler.LogOvershootDensity(before, [9, 0, 1, 0, 0.5, 0, 0, 0])));

        Assert.Equal(0, sampler.Advance(rng, after, 3, 9).Value());
        Assert.True(sampler.Advance(rng, after, 400, 9).Value() > 0);
        Assert.True(after is [> 0, > 0 and < 400, 1, -1, > 0, > 0, 1, -1]);
        ClockSampler.Rewind(path, after, before);
        Assert.Equal((5, 0.25), (path[0], path[4]));
    }

    [Fact]
    public void A_sampler_passes_on_what_is_too_long_and_flags_what_is_too_short()
    {
        static double Draw(string spec, double span) =>
            ClockSampler.Of(AnyClock(spec)).Value().Advance(new(new(1)), new double[1], span, 9).IfNone(double.NaN);
        Assert.All(["compose(inverse(ig),gamma)", "compose(poisson,inverse(ig))"], spec =>
            Assert.Equal(double.PositiveInfinity, Draw(spec, double.PositiveInfinity))
        );
        Assert.Equal(
            (0, 0, double.NaN),
            (Draw("compose(inverse(ig),gamma)", 0), Draw("compose(inverse(ig),poisson)", 1e-9), Draw("inverse(gamma)", 1e-290))
        );
        Assert.All([Draw("inverse(ig)", 1e-290), Draw("inverse(gamma)", 1e-270)], time => Assert.InRange(time, 1e-200, 1));

        var own = Subordinator.Custom("own", System.Numerics.Complex.Sqrt).Value();
        Assert.Equal("NoExactSampler: <own> cannot be simulated, since it was given no sampler", ClockSampler.Of(own).Fault());
        Assert.Matches(
            "^NoExactSampler: .* has no exact sampler: an inverse needs .* a clock of your own$",
            ClockSampler.Of(AnyClock("inverse(identity+compose(gamma,ig))")).Fault()
        );
        Assert.Matches("20 million steps.*too small for a double", ClockSampler.CannotDraw.Message);
    }
}
