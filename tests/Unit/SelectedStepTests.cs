using MathNet.Numerics;
using Swf.Core.Numerics;
using Swf.Core.Processes;
using static Swf.Tests.Unit.Make;

namespace Swf.Tests.Unit;

/// <summary>The diffusion's step under selection, against its moment equations, its stationary law and itself.</summary>
public class SelectedStepTests
{
    [Theory]
    [InlineData(0.5, 0.5, 10, 0.5, 0.1, 0.2)]
    [InlineData(1e-6, 1e-6, -1000, 0.4, 0.9, 0.003)]
    [InlineData(0.3, 1e-6, -200, 0.5, 1, 0.02)]
    [InlineData(40, 25, -12, -1, 0.05, 0.02)]
    public void Branching_proposals_meet_the_moment_equations(double theta1, double theta2, double sigma, double h, double x, double time)
    {
        var diffusion = DiffusionOf(theta1, theta2, sigma, h);
        var ends = Ends(x, (rng, shares) => Assert.True(diffusion.Branch(rng, time, shares)), Fit.Draws / 4);
        HasMoments(ends, Moments(theta1, theta2, h, x, (sigma, time)));
    }

    // The truncated equations are unstable here. These moments are the limit of Moran chains of 150 to 600 individuals, within 2e-7.
    [Fact]
    public void Under_overdominance_they_meet_a_Moran_chain()
    {
        var diffusion = DiffusionOf(0.2, 3, 6, 1.8);
        var ends = Ends(0, (rng, shares) => Assert.True(diffusion.Branch(rng, 0.3, shares)), Fit.Draws / 2);
        Fit.Holds(Fit.Mean(ends, 0.1932415));
        Fit.Holds(Fit.Mean(ends.Select(x => x * x), 0.0773484));
    }

    [Theory]
    [InlineData(0.5, 0.5, 2, 0.5, 0.1, 1.5)]
    [InlineData(1e-6, 2, -1.5, 2, 0.8, 0.7)]
    public void Neutral_proposals_meet_them_too(double theta1, double theta2, double sigma, double h, double x, double time)
    {
        var theta = ThetaOf(theta1, theta2);
        var weak = new NeutralProposal(theta, Forces.Of(theta, sigma, h), new(theta.Spectrum));
        var ends = Ends(x, (rng, shares) => Assert.True(weak.Move(rng, time, shares, 100)), Fit.Draws);
        HasMoments(ends, Moments(theta1, theta2, h, x, (sigma, time)));
    }

    [Theory]
    [InlineData(0.5, 0.5, 0, 0.5)]
    [InlineData(0.2, 1.5, 4, 0.1)]
    [InlineData(2, 0.7, 1000, 1.5)]
    [InlineData(1e-6, 0.3, 8, 0.5)]
    public void The_stationary_law_is_drawn_and_kept(double theta1, double theta2, double sigma, double h)
    {
        var (law, diffusion) = (new Equilibrium(Forces.Of(ThetaOf(theta1, theta2), sigma, h)), DiffusionOf(theta1, theta2, sigma, h));
        double Tilt(double x) => Math.Exp(4 * sigma * ((h * x) + ((0.5 - h) * x * x) - 0.5));

        // Each end's singularity is taken out and integrated exactly.
        static double FromEnd(double to, double shape, Func<double, double> rest) =>
            (rest(0) * Math.Pow(to, shape) / shape)
            + Integrate.GaussLegendre(v => 4 * Math.Pow(v, (4 * shape) - 1) * (rest(Math.Pow(v, 4)) - rest(0)), 0, Math.Pow(to, 0.25), 256);
        double Left(double x) => FromEnd(x, theta1, v => Math.Pow(1 - v, theta2 - 1) * Tilt(v));
        double Right(double y) => FromEnd(y, theta2, v => Math.Pow(1 - v, theta1 - 1) * Tilt(1 - v));
        var mass = Left(0.5) + Right(0.5);
        Check.Close(Math.Log(mass) + (2 * sigma), law.LogMass, 0, 1e-8);
        foreach (var time in (double[])[0, 0.5 / (5 + sigma)])
        {
            var ends = Ends(0, (rng, shares) => law.Draw(rng, shares), Fit.Draws / 2, (rng, shares) => diffusion.Move(rng, time, shares));
            double[] floored = [.. ends.Select(x => Math.Max(x, 1e-99))];
            Fit.Holds(Fit.Distribution(floored, x => x < 0.5 ? Left(x) / mass : 1 - (Right(1 - x) / mass)));
        }
    }

    [Fact]
    public void Two_steps_make_one()
    {
        var diffusion = DiffusionOf(0.05, 0.4, 1000, 0.1);
        var once = Ends(0.2, (rng, shares) => diffusion.Move(rng, 0.002, shares), Fit.Draws / 4);
        var twice = Ends(0.2, (rng, x) => diffusion.Move(rng, 0.0007, x), Fit.Draws / 4, (rng, x) => diffusion.Move(rng, 0.0013, x));
        foreach (var edge in (double[])[0.25, 0.5, 0.75])
        {
            var cut = once.Order().ElementAt((int)(edge * once.Length));
            Fit.Holds(Fit.Mean(once.Zip(twice.Reverse(), (a, b) => a <= cut == b <= cut ? 0.5 : a <= cut ? 1 : 0), 0.5));
        }
    }

    [Fact]
    public void A_stretch_bounds_its_weight_on_its_whole_window()
    {
        var rng = new Rng(new(3));
        double Scale(double least, double most) => least * Math.Pow(most / least, rng.Uniform());
        for (var trial = 0; trial < 3000; trial++)
        {
            var (theta, sigma) = (ThetaOf(Scale(1e-6, 1e3), Scale(1e-6, 1e3)), Math.CopySign(Scale(0.01, 1e4), rng.Normal()));
            var chart = new ArcsineChart(Forces.Of(theta, sigma, trial % 2 == 0 ? 0.5 : 2 * rng.Normal()));
            var stretch = BranchingProposal.From(chart, trial % 5 == 0 ? 0 : Math.PI / 4 * rng.Uniform(), BranchingProposal.Longest);
            foreach (var z in Enumerable.Range(0, 21).Select(i => stretch.Window.Low + (stretch.Window.Width * i / 20)))
            {
                Assert.InRange(stretch.KillingAt(z), stretch.Killing.Low - 1e-9, stretch.Killing.High + 1e-9);
                Assert.InRange(stretch.RiseAt(z), double.NegativeInfinity, stretch.Peak + 1e-9);
            }

            var at = Scale(1e-3, 1.5625);
            var (rate, change) = chart.Growth(at);
            var size = 1e-6 * (1 + theta.Total + chart.Bend.Width);
            Check.Close((chart.Potential(at + 1e-5) - chart.Potential(at - 1e-5)) / 2e-5, rate, 0, size);
            Check.Close((chart.Growth(at + 1e-5).Rate - chart.Growth(at - 1e-5).Rate) / 2e-5, change / at, 0, size);
            Assert.InRange(change / at, chart.Bend.Low, chart.Bend.High);
        }
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1e-6, 1e-6)]
    [InlineData(0.01, 30)]
    [InlineData(3000, 5000)]
    public void The_mixing_bound_is_just_above_the_sum_of_the_neutral_relaxation_times(double theta1, double theta2)
    {
        // Σ 2/(n(n + |θ| − 1))
        var total = theta1 + theta2;
        var sum = 2 * (SpecialFunctions.DiGamma(total) - SpecialFunctions.DiGamma(1)) / (total - 1);
        Assert.InRange(new Equilibrium(new(theta1, theta2, 0, 0)).MeanTime, sum, 1.3 * sum);
    }

    [Fact]
    public void With_rare_mutation_it_is_the_wait_for_a_sweep()
    {
        // Mutants arise at the rate θ₁/2, and by Kimura's formula 2σ of them fix.
        Assert.InRange(new Equilibrium(Forces.Of(ThetaOf(1e-6, 1e-6), 1000, 0.5)).MeanTime, 1000, 1300);
    }

    [Fact]
    public void The_cost_is_linear_in_time_until_the_start_is_forgotten()
    {
        var diffusion = DiffusionOf(0.01, 0.01, 1000, 0.5);
        double Cost(double time) => Words(rng => Assert.Null(diffusion.Move(rng, time, [0.01, 0.99])), draws: 20);
        Check.Costs(10_000, Cost(0.02));
        Check.Costs(30_000, Cost(1));
        Check.Costs(10, Cost(1e300));
    }

    [Fact]
    public void A_step_keeps_its_place_over_no_time_and_is_refused_over_too_much()
    {
        var (diffusion, shares) = (DiffusionOf(0.5, 0.5, 1000, -3), new[] { 0.3, 0.7 });
        Assert.Null(diffusion.Move(new(new(1)), 0, shares));
        Assert.Equal([0.3, 0.7], shares);
        Assert.Null(diffusion.Move(new(new(1)), 1e-290, shares));
        Check.Close(0.3, shares[0], 1e-15);
        Assert.StartsWith("Limit: a step of 1E+09 in operational time", diffusion.Move(new(new(1)), 1e9, shares).Fault());
        Assert.StartsWith("Limit: a step", diffusion.Move(new(new(1)), double.PositiveInfinity, shares).Fault());
    }

    /// <summary>
    /// E Xⁿ from x after some legs, by Runge and Kutta's rule for mₙ′ = n(n−1+θ₁)mₙ₋₁/2 − λₙmₙ + 2σn(h mₙ + (1−3h)mₙ₊₁ − (1−2h)mₙ₊₂).
    /// </summary>
    internal static double[] Moments(double theta1, double theta2, double h, double x, params (double Sigma, double Time)[] legs)
    {
        var top = legs.Max(leg => Math.Abs(leg.Sigma)) > 100 ? 300 : 60;
        double[] m = [.. Enumerable.Range(0, top + 1).Select(n => Math.Pow(x, n))];
        foreach (var (sigma, time) in legs)
        {
            var steps = (int)(time * top * (top + theta1 + theta2 + (8 * Math.Abs(sigma)))) + 1;
            for (var step = 0; step < steps; step++)
            {
                var next = m;
                for (var order = 4; order > 0; order--)
                {
                    var v = next;
                    next = [.. m];
                    for (var n = 1; n <= top; n++)
                    {
                        var drift = (((n - 1 + theta1) * v[n - 1]) - ((n - 1 + theta1 + theta2) * v[n])) / 2;
                        var selected = (h * v[n]) + ((1 - (3 * h)) * v[Math.Min(n + 1, top)]) - ((1 - (2 * h)) * v[Math.Min(n + 2, top)]);
                        next[n] += time / steps / order * n * (drift + (2 * sigma * selected));
                    }
                }

                m = next;
            }
        }

        return m;
    }

    internal static void HasMoments(double[] draws, double[] moments)
    {
        foreach (var n in (int[])[1, 2, 5])
            Fit.Holds(Fit.Mean(draws.Select(x => Math.Pow(x, n)), moments[n]));
    }

    private static SelectedDiffusion DiffusionOf(double theta1, double theta2, double sigma, double h)
    {
        var theta = ThetaOf(theta1, theta2);
        return SelectedDiffusion.Of(theta, Forces.Of(theta, sigma, h), new(theta.Spectrum)).Value();
    }

    private static double[] Ends(double x, Action<Rng, double[]> move, int draws, Action<Rng, double[]>? then = null)
    {
        var rng = new Rng(new(2026));
        double End(double[] shares)
        {
            move(rng, shares);
            then?.Invoke(rng, shares);
            return shares[0];
        }

        return [.. Enumerable.Range(0, draws).Select(_ => End([x, 1 - x]))];
    }
}
