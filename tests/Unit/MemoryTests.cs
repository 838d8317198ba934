using System.Numerics;
using System.Text.Json;
using MathNet.Numerics;
using Swf.Core.Spectra;
using static Swf.Tests.Check;
using static Swf.Tests.Unit.Make;
using static Swf.Tests.Unit.RealData;

namespace Swf.Tests.Unit;

/// <summary>Two types under an inverse clock, without Monte Carlo.</summary>
public class MemoryTests
{
    private static readonly InferenceOptions Exact = new() { Method = InferenceMethod.Exact };
    private static readonly SwfModel Horses = Model("inverse(stable(0.7))", 25_000);
    private static readonly Sample[] Surprise = [new(0, [100, 0]), new(0.005, [100, 0]), new(0.01, [0, 100])];

    // From tests/Reference/make_memory.py.
    [Theory]
    [InlineData("inverse(stable(0.7))", 0.5, 0.5, 0.1, 0.25, -8.498907169703229)]
    [InlineData("inverse(stable(0.02))", 2, 0.3, 1e-3, 5, -9.6834657139465073)]
    [InlineData("inverse(stable(0.999))", 1, 1, 2, 1e-3, -8.3066677747491529)]
    [InlineData("inverse(ig(2,30))", 0.5, 0.5, 0.5, 1e-3, -8.8591973686468461)]
    [InlineData("inverse(drift(0.5)+tempered(0.6,2))", 4, 9, 0.05, 0.1, -10.288488324656967)]
    public void Three_samples_have_the_likelihood_of_a_double_Laplace_inversion(
        string clock,
        double a,
        double b,
        double s,
        double t,
        double log
    )
    {
        var found = new SwfModel([a, b], Clock.Parse(clock)).Likelihood([new(0, [3, 7]), new(s, [12, 8]), new(s + t, [9, 1])]);
        Assert.Equal(InferenceMethod.Exact, found.Method);
        Close(log, found.Log, 0, found.ErrorBound);
        Assert.InRange(found.ErrorBound, 0, 1e-9);
    }

    [Fact]
    public void So_do_large_ones_near_an_end()
    {
        var found = new SwfModel([0.01, 3], Clock.Parse("inverse(gamma(5,2))")).Likelihood([
            new(0, [0, 60]),
            new(0.3, [2, 70]),
            new(0.32, [9, 51]),
        ]);
        Close(-11.926712774217485, found.Log, 0, Math.Min(1e-8, found.ErrorBound));
    }

    [Fact]
    public void A_late_surprise_is_answered_within_a_bound_that_a_warning_gives()
    {
        var found = Model("inverse(stable(0.5))").Likelihood(Surprise);
        Close(-24.88362613459506, found.Log, 0, found.ErrorBound);
        Assert.Contains(found.Warnings, warning => warning.Contains("rounding may have changed"));
    }

    [Fact]
    public void A_worse_one_goes_to_a_mesh_or_for_its_components_to_particles_that_warn()
    {
        var model = Model("inverse(stable(0.7))");
        var found = model.Likelihood(Surprise);
        Close(-54.468789659494201, found.Log, 0, found.ErrorBound);
        Assert.InRange(found.ErrorBound, 0, 1e-6);
        Assert.Contains(model.Filter(Surprise).Likelihood.Warnings, warning => warning.Contains("degenerated"));
    }

    // Figures from a dense solution with some hundreds of traps and Talbot's rule.
    [Theory]
    [InlineData("inverse(stable(0.7))", -17.70771767547655, 0.6339476597322624, 0.5646412641163879, 0.05195730764566739)]
    [InlineData("inverse(gamma(5,2))", -18.781743759452795, 0.6258177512839509, 0.5407389965584393, 0.05426632948206632)]
    [InlineData(
        "compose(gamma(2,3),inverse(stable(0.7)))",
        -18.268363323363662,
        0.6412978694067144,
        0.5499017051827679,
        0.05043037411406556
    )]
    public void The_horses_are_filtered_and_smoothed(string clock, double log, double filtered, double smoothed, double firstSpread)
    {
        var (filter, smoother) = (Model(clock, 25_000).Filter(Horse), Model(clock, 25_000).Smooth(Horse));
        SameRow(
            [log, log, filtered, smoothed, firstSpread],
            [filter.Likelihood.Log, smoother.Likelihood.Log, filter[3].Mean(0), smoother[3].Mean(0), smoother[0].StandardDeviation(0)],
            1e-10
        );
    }

    [Fact]
    public void Particles_agree_from_an_earlier_origin_and_an_initial_law()
    {
        var model = new SwfModel(
            [2.5, 0.7],
            Clock.Parse("inverse(drift(0.2)+ig(1,1))"),
            25_000,
            -24_000,
            [new([1, 9], 3), new([60, 80], 1)]
        );
        double[] at = [-24_000, -9000, -2800, 4000];
        var (exact, drawn) = (model.Smooth(Horse, at), model.Smooth(Horse, at, new() { Particles = 20_000, Seed = 1 }));
        Assert.Equal((InferenceMethod.Exact, InferenceMethod.Particles), (exact.Likelihood.Method, drawn.Likelihood.Method));
        Close(exact.Likelihood.Log, drawn.Likelihood.Log, 0, 5 * drawn.Likelihood.StandardError);
        Assert.All(exact.Zip(drawn), pair => Close(pair.Item1.Mean(0), pair.Item2.Mean(0), 0, 5 * pair.Item2.MeanError(0)));
        Close(exact[3].Mean(0), model.Forecast(Horse, [4000])[0].Mean(0), 1e-11);
    }

    [Theory]
    [InlineData("inverse(drift(1)+poisson(1))")]
    [InlineData("inverse(truncated(0.5,1,1))")]
    [InlineData("compose(inverse(stable(0.7)),gamma(2,3))")]
    public void Other_memories_stay_on_particles(string clock) =>
        Assert.Equal(InferenceMethod.Particles, Model(clock, 25_000).MethodFor(Horse));

    [Theory]
    [InlineData("stable(0.01)")]
    [InlineData("stable(0.999)")]
    [InlineData("gamma(3,1e-9)")]
    [InlineData("gamma(1e6,1e6)")]
    [InlineData("drift(2)+tempered(0.95,40)+ig(1,0)")]
    public void Traps_have_their_subordinators_exponent_on_the_rates_that_the_gaps_feel(string spec)
    {
        var traps = Traps.Of(Traps.PartsOf(Levy(spec)).Value(), 0.01, 50);
        foreach (var z in new Complex[] { 0.2, new(1, 1), new(10, -3), 100, new(300, 300) })
        {
            var sum = traps.Rates.Zip(traps.Weights).Aggregate(traps.Drift * z, (all, trap) => all + (trap.Item2 * z / (z + trap.Item1)));
            Close(0, (sum / Levy(spec).Exponent(z) - 1).Magnitude, 0, Traps.Error);
        }
    }

    // The overshoot of a stable subordinator has the generalised arcsine law (Dynkin 1955, Lamperti 1958).
    [Theory]
    [InlineData(0.3)]
    [InlineData(0.8)]
    public void With_no_data_a_stall_lasts_as_a_stable_overshoot_does(double alpha)
    {
        var stall = new SwfModel([1, 1], Clock.Inverse(Clock.Stable(alpha)), 7).Filter([new(10, [0, 0]), new(30, [0, 0])])[1].Stall!;
        Close(1, stall.Probability, 1e-12);
        Assert.All(
            [0.3, 0.5, 0.8],
            p => Close(1 - p, SpecialFunctions.BetaRegularized(alpha, 1 - alpha, 20 / (20 + stall.Remaining(p))), 1e-9)
        );
        Assert.Equal((0, double.PositiveInfinity), (stall.Remaining(0), stall.Remaining(1)));
    }

    // The clock runs at t with the probability whose transform is 1/(γ + √γ).
    [Fact]
    public void With_a_drift_the_clock_may_run_and_steady_samples_say_that_it_does_not()
    {
        var model = Model("inverse(drift(1)+stable(0.5))");
        var prior = model.Filter([new(0, [0, 0]), new(2, [0, 0])]);
        Assert.Equal(0, prior[0].Stall!.Probability);
        Close(1 - (Math.Exp(2) * SpecialFunctions.Erfc(Math.Sqrt(2))), prior[1].Stall!.Probability, 1e-11);
        Assert.InRange(model.Filter(Enumerable.Range(0, 11).Select(t => new Sample(t / 5.0, [300, 200])))[^1].Stall!.Probability, 0.9, 1);
        Assert.Null(model.Smooth(Horse)[0].Stall);
    }

    [Fact]
    public void Components_are_a_mixture_with_the_laws_own_summaries()
    {
        var model = new SwfModel([3.5, 0.2], Horses.Clock, 25_000);
        foreach (var law in new[] { model.Filter(Horse)[3], model.Smooth(Horse)[1] })
        {
            var same = new SwfModel(model.Theta, initial: law.Components).Start(0).Posterior;
            double[] Summaries(Posterior p) =>
                [
                    p.Mean(0),
                    p.Covariance(0, 1),
                    p.Density(0, 0.4),
                    p.Density(1, 0.6),
                    p.Distribution(1, 0.5),
                    p.Quantile(0, 0.01),
                    p.Quantile(1, 0.01),
                ];
            SameRow(Summaries(same), Summaries(law), 1e-8);
        }
    }

    [Fact]
    public void A_further_sample_has_the_probability_that_the_filter_gives_it_unless_that_is_below_the_error()
    {
        var law = Horses.Forecast(Horse[..5], [Horse[5].Time])[0];
        Close(Horses.Likelihood(Horse).Increments[5], law.LogProbability(Horse[5].Counts), 1e-10);
        Assert.Throws<SwfLimitException>(() => law.Quantile(0, 1e-14));
        Assert.Throws<SwfLimitException>(() => Horses.Filter(Horse)[0].LogProbability([500, 0]));
        Assert.Equal(10, Horses.Calibrate(Horse, [0, 1], Exact).Ranks.Count);
    }

    [Fact]
    public void Over_one_gap_tiny_values_keep_their_digits()
    {
        var (model, samples) = (
            new SwfModel([1e-16, 1e-16], Clock.Parse("inverse(stable(0.5))")),
            new Sample[] { new(0, [0, 30]), new(1, [0, 30]) }
        );
        var (law, exact) = (model.Filter(samples)[1], model.Filter(samples, new() { KeepLattice = true })[1]);
        SameRow([exact.Mean(0), exact.StandardDeviation(0)], [law.Mean(0), law.StandardDeviation(0)], 1e-9);
    }

    [Fact]
    public void A_bound_that_was_warned_of_leaves_ordinary_intervals_their_answer()
    {
        var laws = Model("inverse(stable(0.9))", 300).Smooth([new(0, [7, 43]), new(1, [25, 25]), new(2, [43, 7])]);
        Assert.InRange(laws[1].ErrorBound, 1e-5, 2e-3);
        var interval = laws[1].CredibleInterval(0, 0.999);
        Assert.True(interval.Lower < 0.5 && interval.Upper > 0.5);
    }

    [Fact]
    public void The_online_filter_ends_at_the_batch_one_and_can_branch()
    {
        var before = Horse[1..5].Aggregate(Horses.Start(Horse[0]), (filter, sample) => filter.Observe(sample));
        var (other, online, batch) = (before.Observe(new(-600, [0, 30])), before.Observe(Horse[5]), Horses.Filter(Horse));
        SameRow(
            [batch.Likelihood.Log, batch[5].Mean(0), batch[5].Stall!.Remaining()],
            [online.Likelihood.Log, online.Posterior.Mean(0), online.Posterior.Stall!.Remaining()],
            1e-9
        );
        Assert.True(other.Posterior.Mean(0) < 0.2);
        Assert.Contains("gaps of at least", Assert.Throws<SwfLimitException>(() => online.AdvanceTo(-500 + 1e-6)).Message);
        Assert.Throws<SwfLimitException>(() => online.AdvanceTo(1e12));
        Assert.Throws<SwfArgumentException>(() => online.Observe(new(0, [1, 2, 3])));
        Assert.Throws<SwfArgumentException>(() => new SwfModel([1, 1, 1], Horses.Clock).Start(0));
    }

    [Fact]
    public void The_command_line_is_exact_unless_it_is_given_particles()
    {
        string[] line = ["filter", Cli.Sample("horse-asip.csv"), "--clock", "inverse(stable(0.7))", "--time-scale", "25000"];
        var (exact, drawn) = (Cli.Run([.. line, "--format", "json"]), Cli.Run([.. line, "--format", "json", "--particles", "500"]));
        Assert.Equal(("exact", "particles"), (exact.At("series.0.method").GetString(), drawn.At("series.0.method").GetString()));
        Assert.Equal((false, true), (exact.Json.TryGetProperty("seed", out _), drawn.Json.TryGetProperty("seed", out _)));
        Assert.InRange(exact.At("series.0.errorBound").GetDouble(), 1e-12, 1e-9);
        Assert.Equal(Horses.Filter(Horse)[5].Stall!.Remaining(), exact.At("series.0.points.5.stalledFor").GetDouble());
        Assert.Equal(JsonValueKind.Number, exact.At("series.0.points.5.stalled").ValueKind);
        Assert.Contains("stalled with probability 1.00", Cli.Run(line).Succeeded().Output);
    }

    [Fact]
    public void The_default_clocks_are_compared_with_no_Monte_Carlo() =>
        Assert.All(new Fitter(Horse).Compare().Ranking, clock => Assert.Equal(InferenceMethod.Exact, clock.Fit.Method));

    private static SwfModel Model(string clock, double scale = 1) => new([0.5, 0.5], Clock.Parse(clock), scale);
}
