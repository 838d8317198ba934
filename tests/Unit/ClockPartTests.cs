using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Integration;
using Swf.Core.Clocks;
using Swf.Core.Clocks.Families;
using Swf.Core.Numerics;
using static Swf.Tests.Check;
using static Swf.Tests.Unit.Make;
using CoreClock = Swf.Core.Clocks.Clock;

namespace Swf.Tests.Unit;

/// <summary>What each clock says of itself, against its exponent; and the edges of what is accepted.</summary>
public class ClockPartTests
{
    private const double Infinity = double.PositiveInfinity;

    [Theory]
    [InlineData("drift(2)", -Infinity, 1, Infinity, 2, "CutPlane")]
    [InlineData("poisson(3)+poisson(2)", -Infinity, 0, 5, 0, "Lattice")]
    [InlineData("gamma(2,3)+ig(1.5,4)", -3, 0.5, Infinity, 0, "CutPlane")]
    [InlineData("ig(1.5,3)+drift(2)+drift(3)", -4.5, 1, Infinity, 5, "CutPlane")]
    [InlineData("tempered(0.3,2)+truncated(0.4,1,2)", -2, 0.4, Infinity, 0, "HalfPlane")]
    [InlineData("poisson(1)+stable(0.3)", 0, 0.3, Infinity, 0, "Lattice")]
    [InlineData("compose(drift(2),drift(3)+gamma(1,4))", -2, 1, Infinity, 6, "CutPlane")]
    [InlineData("compose(stable(0.5),tempered(0.4,0))", 0, 0.2, Infinity, 0, "CutPlane")]
    [InlineData("compose(poisson(4),stable(0.5))", 0, 0, 2, 0, "Lattice")]
    [InlineData("compose(gamma(1,2),poisson(3))", -2, 0, 3, 0, "Lattice")]
    public void A_clock_knows_its_exponents_limits(
        string spec,
        double abscissa,
        double growth,
        double rate,
        double drift,
        string regularity
    )
    {
        var clock = Levy(spec);
        Assert.Equal(
            (abscissa, growth, rate, drift),
            (Math.Round(clock.Abscissa, 9), clock.Growth, Math.Round(clock.TotalRate, 9), clock.DriftRate)
        );
        Assert.Equal(regularity, clock.Regularity.ToString());
        Close(clock.Exponent(1.7), (double)(clock.Exponent(Fixed.Of(1.7, 200)).Units >> 140) / Math.Pow(2, 60), 1e-13);
        Close((clock.Exponent(1.7001) - clock.Exponent(1.6999)) / 2e-4, clock.Tangent(1.7).Slope, 1e-7);

        // A user's copy finds the same from values alone.
        var copy = Subordinator.Custom("copy", clock.Exponent).Value();
        Assert.Equal(("<copy>", rate, drift), (copy.ToString(), Math.Round(copy.TotalRate, 9), Math.Round(copy.DriftRate, 9)));
        Close(growth, copy.Growth, 0, 1e-6);
        Assert.False(
            copy.HasSampler || Subordinator.Sum(clock, copy).Value().HasSampler || Subordinator.Compose(copy, clock).Value().HasSampler
        );
    }

    [Theory]
    [InlineData("drift(0)", "Invalid", "drift: b must be positive and finite, not 0")]
    [InlineData("poisson(Infinity)", "Invalid", "poisson: c must be positive and finite, not Infinity")]
    [InlineData("gamma(0,0)", "Invalid", "gamma: a must be positive")]
    [InlineData("gamma(1,2e50)", "Limit", "gamma: b must lie between 1e-50 and 1e50, not 2E+50")]
    [InlineData("ig(1e-51,1)", "Limit", "ig: delta must lie between")]
    [InlineData("ig(1e-51,-1)", "Invalid", "ig: delta must lie between 1e-50 and 1e50, not 1E-51; ig: gamma must not be negative")]
    [InlineData("ig(1,-1)", "Invalid", "ig: gamma must not be negative, and is -1")]
    [InlineData("stable(0)", "Invalid", "stable: alpha must lie strictly between 0 and 1, not 0")]
    [InlineData("stable(1e-60)", "Limit", "stable: alpha must lie between")]
    [InlineData("tempered(1,-1)", "Invalid", "tempered: alpha must lie strictly")]
    [InlineData("tempered(0.5,1e-60)", "Limit", "tempered: q must lie between")]
    [InlineData("truncated(2,-1,0)", "Invalid", "truncated: alpha must")]
    [InlineData("truncated(0.5,-1,0)", "Invalid", "truncated: q must")]
    [InlineData("truncated(0.5,0,0)", "Invalid", "truncated: r must")]
    [InlineData("stable + inverse(ig)", "Invalid", "position 8: '+' needs a subordinator, and inverse(ig(1,1)) is not one")]
    [InlineData("inverse(ig)+stable", "Invalid", "position 12: '+' needs a subordinator")]
    [InlineData("inverse(inverse(ig))", "Invalid", "position 1: inverse needs a subordinator")]
    [InlineData("inverse(poisson)", "Invalid", "inverse needs a strictly increasing subordinator, and poisson(1) stands still")]
    [InlineData("stable;", "Invalid", "in the clock 'stable;', at position 7: expected '+' or the end, found ';'")]
    [InlineData("gamma(,1)", "Invalid", "position 7: expected a number, found ','")]
    [InlineData("(ig", "Invalid", "position 4: expected ')', found the end")]
    [InlineData("compose ig,ig)", "Invalid", "expected '(', found 'i'")]
    [InlineData("compose(ig,ig", "Invalid", "expected ')', found the end")]
    [InlineData("inverse ig)", "Invalid", "expected '(', found 'i'")]
    [InlineData("inverse(ig", "Invalid", "expected ')', found the end")]
    [InlineData("7", "Invalid", "position 1: expected a clock (identity, drift, poisson, stable, gamma, ig, tempered, truncated, ")]
    [InlineData("gama(x)", "Invalid", "inverse or compose), found 'gama'")]
    public void A_refusal_gives_its_kind_place_and_cause(string spec, string kind, string cause)
    {
        Assert.StartsWith(kind, CoreClock.Parse(spec).Fault());
        Assert.Contains(cause, CoreClock.Parse(spec).Fault());
    }

    [Theory]
    [InlineData("drift(b=1e-50)+poisson(c=1e50)+stable(alpha=0.2)+drift", "drift(1E-50)+poisson(1E+50)+stable(0.2)+identity")]
    [InlineData("ig(gamma=2,delta=3)+tempered(q=2,alpha=0.1)", "ig(3,2)+tempered(0.1,2)")]
    [InlineData("truncated(r=2,q=3,alpha=0.1)+truncated(q=2,4)", "truncated(0.1,3,2)+truncated(0.5,2,4)")]
    [InlineData("inverse(compose(drift(2),identity)+drift(2))", "drift(0.25)")]
    public void Every_parameter_can_be_named(string spec, string printed) => Assert.Equal(printed, AnyClock(spec).ToString());

    [Fact]
    public void Every_fault_of_an_input_is_reported()
    {
        Assert.Matches(
            "position 7: .* no parameter 'c'; at position 1: gamma: b must be .*; at position 17: .*found 'stabel'; .*found ';'$",
            CoreClock.Parse("gamma(c=1,b=-2)+stabel(0.5);").Fault()
        );
        Assert.Matches(
            "^Invalid: theta must be positive .* -1; theta must lie .* 10000000000$", Core.Mixtures.Theta.Create([-1, 1, 1e10]).Fault()
        );
        Assert.Matches("is -1; .* is -2; the counts total", Core.Mixtures.Counts.Create([-1, 2_000_000_000, -2]).Fault());
        Assert.Matches("is -1; the times must not fall, but -1 follows 2", Core.Processes.Timetable.Create([2, -1]).Fault());
        Assert.InRange(CoreClock.Parse(string.Join('+', Enumerable.Repeat("(x+x+x+x+x+x+x+x)", 100_000))).Fault().Length, 100, 1000);
    }

    [Fact]
    public void The_limits_on_size_are_sharp()
    {
        static string Sum(int parts) => string.Join('+', Enumerable.Repeat("ig", parts));
        Func<int, string>[] shapes =
        [
            Sum,
            n => $"inverse({Sum(n - 1)})",
            n => $"compose({Sum(n - 5)},compose({Sum(2)},{Sum(3)}))",
            n => $"compose(compose({Sum(n - 5)},inverse({Sum(2)})),{Sum(2)})",
            n => new string('(', n) + "ig" + new string(')', n),
            n => $"{new string('(', n - 3)}compose(inverse(compose(ig,ig)),ig){new string(')', n - 3)}",
            n => $"{new string('(', n - 1)}compose(ig,ig){new string(')', n - 1)}",
        ];
        Assert.All(shapes, shape => Assert.Equal((true, false), (CoreClock.Parse(shape(32)).IsRight, CoreClock.Parse(shape(33)).IsRight)));
        var half = Levy(Sum(16));
        Assert.Contains("has 33", Subordinator.Compose(half, Levy(Sum(17))).Fault());
        Assert.Contains($"'{new string('x', 120)}', at", CoreClock.Parse(new string('x', 120)).Fault());
        Assert.Contains($"'{new string('x', 117)}...', at", CoreClock.Parse(new string('x', 121)).Fault());
    }

    [Fact]
    public void A_users_slip_is_named()
    {
        (string Cause, Func<Complex, Complex> Psi)[] slips =
        [
            ("real, positive and finite on the positive axis, but at 0.015625", z => -z),
            ("real, positive and finite", _ => 0),
            ("real, positive and finite", z => z * new Complex(1, 1e-9)),
            ("real, positive and finite", z => z.Real > 5e6 ? Infinity : z),
            ("increasing and concave, but it is 0.000244140625 at 0.015625 and 0.0009765625 at 0.03125", z => z * z),
            ("increasing and concave", z => z / (1 + (z * z))),
            ("increasing and concave", z => z + (1e-12 * z * z)),
            ("analytic for Re z > 0, and near 0.015625", z => Math.Sqrt(z.Real)),
            ("analytic", z => new(1e9 * z.Real, 1.001e9 * z.Imaginary)),
            ("0 at 0, not 0.001", z => (1e6 * z) + 1e-3),
        ];
        Assert.All(slips, slip =>
            Assert.Contains($"the exponent of mine must be {slip.Cause}", Subordinator.Custom("mine", slip.Psi).Fault())
        );
        Assert.Equal(0, Subordinator.Custom("mine", z => (1e6 * z) + 1e-9).Value().Exponent(0));
    }

    [Theory]
    [InlineData("compose(drift(2),drift(0.3)+gamma(2,3)+poisson(0.7))")]
    [InlineData("compose(drift(0.3)+ig(2,3)+poisson(0.7),drift(5))")]
    [InlineData("compose(drift(3),compose(truncated(0.4,2,0.5)+tempered(0.6,2),drift(0.5)))")]
    [InlineData("compose(drift(2),compose(gamma(2,3),poisson(4)))+drift(0.2)+drift(0.3)")]
    [InlineData("compose(stable(0.5),stable(0.6))")]
    public void The_parts_of_a_clock_add_up_to_its_exponent(string spec)
    {
        const double Z = 1.3;
        var parts = Levy(spec).Decomposition.Value();
        static double Of(PowerLaw law) =>
            GaussLegendreRule.Integrate(
                w =>
                    Math.Exp(w) is var u
                        ? -Elementary.ExpM1(-Z * u) * law.Scale * Math.Exp(-law.Tempering * u) * Math.Pow(u, -law.Index)
                        : 0,
                -90,
                Math.Min(90, Math.Log(law.Cutoff)),
                1024
            );
        var compounds = parts.Compounds.Sum(jumps => jumps.Rate * (1 - Math.Exp(-jumps.Size.Exponent(Z))));
        Close(Levy(spec).Exponent(Z), (parts.Drift * Z) + parts.PowerLaws.Sum(Of) + compounds, 1e-8);
    }

    [Fact]
    public void Roots_solve_the_exponent_or_stop_at_its_abscissa()
    {
        var gamma = Levy("gamma(2,3)");
        SameRow([3 * (Math.Exp(2) - 1), 3 * (Math.Exp(-2) - 1), 0], [gamma.Root(4), gamma.Reaches(-4), gamma.Reaches(0)], 1e-14);
        Assert.Equal((-3, 0, 3), (gamma.Reaches(-Infinity), Levy("stable").Reaches(-1), Levy("drift(2)").Root(6)));
        Close(-2, Levy("ig(1,2)").Reaches(-5), 1e-14);

        var delays = Delays.Of(Levy("poisson(2)+drift(4)+poisson(3)"), 1).Value();
        Assert.Equal((5, 0, 0), (delays.Jumps, delays.Removed, delays.Singularity(1)));
        Assert.Equal(
            [1, 0, 0, -0.5],
            new[] { (1, 7), (1, 3), (1, 1), (0, 0) }
                .Select(p => (delays with { Jumps = p.Item1, Removed = p.Item2 }).Singularity(2))
                .Select(x => Math.Round(x, 12))
        );
        Close(2 / Math.Sqrt(2), Delays.Of(Levy("truncated(0.5,0,2)"), 2).Value().Removed, 1e-13);
        Assert.True(Delays.Of(Levy("truncated(0.5,0,2)"), 2.001).IsNone);
    }

    [Fact]
    public void The_transform_checks_its_arguments_and_knows_its_ends()
    {
        var clock = AnyClock("compose(inverse(stable),poisson(2))");
        Assert.Equal("Invalid: lambda must not be negative, and is -1", clock.Laplace(1, -1).Fault());
        Assert.Equal("Invalid: a time must be finite and not negative, and is -1", clock.Laplace(-1, 1).Fault());
        Assert.Matches("^Invalid: a time must .*; lambda must", clock.Laplace(-1, -1).Fault());
        Assert.StartsWith("Invalid: a time", clock.Laplace(Infinity, 1).Fault());
        Assert.Equal(
            ["Limit", "none", "none", "Limit"],
            new[] { 9e-101, 1e-100, 1e100, 2e100 }.Select(t => ClockLaplace.CheckTime(t).Fault().Split(':')[0])
        );
        Assert.All([clock.Laplace(0, Infinity), clock.Laplace(2, 0)], one => Assert.Equal(new(1, 0), one.Value()));
        Close(Math.Exp(-1), clock.Laplace(0.5, Infinity).Value().Value, 1e-14);
        Assert.All(["gamma", "inverse(gamma)"], spec => Assert.Equal(new(0, 0), AnyClock(spec).Laplace(1, Infinity).Value()));

        // The exponent's rounding is magnified by its size.
        var far = AnyClock("drift(50)").Laplace(2, 3).Value();
        Assert.InRange(far.Error / far.Value, 300 * 1.1e-16, 2e-12);
        double Rough(string spec) => ClockLaplace.Rough(Stages.Of(AnyClock(spec)), 4, 9);
        SameRow(
            [Math.Exp(-12), 1 / 19.0, 1 / 7.0, Math.Exp(-4 * 81 / 100.0)],
            [
                Rough("stable(0.5)"),
                Rough("inverse(stable(0.5))"),
                Rough("compose(stable(0.5),inverse(stable(0.5)))"),
                Rough("compose(inverse(stable(0.5)),drift(0.01))"),
            ],
            1e-12
        );
    }

    // The inverse of drift(1) + poisson(c) passes t when an exponential time, plus the jumps within it, does.
    [Theory]
    [InlineData(0.6, 2, 1e-10)]
    [InlineData(3.5, 0.3, 1e-10)]
    [InlineData(30.2, 5, 1e-10)]
    [InlineData(45.5, 0.05, 1e-5)]
    public void An_inverse_clock_with_kinks_keeps_its_digits_and_states_its_error(double t, double lambda, double relative)
    {
        var (rate, delays) = (lambda + 2, (int)Math.Ceiling(t));
        var expected =
            Math.Pow(2 / rate, delays)
            + Enumerable
                .Range(0, delays)
                .Sum(n => lambda / rate * Math.Pow(2 / rate, n) * SpecialFunctions.GammaUpperRegularized(n + 1, rate * (t - n)));
        var found = AnyClock("inverse(identity+poisson(2))").Laplace(t, lambda).Value();
        Close(expected, found.Value, 1e-13, found.Error);
        Assert.InRange(found.Error, 0, relative * expected);
    }

    // Before t = 1 a steep exponential time can pass t only by a jump. The composition hides the jumps, so Fourier's series must do.
    [Fact]
    public void Fouriers_series_states_the_error_of_its_aliasing()
    {
        foreach (var t in Generate.LinearSpaced(26, 0.1, 0.6))
        {
            var found = AnyClock("inverse(drift(0.5)+compose(identity,poisson(0.2)))").Laplace(t, 1e5).Value();
            Close(0.2 / (1e5 + 0.2), found.Value, 0, found.Error);
            Assert.InRange(found.Error, 0, 2e-15);
        }
    }

    // R(t) is half-normal, with variance 2t, under the inverse of stable(0.5).
    [Theory]
    [InlineData("inverse(stable(0.5))", 0, 300)]
    [InlineData("compose(inverse(stable(0.5)),drift(2))", 0, 780)]
    [InlineData("compose(inverse(stable(0.5)),drift(2))", 1.2, 3300)]
    [InlineData("compose(inverse(stable(0.625)),compose(drift(1),compose(inverse(stable(0.8)),drift(2))))", 0.4, 1850)]
    public void An_exponential_mixture_is_a_law_with_the_clocks_transform(string spec, double sector, int budget)
    {
        var stages = Stages.Of(AnyClock(spec));
        var mixture = ExponentialMixture.Of(stages, stages.Inner.IsNone ? 1 : 0.5, sector, 0.01, 1);
        foreach (var z in new[] { 0.02, 1, 20 }.Select(size => Complex.FromPolarCoordinates(size, sector)))
        {
            var expected = GaussLegendreRule.ContourIntegrate(u => Complex.Exp((-z * u) - (u * u / 4)), 0, 14, 512) / Math.Sqrt(Math.PI);
            Close(0, (mixture.At(z) - expected).Magnitude, 0, 1e-11);
        }

        Close(1, mixture.At(0).Real + mixture.Endless, 1e-9);
        Assert.Equal((0, 0), (mixture.Still, mixture.RangeError));
        Costs(budget, mixture.Terms.Count());
    }

    [Theory]
    [InlineData("compose(gamma(2,3),identity)", "gamma(2,3)")]
    [InlineData("compose(drift(0.5)+ig(1,2),identity)", "drift(0.5)+ig(1,2)")]
    [InlineData("compose(truncated(0.5,1,30),identity)", "truncated(0.5,1,30)")]
    public void Jumps_found_by_inversion_are_those_of_the_closed_form(string hidden, string plain)
    {
        foreach (var u in new[] { 0.05, 2 })
        {
            Close(Levy(plain).LevyDensity(u).Value().Value, Levy(hidden).LevyDensity(u).Value().Value, 1e-7);
            Close(Levy(plain).LevyTail(u).Value().Value, Levy(hidden).LevyTail(u).Value().Value, 1e-7);
        }
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(1.2)]
    [InlineData(3)]
    public void The_Caputo_derivative_of_a_square_has_its_closed_form_across_the_kinks(double t)
    {
        // 2βt + ∫ 2(t − u) π̄(u) du, where the truncated part has π̄ = 2/√u − 2/√r up to r.
        var (unit, cut) = (Math.Min(t, 1), Math.Min(t, 0.81));
        var expected =
            (2 * 0.5 * t) + (3 * unit * ((2 * t) - unit)) + (8 * Math.Sqrt(cut) * (t - (cut / 3))) - (2 / 0.9 * cut * ((2 * t) - cut));
        var found = Levy("drift(0.5)+poisson(3)+truncated(0.5,0,0.81)").CaputoDerivative(s => 7 + (s * s), s => 2 * s, t).Value();
        Close(expected, found.Value, 0, found.Error);
        Assert.InRange(found.Error, 1e-13, 1e-8);
    }

    [Fact]
    public void Jumps_end_at_their_cutoff_and_bad_arguments_are_refused()
    {
        var clock = Levy("poisson(3)+truncated(0.5,0,4)");
        SameRow([1 / 8.0, 0], [clock.LevyDensity(4).Value().Value, clock.LevyDensity(4.001).Value().Value], 1e-14);
        SameRow([6, 1, 0], [.. new[] { 0.25, 1, 4 }.Select(u => clock.LevyTail(u).Value().Value)], 1e-13);
        Assert.All(
            [clock.LevyDensity(0), clock.LevyTail(0), clock.PotentialDensity(0), clock.CaputoDerivative(s => s, _ => 1, 0)],
            result => Assert.Equal("Invalid: the argument must be positive, not 0", result.Fault())
        );
        Assert.StartsWith("Invalid: a potential density needs a strictly", Levy("poisson").PotentialDensity(1).Fault());
        Assert.StartsWith("Limit", clock.LevyTail(1e-200).Fault());
        Assert.StartsWith("Limit: the potential density cannot be computed", Levy("identity+poisson(2)").PotentialDensity(1).Fault());
    }
}
