using System.Numerics;
using MathNet.Numerics.Integration;
using Swf.Core.Clocks;
using static Swf.Tests.Check;

namespace Swf.Tests.Unit;

public class ClockTests
{
    [Theory]
    [InlineData("drift(1)", "identity")]
    [InlineData(" Gamma( b = 2 , a = 5e0 ) ", "gamma(5,2)")]
    [InlineData("gamma(b=3)", "gamma(1,3)")]
    [InlineData("stable + ig()", "stable(0.7)+ig(1,1)")]
    [InlineData("drift(1e+2)+(poisson+stable(.5))", "drift(100)+poisson(1)+stable(0.5)")]
    [InlineData("compose(tempered+identity,truncated)", "compose(tempered(0.7,1)+identity,truncated(0.5,1,1))")]
    public void A_spec_has_one_printed_form(string spec, string printed) => Assert.Equal(printed, Clock.Parse(spec).ToString());

    [Theory]
    [InlineData("", "position 1: expected a clock")]
    [InlineData("gama(1,1)", "found 'gama'")]
    [InlineData("drift(1)+stable(1.5)", "position 10: stable: alpha must lie strictly between 0 and 1, not 1.5")]
    [InlineData("gamma(1,-2)", "b must be positive and finite, not -2")]
    [InlineData("gamma(NaN)", "a must be positive and finite, not NaN")]
    [InlineData("tempered(0.5,-1)", "q must not be negative")]
    [InlineData("gamma(1,2,3)", "position 11: too many values for gamma(a,b)")]
    [InlineData("gamma(c=1)", "gamma(a,b) has no parameter 'c'")]
    [InlineData("gamma(1,a=1)", "a is given twice")]
    [InlineData("gamma(1,x)", "expected a number, found 'x'")]
    [InlineData("gamma(1,1", "expected ')', found the end")]
    [InlineData("compose(stable)", "expected ','")]
    [InlineData("stable stable", "position 8: expected '+' or the end")]
    public void A_bad_spec_is_refused_with_its_cause(string spec, string cause)
    {
        Assert.Contains(cause, Assert.Throws<SwfArgumentException>(() => Clock.Parse(spec)).Message);
        Assert.False(Clock.TryParse(spec, out _));
    }

    [Fact]
    public void Depth_and_size_are_limited()
    {
        Assert.Contains("nested", Assert.Throws<SwfArgumentException>(() => Clock.Parse(new string('(', 100_000))).Message);
        Assert.Contains(
            "at most 32",
            Assert.Throws<SwfArgumentException>(() => Clock.Parse(string.Join('+', Enumerable.Repeat("ig", 33)))).Message
        );
    }

    [Fact]
    public void Clocks_built_and_parsed_are_equal() =>
        Assert.Equal(
            Clock.Parse("drift(2)+poisson(3)+compose(ig(1,2),tempered(0.5,4))+truncated(0.1,0,2)"),
            Clock.Drift(2)
                + (Clock.Poisson(3) + Clock.Compose(Clock.InverseGaussian(1, 2), Clock.Tempered(0.5, 4)))
                + Clock.Truncated(0.1, 0, 2)
        );

    [Theory]
    [InlineData(0.5, 1, 1e-9, 0)]
    [InlineData(0.5, 1, 0.05, 0.01)]
    [InlineData(0.5, 0, 1.5, 1)]
    [InlineData(0.75, 30, 1, 0)]
    [InlineData(0.25, 2, 40, 0)]
    [InlineData(0.5, 1, 0, 60)]
    [InlineData(0.5, 1, -20, 1)]
    [InlineData(0.5, 1, -20, 15)]
    public void The_truncated_exponent_is_its_integral(double alpha, double q, double real, double imaginary)
    {
        // u = v⁴ makes the integrand smooth.
        var z = new Complex(real, imaginary);
        Complex Integrand(double v) =>
            -4 * Core.Numerics.Elementary.ExpM1(-z * Math.Pow(v, 4)) * Math.Exp(-q * Math.Pow(v, 4)) * Math.Pow(v, -1 - (4 * alpha));
        var expected = GaussLegendreRule.ContourIntegrate(Integrand, 0, Math.Pow(2, 0.25), 512);
        Close(0, (Subordinator.Truncated(alpha, q, 2).Value().Exponent(z) - expected).Magnitude, 0, 1e-12 * expected.Magnitude);
    }
}
