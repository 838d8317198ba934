using Swf.Core.Inference;
using Swf.Core.Inference.Fitting;
using Swf.Core.Mixtures;
using static Swf.Tests.Unit.SelectedStepTests;

namespace Swf.Tests.Unit;

/// <summary>Paths and data sets under selection, as a caller meets them.</summary>
public class SelectedPathTests
{
    [Fact]
    public void Selection_changes_at_times_of_the_data_and_runs_on_the_clock()
    {
        var selection = new Selection(0.08, 0.3, [(1005, 0), (1010, -0.05), (1015, 0.02)]);
        var sampler = new SwfModel([0.4, 0.9], Clock.Parse("drift(2)"), 100, origin: 1000)
            .With(selection, InitialLaw.At(0.3))
            .Sampler([1010, 1020], seed: 1);
        var paths = Enumerable.Range(0, Fit.Draws / 2).Select(n => sampler.Draw(n)).ToArray();
        HasMoments([.. paths.Select(path => path[0].Shares[0])], Moments(0.4, 0.9, 0.3, 0.3, (8, 0.1), (0, 0.1)));
        HasMoments([.. paths.Select(path => path[1].Shares[0])], Moments(0.4, 0.9, 0.3, 0.3, (8, 0.1), (0, 0.1), (-5, 0.1), (2, 0.1)));
        Assert.Equal(1020, paths[0][1].Time);
        Check.Close(0.4, paths[0][1].Clock!.Value, 1e-14);
    }

    [Theory]
    [InlineData("stable(0.1)")]
    [InlineData("inverse(gamma(1,1))")]
    public void A_stationary_start_stays_so_on_a_random_clock(string clock)
    {
        // Under θ = (1, 1) the law is exp(6x), whose mean is 1/(1 − exp(−6)) − 1/6.
        var sampler = new SwfModel([1, 1], Clock.Parse(clock), origin: 0).With(new(3), InitialLaw.Stationary).Sampler([0.05], seed: 2);
        Fit.Holds(Fit.Mean(Enumerable.Range(0, Fit.Draws / 5).Select(n => sampler.Draw(n)[0].Shares[0]), 0.83581824));
    }

    [Fact]
    public void A_stalled_clock_stalls_selection()
    {
        var sampler = new SwfModel([1, 1], Clock.Parse("poisson(1)"), origin: 0).With(new(30)).Sampler([0.5], 3, [0.2, 0.8]);
        var ends = Enumerable.Range(0, 200).Select(n => sampler.Draw(n)[0]).ToArray();
        Assert.All(ends, end => Assert.Equal(end.Clock == 0, end.Shares[0] == 0.2));
        Assert.Contains(ends, end => end.Clock == 0);
    }

    [Fact]
    public void The_start_follows_the_initial_law()
    {
        static IEnumerable<double> Starts(SwfModel model) =>
            model.Sampler([7], seed: 4) is var sampler ? Enumerable.Range(0, 4000).Select(n => sampler.Draw(n)[0].Shares[0]) : [];
        Fit.Holds(Fit.Mean(Starts(new SwfModel([1, 1]).With(initial: InitialLaw.Beta(2, 6))), 0.25));
        Fit.Holds(Fit.Mean(Starts(new SwfModel([1, 1, 1], initial: [new([7, 0, 0], 1), new([0, 2, 0], 3)])), (0.25 * 0.8) + (0.75 * 0.2)));
    }

    [Fact]
    public void Without_selection_a_model_draws_what_its_prior_draws()
    {
        var clock = Clock.Parse("inverse(stable(0.7))");
        var model = new SwfModel([0.5, 2], clock, timeScale: 4, origin: 2).With(new(0, 0.2), InitialLaw.Stationary);
        Assert.Equal(
            new SwfPrior([0.5, 2], clock).Sampler([0.25, 1], 5).Draw(9).SelectMany(point => point.Shares),
            model.Sampler([3, 6], 5).Draw(9).SelectMany(point => point.Shares)
        );
    }

    [Fact]
    public void Path_laws_are_equal_only_under_equal_selection()
    {
        static Core.Processes.PathLaw Law(double s) =>
            Make.Selected(Make.ModelOf("gamma", 1, 1, 1), s, "neutral").Paths([0, 1]).Value();
        Assert.Equal(Law(2), Law(2));
        Assert.NotEqual(Law(2), Law(3));
        Assert.NotEqual(Law(2), Law(0));
        Assert.Throws<SwfArgumentException>(() => new SwfModel([1, 1]).With(new(2)).Sampler([0, 1], 1).DrawDual(0, [2, 2]));
    }

    [Fact]
    public void The_bootstrap_simulates_under_the_selection_and_from_the_origin()
    {
        var model = Make.Selected(new(Mixture.Stationary(Make.ThetaOf(0.5, 0.5)), Make.Levy("identity"), new(1), -0.2), 10, "at(0.1)");
        var like = SeriesSet.Create(Enumerable.Repeat(Make.Repeated(1, 50, 50), 1000)).Value();
        var shares = Bootstrap.Simulate(like, model, new(6)).Value().All.Select(series => series[0].Counts[0] / 100.0);
        Fit.Holds(Fit.Mean(shares, Moments(0.5, 0.5, 0.5, 0.1, (10, 0.2))[1]));
    }

    [Fact]
    public void The_command_line_simulates_a_sweep_and_its_reversal()
    {
        var run = Cli.Run(
            "simulate --time 0,200,400 --size 100 --theta 2 --time-scale 5000 --initial at(0.2) --selection 0.1 --selection-from 200:-0.1 "
                + "--seed 1 --format json"
        );
        Assert.Equal(0.2, run.At("series.0.points.0.shares.0").GetDouble());
        Assert.InRange(run.At("series.0.points.1.counts.0").GetInt32(), 95, 100);
        Assert.InRange(run.At("series.0.points.2.counts.0").GetInt32(), 0, 5);
    }

    [Theory]
    [InlineData("--selection 1 --method series", 3, "the series method knows no selection")]
    [InlineData("--selection 1e6", 3, "selection is too strong")]
    [InlineData("--selection 1 --theta 1e7", 3, "theta totals")]
    [InlineData("--selection 1 --theta 1,1,1", 2, "two types")]
    [InlineData("--initial uniform --from 0.5,0.5", 2, "give one of them")]
    [InlineData("--selection 500 --dominance -1 --time-scale 2 --clock drift(1e9)", 3, "cannot be drawn under selection")]
    public void What_cannot_be_drawn_is_refused(string options, int code, string message)
    {
        var run = Cli.Run($"sample --time 1 --seed 1 {options}");
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
        Assert.Equal(code, run.ExitCode);
    }
}
