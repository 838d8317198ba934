using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Integration;
using static Swf.Tests.Check;

namespace Swf.Tests.Unit;

public class TheoryTests
{
    private static readonly Clock OwnGamma = Clock.Custom("my gamma", z => 2 * Complex.Log(1 + (z / 3)));

    [Theory]
    [InlineData(1e-9)]
    [InlineData(0.7)]
    [InlineData(20)]
    public void Mittag_Leffler_has_its_closed_forms(double x)
    {
        Close(Math.Exp(x * x) * SpecialFunctions.Erfc(x), ClockTheory.MittagLeffler(0.5, -x).Value, 1e-12);
        Close(Math.Exp(-x), ClockTheory.MittagLeffler(1, -x).Value, 1e-15);
        Close(1 / (1e20 * x * SpecialFunctions.Gamma(0.3)), ClockTheory.MittagLeffler(0.7, -1e20 * x).Value, 1e-10);
    }

    [Theory]
    [InlineData("compose(inverse(stable(0.5)),inverse(stable(0.8)))", "inverse(stable(0.4))")]
    [InlineData("compose(inverse(stable(0.5)),compose(identity,inverse(stable(0.8))))", "inverse(stable(0.4))")]
    [InlineData(
        "compose(compose(inverse(stable(0.9)),identity),compose(inverse(stable(0.8)),compose(identity,inverse(stable(0.5)))))",
        "inverse(stable(0.36))"
    )]
    [InlineData("compose(inverse(gamma(2,1)),identity)", "inverse(gamma(2,1))")]
    [InlineData("compose(drift(2),inverse(ig(1,1)))", "inverse(ig(0.5,1))")]
    [InlineData("inverse(drift(4))", "drift(0.25)")]
    public void Equal_clocks_have_equal_transforms(string spec, string same)
    {
        foreach (var lambda in new[] { 0.01, 3, 1e2 })
            Close(Clock.Parse(same).Laplace(0.7, lambda).Value, Clock.Parse(spec).Laplace(0.7, lambda).Value, 1e-10);
    }

    // E_α(−λsᵅ) = ∫ exp(−s (λeᵛ)^(1/α)) sin(απ)/(2απ (cosh v + cos απ)) dv, and s is stable. Its tail reaches rates whose squares
    // underflow, and in the last two cases it outruns the range of a double at both ends.
    [Theory]
    [InlineData(0.9, 0.05, 1)]
    [InlineData(0.6, 0.7, 1)]
    [InlineData(0.69, 0.0077, 0.00756)]
    [InlineData(0.1, 0.0001, 3)]
    public void An_inverse_stable_clock_on_stable_time_has_the_dual_of_its_spectral_integral(double alpha, double beta, double time)
    {
        var (sin, cos) = Math.SinCos(alpha * Math.PI);
        double Phi(double t, double lambda) =>
            Enumerable
                .Range(-2000, 4001)
                .Sum(i => Math.Exp(-t * Math.Pow(lambda * Math.Exp(i / 50.0), beta / alpha)) / (Math.Cosh(i / 50.0) + cos))
            * (sin / (100 * alpha * Math.PI));
        var clock = Clock.Compose(Clock.Inverse(Clock.Stable(alpha)), Clock.Stable(beta));
        var (row, paper) = (new SwfPrior([0.5, 0.5], clock).Transition(time).DualLevel(3), new Paper([1], Phi));

        // Under so small an index the ends of the range leave an absolute error.
        var absolute = beta < 0.01 ? 1e-12 : 0;
        for (var k = 0; k <= 3; k++)
            Close(paper.Dual(3, k, time), row.Probabilities[k], 1e-11, absolute);
        Close(Phi(time, 347_000), clock.Laplace(time, 347_000).Value, 1e-10);
    }

    // The first three start far in a tail of Dir(θ), where the terms are a million times their sum. The next three lie on a kink,
    // and the last has an inner clock whose tail outruns the quadrature.
    [Theory]
    [InlineData("gamma(0.337,0.935)", 0.623, new[] { 0.5, 6.39, 0.5, 0.5 }, new[] { 36, 1, 8, 9 }, new[] { 4, 20, 10, 18 })]
    [InlineData(
        "inverse(truncated(0.57,0.375,0.808))", 0.313, new[] { 1.85, 9.98, 1.14, 0.5 }, new[] { 32, 1, 8, 9 }, new[] { 5, 15, 16, 11 }
    )]
    [InlineData(
        "compose(inverse(tempered(0.61,0.594)),poisson(2.43))",
        1.39,
        new[] { 0.5, 9.63, 9.92, 5.26 },
        new[] { 11, 1, 2, 4 },
        new[] { 1, 6, 5, 3 }
    )]
    [InlineData("inverse(poisson(1.06)+gamma(0.875,1.93))", 1, new[] { 0.5, 1.58 }, new[] { 5, 3 }, new[] { 1, 11 })]
    [InlineData("inverse(stable(0.33)+poisson(1.77))", 2, new[] { 1.48, 0.5 }, new[] { 4, 1 }, new[] { 1, 9 })]
    [InlineData(
        "compose(ig(0.822,2.79),inverse(tempered(0.63,0.938)+poisson(0.889)))",
        1,
        new[] { 0.5, 0.13, 1.91 },
        new[] { 13, 4, 6 },
        new[] { 6, 15, 17 }
    )]
    [InlineData("compose(inverse(stable(0.61)),stable(0.014))", 0.223, new[] { 0.5, 0.5 }, new[] { 4, 1 }, new[] { 1, 4 })]
    public void The_density_forms_converge_and_agree_in_the_hard_corners(string spec, double t, double[] theta, int[] x, int[] u)
    {
        var kernel = new SwfPrior(theta, Clock.Parse(spec)).Transition(t);
        DensityValue By(DensityForm form) => kernel.Density(x.Select(n => n / (double)x.Sum()), u.Select(n => n / (double)u.Sum()), form);
        var (mixture, polynomial) = (By(DensityForm.DirichletMixture), By(DensityForm.PolynomialKernels));
        Assert.True(mixture.Converged && polynomial.Converged, $"errors {mixture.Error} and {polynomial.Error}");
        Close(mixture.Value, polynomial.Value, 0, mixture.Error + polynomial.Error);
    }

    [Fact]
    public void A_high_row_just_past_a_kink_holds_with_the_eigenvalue_and_has_the_first_moment()
    {
        // E[k/(k + |θ|)] = Φ(λ₁) m/(m + |θ|), by duality with the first eigenfunction.
        var kernel = new SwfPrior([1, 0.86], Clock.Parse("inverse(drift(0.5)+poisson(1.7))")).Transition(1.01);
        var row = kernel.DualLevel(150);
        Close(kernel.DualHolding(150).Value, row.Probabilities[150], 1e-9, row.AbsoluteError);
        Close(kernel.Eigenvalue(1).Value * 150 / 151.86, row.Probabilities.Select((q, k) => q * k / (k + 1.86)).Sum(), 1e-8);
    }

    // The transform sums over the number of jumps, and so shares nothing with the row's Fourier series.
    [Theory]
    [InlineData("inverse(gamma(0.35,2.55)+poisson(2.07))", 2)]
    [InlineData("inverse(stable(0.2)+poisson(1))", 2.999)]
    [InlineData("compose(stable(0.77),inverse(drift(0.5)+poisson(1.89)))", 1)]
    public void A_row_keeps_its_digits_on_a_kink(string spec, double t)
    {
        var clock = Clock.Parse(spec);
        var (row, paper) =
            (new SwfPrior([1, 0.5], clock).Transition(t).DualLevel(4), new Paper([1.5], (s, x) => clock.Laplace(s, x).Value));
        Assert.InRange(row.AbsoluteError, 0, 1e-8);
        for (var k = 0; k <= 4; k++)
            Close(paper.Dual(4, k, t), row.Probabilities[k], 1e-9, row.AbsoluteError);
    }

    [Fact]
    public void Where_the_polynomial_kernels_cancel_they_say_so_and_the_other_form_answers()
    {
        var kernel = new SwfPrior(
            [0.12, 19.33, 0.192, 16.76],
            Clock.Parse("compose(inverse(tempered(0.7,0.614)),gamma(0.674,2.97))")
        ).Transition(0.052);
        double[] from = [27 / 42.0, 7 / 42.0, 4 / 42.0, 4 / 42.0],
            to = [9 / 74.0, 21 / 74.0, 22 / 74.0, 22 / 74.0];
        var (best, polynomial) = (kernel.Density(from, to), kernel.Density(from, to, DensityForm.PolynomialKernels));
        Assert.Equal((DensityForm.DirichletMixture, true, false), (best.Form, best.Converged, polynomial.Converged));
        Close(best.Value, polynomial.Value, 0, best.Error + polynomial.Error);
    }

    [Fact]
    public void An_inverse_clock_on_Poisson_time_is_a_Poisson_mixture()
    {
        var inverse = Clock.Inverse(Clock.Gamma(1, 2));
        var expected = Enumerable
            .Range(0, 40)
            .Sum(n => Math.Exp(-1.5) * Math.Pow(1.5, n) / SpecialFunctions.Factorial(n) * inverse.Laplace(n, 4).Value);
        Close(expected, Clock.Compose(inverse, Clock.Poisson(3)).Laplace(0.5, 4).Value, 1e-10);
        Close(Math.Exp(-1.5), new SwfPrior([1, 1], Clock.Compose(inverse, Clock.Poisson(3))).Transition(0.5).Atom, 1e-14);
    }

    [Theory]
    [InlineData("stable(0.6)", 0.8)]
    [InlineData("gamma(2,1)", 0.8)]
    [InlineData("drift(0.3)+ig(1,2)", 2)]
    [InlineData("compose(gamma(2,3),stable(0.8))", 0.5)]
    [InlineData("drift(0.5)+poisson(2)", 0.7)]
    [InlineData("truncated(0.5,1,1)", 0.8)]
    public void The_transform_solves_both_forms_of_the_kinetic_equation(string spec, double t)
    {
        const double Lambda = 1.7;
        var clock = Clock.Parse(spec);
        double Phi(double s) => Clock.Inverse(clock).Laplace(s, Lambda).Value;
        Close(-Lambda * Phi(t), clock.CaputoDerivative(Phi, s => (Phi(s * 1.00005) - Phi(s * 0.99995)) / (s * 1e-4), t).Value, 1e-7);

        // Φ − 1 = −λ ∫ κ(s) Φ(t−s) ds. Where κ is singular its integral, E R(t), comes from the slope of Φ at λ = 0.
        var mean = (1 - Clock.Inverse(clock).Laplace(t, 1e-7).Value) / 1e-7;
        var rest = DoubleExponentialTransformation.Integrate(
            s => s > 1e-12 && s < t ? clock.PotentialDensity(s).Value * (Phi(t - s) - Phi(t)) : 0,
            0,
            t,
            1e-8
        );
        Close(Phi(t) - 1, -Lambda * ((Phi(t) * mean) + rest), 1e-6);
    }

    [Fact]
    public void Jumps_have_their_closed_forms()
    {
        var (stable, twice) = (Clock.Stable(0.4), Clock.Compose(Clock.Stable(0.5), Clock.Stable(0.8)));
        foreach (var clock in new[] { stable, twice, Clock.Custom("mine", z => Complex.Pow(z, 0.4)) })
        {
            Close(0.4 * Math.Pow(2, -1.4) / SpecialFunctions.Gamma(0.6), clock.LevyDensity(2).Value, 1e-9);
            Close(Math.Pow(2, -0.4) / SpecialFunctions.Gamma(0.6), clock.LevyTail(2).Value, 1e-10);
            Close(Math.Pow(2, -0.6) / SpecialFunctions.Gamma(0.4), clock.PotentialDensity(2).Value, 1e-10);
            Close(2 * Math.Pow(3, 1.6) / SpecialFunctions.Gamma(2.6), clock.CaputoDerivative(s => s * s, s => 2 * s, 3).Value, 1e-9);
        }

        Close(2 * SpecialFunctions.ExponentialIntegral(0.3, 1), Clock.Gamma(2, 3).LevyTail(0.1).Value, 1e-13);
        Assert.Equal(
            (3, 0),
            (Clock.Parse("identity+poisson(3)").LevyTail(0.5).Value, Clock.Parse("identity+poisson(3)").LevyTail(1).Value)
        );
    }

    [Theory]
    [InlineData("ig(2,3)")]
    [InlineData("tempered(0.3,2)")]
    [InlineData("truncated(0.5,1,3)")]
    public void The_tail_is_the_integral_of_the_density(string spec)
    {
        var clock = Clock.Parse(spec);
        Close(
            GaussLegendreRule.Integrate(u => clock.LevyDensity(u).Value, 0.2, 2.5, 128),
            clock.LevyTail(0.2).Value - clock.LevyTail(2.5).Value,
            1e-12
        );
    }

    [Fact]
    public void A_users_subordinator_works_where_a_built_in_one_does()
    {
        Sample[] samples = [new(0, [30, 10]), new(0.1, [22, 25]), new(0.5, [4, 40])];
        (Clock Own, Clock BuiltIn)[] pairs =
        [
            (OwnGamma, Clock.Gamma(2, 3)),
            (Clock.Custom("line", z => z), Clock.Identity),
            (Clock.Custom("steps", z => 2 * (1 - Complex.Exp(-z))), Clock.Poisson(2)),
            (Clock.Drift(0.1) + Clock.Compose(Clock.Stable(0.8), OwnGamma), Clock.Parse("drift(0.1)+compose(stable(0.8),gamma(2,3))")),
            (Clock.Inverse(OwnGamma), Clock.Inverse(Clock.Gamma(2, 3))),
        ];
        foreach (var (own, builtIn) in pairs)
        {
            var (mine, theirs) = (new SwfPrior([0.5, 1], own).Transition(0.4), new SwfPrior([0.5, 1], builtIn).Transition(0.4));
            Close(theirs.Eigenvalue(3).Value, mine.Eigenvalue(3).Value, 1e-10);
            Close(theirs.Atom, mine.Atom, 1e-14);
            Close(theirs.Density([0.2, 0.8], [0.6, 0.4]).Value, mine.Density([0.2, 0.8], [0.6, 0.4]).Value, 1e-8);
            foreach (
                var (got, right) in new[]
                {
                    (mine.DualLevel(200), theirs.DualLevel(200)),
                    (mine.DualLevelFromInfinity(60), theirs.DualLevelFromInfinity(60)),
                }
            )
                Assert.All(right.Probabilities.Zip(got.Probabilities), q => Close(q.Item1, q.Item2, 2e-9, got.AbsoluteError));
            if (own.IsSubordinator)
                Close(
                    new SwfModel([0.5, 1], builtIn).Likelihood(samples).Log,
                    new SwfModel([0.5, 1], own).Likelihood(samples).Log,
                    0,
                    1e-8
                );
        }
    }

    [Fact]
    public void The_entrance_law_leaves_the_still_clock_at_infinity()
    {
        var law = new SwfPrior([0.5, 0.5], Clock.Poisson(2)).Transition(0.3).DualLevelFromInfinity(40);
        Close(Math.Exp(-0.6), law.AtInfinity, 1e-15);
        double[] Plain(int time) => [.. new SwfPrior([0.5, 0.5]).Transition(time).DualLevelFromInfinity(40).Probabilities];
        var mixed = Enumerable
            .Range(1, 25)
            .Select(n => Plain(n).Select(q => q * Math.Exp(-0.6) * Math.Pow(0.6, n) / SpecialFunctions.Factorial(n)).ToArray());
        SameRow(mixed.Aggregate((a, b) => [.. a.Zip(b, (x, y) => x + y)]), law.Probabilities, 1e-9);
    }

    [Theory]
    [InlineData("drift(1)+poisson(2)")]
    [InlineData("truncated(0.5,1,0.3)")]
    [InlineData("compose(stable(0.6),inverse(stable(0.7)))")]
    [InlineData("compose(inverse(ig(1,1)),gamma(20,10))")]
    public void The_entrance_law_is_the_limit_of_high_starts(string spec)
    {
        // From m the dual has a head start of about 2/m, so two starts extrapolate to infinity.
        var kernel = new SwfPrior([1, 1], Clock.Parse(spec)).Transition(0.2);
        var (limit, near, far) = (kernel.DualLevelFromInfinity(12), kernel.DualLevel(5000), kernel.DualLevel(10_000));
        for (var k = 0; k <= 12; k++)
            Close((2 * far.Probabilities[k]) - near.Probabilities[k], limit.Probabilities[k], 1e-3, 1e-7);
    }

    [Fact]
    public void The_typed_dual_is_a_hypergeometric_subsample()
    {
        var kernel = new SwfPrior([1, 2, 1], Clock.Parse("inverse(stable)")).Transition(0.3);
        var (typed, levels) = (kernel.DualTypes([2, 0, 3]), kernel.DualLevel(5).Probabilities);
        Assert.Equal(12, typed.Count);
        Close(1, typed.Sum(c => c.Weight), 1e-10);
        Close(levels[2] * 0.6, kernel.DualProbability([2, 0, 3], [1, 0, 1]).Value, 1e-13);
        Assert.Equal(0, kernel.DualProbability([2, 0, 3], [0, 1, 0]).Value);
        var entering = kernel.DualTypesFromInfinity([0.25, 0, 0.75], 2);
        Close(kernel.DualLevelFromInfinity(2).Probabilities[2] * 0.375, entering.Single(c => c.Counts is [1, 0, 1]).Weight, 1e-13);
    }

    [Fact]
    public void The_generator_is_the_diffusions_and_the_rate_of_change_of_moments()
    {
        // L(x²y) = ½ Σ (θᵢ − |θ|xᵢ) ∂ᵢ + ½ Σ xᵢ(δᵢⱼ − xⱼ) ∂ᵢⱼ, at θ = (1, 2).
        var image = new SwfPrior([1, 2])
            .Generator([new([2, 1])])
            .ToDictionary(term => string.Concat(term.Powers), term => Math.Round(term.Coefficient, 12));
        Assert.Equal(
            new()
            {
                ["11"] = 2,
                ["20"] = 1,
                ["21"] = -7.5,
            },
            image
        );

        var prior = new SwfPrior([1, 2], Clock.Parse("drift(0.2)+gamma(2,1)"));
        var slope = prior
            .Generator([new([3, 1], 2), new([0, 0], 5)])
            .Sum(term => term.Coefficient * Math.Pow(0.3, term.Powers[0]) * Math.Pow(0.7, term.Powers[1]));
        Close(2 * (prior.Transition(1e-7).Moment([0.3, 0.7], [3, 1]).Value - (0.027 * 0.7)) / 1e-7, slope, 1e-5);
        Assert.Equal([0, 0, 6], new SwfPrior([1, 1], Clock.Parse("inverse(stable)")).DualJumpRates(3));
    }

    [Fact]
    public void The_resolvent_density_is_the_Greens_function()
    {
        // At θ = (½, ½), 2 arcsin √x is a Brownian motion on (0, π), reflected at its ends.
        var (k, from, to) = (Math.Sqrt(2 * 3.0), 2 * Math.Asin(Math.Sqrt(0.2)), 2 * Math.Asin(Math.Sqrt(0.7)));
        double Green(double low, double high) => 2 * Math.Cosh(k * low) * Math.Cosh(k * (Math.PI - high)) / (k * Math.Sinh(k * Math.PI));
        var resolvent = new SwfPrior([0.5, 0.5]).Resolvent(3);
        Close(Green(from, to) / Math.Sqrt(0.21), resolvent.Density([0.2, 0.8], [0.7, 0.3]).Value, 1e-9);
        var atStart = resolvent.Density([0.2, 0.8], [0.2, 0.8]);
        Assert.True(atStart.Converged);
        Close(Green(from, from) / 0.4, atStart.Value, 0, atStart.Error);
    }

    [Theory]
    [InlineData(1e-7, 0.2003)]
    [InlineData(1e-3, 0.2)]
    [InlineData(0.01, 0.9)]
    public void A_short_step_has_the_Brownian_density(double t, double u)
    {
        var angle = 2 * (Math.Asin(Math.Sqrt(u)) - Math.Asin(Math.Sqrt(0.2)));
        var density = new SwfPrior([0.5, 0.5]).Transition(t).Density([0.2, 0.8], [u, 1 - u]);
        Close(Math.Exp(-angle * angle / (2 * t)) / Math.Sqrt(2 * Math.PI * t * u * (1 - u)), density.Value, 1e-8);
    }

    [Theory]
    [InlineData("gamma(1,1)", 2, 0.5, true)]
    [InlineData("gamma(1,1)", 2, 0.9, false)]
    [InlineData("inverse(stable(0.7))", 2, 1, false)]
    [InlineData("inverse(stable(0.7))", 3, 1, true)]
    [InlineData("poisson(1)", 3, 1, false)]
    public void The_density_at_the_start_is_infinite_just_when_the_clock_lingers(string spec, int types, double t, bool infinite)
    {
        var x = Enumerable.Repeat(1.0 / types, types).ToArray();
        var density = new SwfPrior(x, Clock.Parse(spec)).Transition(t).Density(x, x);
        Assert.Equal((infinite, true), (double.IsInfinity(density.Value), density.Converged));
    }

    [Theory]
    [InlineData("poisson(1)+drift(1e-13)", 1)]
    [InlineData("stable(0.05)", 1)]
    [InlineData("ig(1,1)", 1e-10)]
    [InlineData("identity", 1e-13)]
    public void A_finite_peak_too_narrow_for_either_series_is_not_given_a_value(string spec, double t)
    {
        var density = new SwfPrior([0.5, 0.5], Clock.Parse(spec))
            .Transition(t)
            .Density([0.3, 0.7], [0.3, 0.7], DensityForm.PolynomialKernels);
        Assert.Equal((false, true), (density.Converged, double.IsFinite(density.Value)));
    }

    [Theory]
    [InlineData(
        "laplace --time 1 --lambda 1 --clock inverse(poisson(1))",
        2,
        "position 1: inverse needs a strictly increasing subordinator"
    )]
    [InlineData("laplace --time 1 --lambda 1 --clock inverse(inverse(stable))", 2, "inverse needs a subordinator")]
    [InlineData("laplace --time 1 --lambda 1 --clock identity+inverse(stable)", 2, "position 9: '+' needs a subordinator")]
    [InlineData("laplace --time -1 --lambda 1", 2, "not negative, and is -1")]
    [InlineData("laplace --time 1 --lambda -2", 2, "lambda must not be negative")]
    [InlineData("density --time 1 --from 0.5,0.6 --to 0.5,0.5", 2, "off the simplex: its shares sum to 1.1")]
    [InlineData("density --time 1 --from 0.5,0.5 --to 0.2,0.3,0.5", 2, "has 3 types")]
    [InlineData(
        "density --time 1 --from 0.5,0.5 --to 0.5,0.5 --clock inverse(stable) --form mixture",
        3,
        "the mixture series does not converge here"
    )]
    [InlineData(
        "laplace --time 0.01 --lambda 1 --clock compose(inverse(compose(gamma,gamma)),compose(gamma,gamma))",
        3,
        "cannot be computed to five digits"
    )]
    [InlineData("dual --time 1 --from 2.5", 2, "'2.5' is not a whole number")]
    [InlineData("dual --time 1 --from 1e9", 3, "above the limit")]
    public void Bad_requests_name_their_cause(string arguments, int exitCode, string cause)
    {
        var run = Cli.Run(arguments);
        Assert.Equal((exitCode, ""), (run.ExitCode, run.Output));
        Assert.Contains(cause, run.Error);
    }

    [Fact]
    public void The_commands_show_infinities_and_types()
    {
        Assert.Equal("Infinity", Cli.Run("density --time 1 --from 0.5,0.5 --to 0,1 --format json").At("value").GetString());
        Close(
            Math.Exp(-1),
            Cli.Run("dual --from inf --time 2 --time-scale 2 --clock poisson --format json").At("atInfinity").GetDouble(),
            1e-15
        );
        Assert.StartsWith("level,m1,m2,probability\n0,0,0,", Cli.Run("dual --from 2,1 --time 1 --format csv").Succeeded().Output);
    }

    [Fact]
    public void A_users_exponent_is_checked()
    {
        Assert.Contains("concave", Assert.Throws<SwfArgumentException>(() => Clock.Custom("square", z => z * z)).Message);
        Assert.Contains("analytic", Assert.Throws<SwfArgumentException>(() => Clock.Custom("real", z => Math.Sqrt(z.Real))).Message);
        Assert.Contains("0 at 0", Assert.Throws<SwfArgumentException>(() => Clock.Custom("killed", z => z + 1)).Message);
    }
}
