using System.Numerics;
using MathNet.Numerics.Distributions;

namespace Swf.Tests.Unit;

public class LawTests
{
    public static TheoryData<string> Families => [.. Core.Clocks.Family.All.Select(family => family.Name)];

    [Theory]
    [MemberData(nameof(Families))]
    [InlineData("poisson(300)")]
    [InlineData("drift(0.1)+compose(gamma(2,3),truncated(0.5,1,1))")]
    [InlineData("inverse(stable(0.7))")]
    [InlineData("compose(inverse(gamma(0.001,1)),gamma(1,1))")]
    [InlineData("inverse(drift(0.5)+gamma(1,2))")]
    [InlineData("compose(stable(0.6),inverse(ig(1,1)))")]
    public void Built_in_clocks_pass_the_whole_battery(string spec)
    {
        var results = Clock.Parse(spec).Verify();
        Assert.InRange(results.Count, 16, 20);
        Assert.All(results, result => Assert.True(result.Outcome == LawOutcome.AsExpected, result.ToString()));
    }

    [Fact]
    public void A_users_clock_passes_unless_its_sampler_disagrees_with_its_exponent()
    {
        static string[] Unmet(Func<double, Random, double>? sampler, LawOutcome outcome) =>
            [.. Clock.Custom("mine", z => 2 * Complex.Log(1 + z), sampler).Verify().Where(r => r.Outcome == outcome).Select(r => r.Law)];
        Assert.Empty(Unmet((t, random) => Gamma.Sample(random, 2 * t, 1), LawOutcome.Violated));
        Assert.Equal(["the sampler matches the transform"], Unmet((t, random) => Gamma.Sample(random, 2 * t, 1.2), LawOutcome.Violated));
        Assert.Equal(["the sampler matches the transform"], Unmet(null, LawOutcome.Undecided));
    }

    [Fact]
    public void An_exponent_that_is_concave_but_not_a_Bernstein_function_is_rejected()
    {
        var result = Assert.Single(Clock.Custom("arctangent", Complex.Atan).Verify());
        Assert.Equal(("the exponent of <arctangent> is a Bernstein function", LawOutcome.Violated), (result.Law, result.Outcome));
    }
}
