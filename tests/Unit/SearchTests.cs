using MathNet.Numerics.RootFinding;
using Swf.Core.Inference.Fitting;
using Swf.Core.Numerics;
using static Swf.Tests.Check;

namespace Swf.Tests.Unit;

/// <summary>
/// Searches and profiles on surfaces with known maxima. A real likelihood is costly, so each has a budget of evaluations.
/// </summary>
public class SearchTests
{
    private const double Z = 1.959963984540054;

    // Standard deviations 0.5, 0.1 and 0.25 for each coordinate alone.
    private static readonly double[,] Precision =
    {
        { 4, 12, -3 },
        { 12, 100, 8 },
        { -3, 8, 16 },
    };

    private static readonly double[] Peak = [1, -1, 2];

    private readonly List<double[]> visited = [];

    [Fact]
    public void The_information_of_a_quadratic_is_its_matrix_in_the_coordinates_that_have_room()
    {
        var surface = Box(3, Bowl);
        var (inner, information) = Curvature.Information(surface, surface.At([0, 3, -2]), [0.1, 0.02, 0.3]);
        Assert.Equal([0, 1, 2], inner);
        Assert.All(information.EnumerateIndexed(), entry => Close(Precision[entry.Item1, entry.Item2], entry.Item3, 1e-9));
        Assert.Equal([2], Curvature.Information(surface, surface.At([-7.95, 7.99, 7.5]), [0.1, 0.02, 0.5]).Inner);

        var holed = Box(3, x => x[2] > 2.01 || (x[0] > 1 && x[1] > -1) ? double.NegativeInfinity : Bowl(x));
        (inner, information) = Curvature.Information(holed, holed.At(Peak), [0.1, 0.1, 0.1]);
        Assert.Equal((2, 0), (inner.Count, information[0, 1]));
    }

    [Fact]
    public void The_covariance_inverts_the_information_and_flat_directions_are_ridges()
    {
        var surface = Box(4, x => -(8 * Math.Pow(x[0] - x[2], 2)) - (x[1] * x[1] / 100) + x[3]);
        var curvature = Curvature.At(surface, new(surface.At([0, 0, 0, 8]), [0.25, 2, 0.25, 0.5], true));
        Assert.Equal([0, 2], Assert.Single(curvature.Ridges));
        SameRow([2 + (1 / 64.0), 4, 2 + (1 / 64.0), 0.25], [.. curvature.Covariance.Diagonal()], 1e-6);
        Close(2 - (1 / 64.0), curvature.Covariance[0, 2], 1e-6);
        Close(0.25, Curvature.At(Box(1, x => x[0]), new(new([8], 8), [0.5], true)).Covariance[0, 0], 1e-14);
    }

    [Fact]
    public void A_smooth_search_finds_the_peak_and_its_widths_and_a_rough_one_costs_less()
    {
        var surface = Box(3, Bowl);
        var maximum = surface.Climb(surface.At([-2, 3, 0]));
        Reached(Peak, maximum, 2e-3, budget: 48);
        SameRow([0.5, 0.1, 0.25], maximum.Widths, 1e-6);
        Reached(Peak, surface.Climb(surface.At([0.5, -0.9, 2.2]), maximum.Widths), 2e-2, budget: 31);
        Reached(Peak, surface.Climb(surface.At(Peak)), 0, budget: 16);
    }

    [Fact]
    public void A_smooth_search_follows_a_curved_ridge()
    {
        var surface = Box(2, x => -Math.Pow(1 - x[0], 2) - (100 * Math.Pow(x[1] - (x[0] * x[0]), 2)));
        Reached([1, 1], surface.Climb(surface.At([-1.2, 1])), 0.02, budget: 170);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void A_smooth_search_goes_far_only_by_steps_and_stops_on_an_edge(int side)
    {
        var surface = Box(2, x => (side * x[0]) - (2 * Math.Pow(x[1] - (side * x[0] / 8), 2)));
        var maximum = surface.Climb(surface.At([-7 * side, 0]));
        Assert.All(visited.Index().Skip(1), at => Assert.True(side * at.Item[0] < 4.1 + visited[..at.Index].Max(x => side * x[0])));
        Close(2, maximum.Widths[0] * Math.Sqrt(2), 1e-2);
        Reached([8 * side, 1], maximum, 2e-3, budget: 80);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void A_surface_that_flattens_out_is_taken_to_its_edge_but_a_wide_hill_and_a_plain_are_not(int side)
    {
        var surface = Box(4, x => (-1e-3 * Math.Exp(-side * (x[0] - 1))) - (1e-3 * x[1] * x[1]) - (x[3] * x[3]));
        Reached([8 * side, 0.1, 3, 0], surface.Climb(surface.At([1 + (2 * side), 0.1, 3, 0])), 1e-12, budget: 29);
    }

    [Fact]
    public void Where_slopes_fail_the_simplex_still_climbs()
    {
        var surface = Box(2, x => (-5 * Math.Abs(x[0] - x[1])) - Math.Pow(x[0] + x[1] - 2, 2));
        var maximum = surface.Climb(surface.At([-1, -1]));
        Close(0, maximum.Point.Value, 0, 1e-6);
        Costs(270, visited.Count);
    }

    // A parabola through three points of a quadratic is exact, whatever noise is allowed for.
    [Theory]
    [InlineData(0.01, 88)]
    [InlineData(0.3, 80)]
    public void A_noisy_search_of_a_quadratic_finds_its_peak_shape_and_errors(double noise, int budget)
    {
        var surface = Box(3, Bowl, noise);
        var climbed = surface.Climb(surface.At([-2, 1, 0]));
        SameRow([0.5, 0.1, 0.25], climbed.Widths, 1e-9);
        var (maximum, curvature) = surface.Survey(climbed);
        Reached(Peak, maximum, 0.02, budget);

        var covariance = MathNet.Numerics.LinearAlgebra.Double.DenseMatrix.OfArray(Precision).Inverse();
        for (var i = 0; i < 3; i++)
        {
            Close(covariance[i, i], curvature.Covariance[i, i], 0.25);
            Close(noise / Math.Sqrt(4 * Math.Max(0.1, 4 * noise)) * Math.Sqrt(curvature.Covariance[i, i]), curvature.Errors[i], 1e-9);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void A_noisy_search_reaches_an_edge_and_owns_up_to_a_flat_coordinate(int side)
    {
        var surface = Box(3, x => (side * x[0]) - (8 * Math.Pow(x[1] - 1, 2)), 0.05);
        var (maximum, curvature) = surface.Survey(surface.Climb(surface.At([0, 0, 3])));
        Close(Surface.Widest, curvature.Errors[2], 1e-9);
        Reached([8 * side, 1, 3], maximum, 1e-9, budget: 66);
    }

    [Fact]
    public void A_rough_noisy_climb_trusts_its_widths()
    {
        var surface = Box(1, x => -5000 * x[0] * x[0], 0.01);
        Close(0.01, surface.Climb(surface.At([0]), [0.01]).Widths[0], 1e-9);
    }

    [Fact]
    public void A_noisy_search_backs_away_from_a_hole_and_does_not_trust_a_bad_parabola()
    {
        var holed = Box(1, x => x[0] > 1.05 ? double.NegativeInfinity : -2 * Math.Pow(x[0] - 0.5, 2), 0.05);
        Reached([0.5], holed.Climb(holed.At([1])), 0.05, budget: 6);
        var skewed = Box(1, x => (20 * x[0]) - Math.Exp(10 * x[0]), 0.01);
        Reached([Math.Log(2) / 10], skewed.Climb(skewed.At([-1])), 0.01, budget: 19);
    }

    [Fact]
    public void Real_noise_costs_a_search_little_height_and_few_evaluations()
    {
        var losses = Enumerable
            .Range(0, 300)
            .Select(seed =>
            {
                var rng = new Rng(new(seed));
                var surface = Box(3, x => Bowl(x) + (0.1 * rng.Normal()), 0.1);
                var climbed = surface.Climb(surface.At([-2, 1, 0]));
                var rough = surface.Climb(surface.At([0, -1, 2]), climbed.Widths);
                return new[] { climbed, rough, surface.Survey(climbed).Maximum }.Select(maximum => -Bowl(maximum.Point.X)).ToArray();
            })
            .ToList();
        Costs(0.064, losses.Average(loss => loss[0]));
        Costs(0.085, losses.Average(loss => loss[1]));
        Costs(0.024, losses.Average(loss => loss[2]));
        Costs(115, visited.Count / 300.0);
    }

    // The profile of x is that of a Poisson mean with 3 events, and y follows x along a curve.
    [Theory]
    [InlineData(-1, 0.95, 14)]
    [InlineData(1, 0.95, 14)]
    [InlineData(-1, 0.999999, 25)]
    [InlineData(1, 0.3, 9)]
    public void A_skewed_profile_ends_where_it_has_fallen_by_the_cutoff(int side, double level, int budget)
    {
        static double Fall(double x) => 3 * (Math.Exp(x - 1) - x);
        var surface = Box(2, x => -Fall(x[0]) - (2 * Math.Pow(x[1] - (x[0] * x[0] / 8), 2)));
        var end = End(surface, [1, 0.125], 0, side, level);
        var cutoff = MathNet.Numerics.Distributions.ChiSquared.InvCDF(1, level) / 2;
        Close(Brent.FindRoot(x => Fall(x) - cutoff, Math.Min(1, 8 * side), Math.Max(1, 8 * side)), end.X, 0, 3e-3);
        Close(end.X * end.X / 8, end.Last.X[1], 0, 0.02);
        Assert.True(end is { Converged: true, Blocked: false, Stopped.IsNone: true } && end.Trace.Contains(end.Last));
        Costs(budget, visited.Count);
    }

    [Theory]
    [InlineData(0, 3)]
    [InlineData(0.05, 5)]
    public void The_profile_of_a_quadratic_takes_one_step_and_noise_widens_it(double noise, int budget)
    {
        var end = End(Box(2, x => -((x[0] * x[0]) - (x[0] * x[1]) + (x[1] * x[1])) * 2, noise), [0, 0], 1, -1);
        Close(-Math.Sqrt(((Z * Z) + (2 * Math.Sqrt(2) * noise)) / 3), end.X, 1e-3);
        Costs(budget, visited.Count);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void A_profile_that_never_falls_enough_is_open_and_one_short_of_a_hole_is_not(int side)
    {
        var open = End(Box(1, x => Math.Exp(-x[0] * x[0])), [0], 0, side);
        Assert.Equal((side * double.PositiveInfinity, 8.0 * side, false, true), (open.X, open.Last.X[0], open.Blocked, open.Converged));
        Costs(5, visited.Count);

        // The curvature promises room up to 1.5 from the maximum, where the hole begins at 1.2.
        var steep = Box(1, x => Math.Abs(x[0] - 3) > 1.2 ? double.NegativeInfinity : -2 * Math.Pow(x[0] - 3, 4));
        var end = End(steep, [3], 0, side);
        Close(3 + (side * Math.Sqrt(Z / 2)), end.X, 0, 3e-3);
        Assert.False(end.Blocked);
        Costs(6, visited.Count);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0, -1)]
    [InlineData(0.02, 1)]
    public void A_profile_that_falls_only_because_another_parameter_meets_its_edge_is_open(double noise, int side)
    {
        var ridge = Box(2, x => -(x[0] * x[0] / 50) - (2 * Math.Pow(x[1] - (4 * x[0]), 2)), noise);
        var end = End(ridge, [0, 0], 0, side);
        Assert.Equal(
            (side * double.PositiveInfinity, "x1", false, true),
            (end.X, (end.Stopped.Case as Parameter)?.Name, end.Blocked, end.Converged)
        );

        // On an edge where the surface has flattened out, the fall is real.
        var flattened = Box(2, x => -(2 * x[0] * x[0]) - Math.Exp(-side * x[1]), noise);
        Assert.True(End(flattened, [0, 8 * side], 0, side).Stopped.IsNone);
    }

    private static double Bowl(double[] x) =>
        -Enumerable.Range(0, 9).Sum(n => (x[n / 3] - Peak[n / 3]) * Precision[n / 3, n % 3] * (x[n % 3] - Peak[n % 3])) / 2;

    private Surface Box(int dimension, Func<double[], double> log, double noise = 0) =>
        new(
            [.. Enumerable.Range(0, dimension).Select(i => new Parameter($"x{i}", Support.Positive, -8, 8, 1, 1))],
            x =>
            {
                visited.Add(x);
                return log(x);
            },
            noise
        );

    private ProfileEnd End(Surface surface, double[] top, int index, int side, double level = 0.95)
    {
        var (maximum, curvature) = surface.Survey(surface.Climb(surface.At(top)));
        visited.Clear();
        return Profile.End(surface, maximum, curvature, index, side, level);
    }

    private void Reached(double[] peak, Maximum maximum, double tolerance, int budget)
    {
        Assert.True(maximum.Converged);
        Assert.All(peak.Zip(maximum.Point.X), pair => Close(pair.Item1, pair.Item2, 0, tolerance));
        Costs(budget, visited.Count);
        visited.Clear();
    }
}
