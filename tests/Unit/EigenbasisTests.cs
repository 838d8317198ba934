using Swf.Core.Inference;
using Swf.Core.Inference.Spectral;
using Swf.Core.Numerics;
using Swf.Core.Spectra;
using static Swf.Tests.Check;
using static Swf.Tests.Unit.Make;

namespace Swf.Tests.Unit;

/// <summary>The eigenbasis' parts, and where it gives way to the lattice.</summary>
public class EigenbasisTests
{
    private static readonly InferenceOptions OnLattice = new() { Tolerance = 0 };
    private static readonly Sample[] Mixed = [new(0, [3, 7]), new(1, [260, 340]), new(1.5, [0, 0]), new(4, [25, 20]), new(9, [700, 500])];

    [Fact]
    public void The_rational_rule_gives_every_falling_exponential() =>
        Assert.All(
            Enumerable.Range(-60, 120).Select(k => Math.Exp(k / 4.0)).Append(0),
            s => Close(Math.Exp(-s), ExponentialRule.Terms.Sum(term => (term.Weight / (term.Node + s)).Real), 0, 4e-14)
        );

    [Theory]
    [InlineData(0.5, 0.5)]
    [InlineData(1e-4, 3)]
    [InlineData(40, 700)]
    public void A_Gauss_rule_and_a_reduced_one_have_the_beta_laws_moments(double a, double b)
    {
        var rule = SpectralModel.Of(ModelOf("identity", 1, a, b), Executor.Serial).Value().Rule(100);
        double Moment(int k) => Enumerable.Range(0, k).Aggregate(1.0, (product, i) => product * (a + i) / (a + b + i));
        double Sum(GaussRule by, int k) => by.Nodes.Zip(by.Weights, (x, w) => w * Math.Pow(x, k)).Sum();
        Assert.All([0, 1, 9, 60], k => Close(Moment(k), Sum(rule, k), 1e-10));
        Assert.All([0, 1, 9], k => Close(Moment(k), Sum(rule.Reduced(5), k), 1e-10));
    }

    // At θ = (1, 1) the function is 1/√(π √(x(1 − x))), and p₂ is √5 (6x² − 6x + 1).
    [Fact]
    public void The_envelope_has_its_functions_coefficients_and_nearly_its_norm()
    {
        var envelope = new Eigenbasis(new(1, 1), 1024, rate => rate).Interior;
        var mass = MathNet.Numerics.SpecialFunctions.Beta(0.75, 0.75) / Math.Sqrt(Math.PI);
        SameRow([mass, 0, mass * Math.Sqrt(5) * (1 - (6 * 0.75 * 0.75 / (1.5 * 2.5)))], envelope[..3], 1e-12);
        Close(1, envelope.Sum(c => c * c), 1e-3);
    }

    [Theory]
    [InlineData("identity", 0.5, 0.5)]
    [InlineData("gamma(20,20)", 7.3, 0.01)]
    [InlineData("drift(0.1)+poisson(1)", 2, 3)]
    public void Every_summary_is_the_lattices(string clock, double a, double b)
    {
        var model = new SwfModel([a, b], Clock.Parse(clock), 50, origin: -2, initial: [new([5, 5], 1), new([30, 40], 2)]);
        Posterior[] Laws(InferenceOptions? options) =>
            [
                .. model.Filter(Mixed, options),
                .. model.Smooth(Mixed, [-2, 0.5, 4, 9, 12], options),
                .. model.Forecast(Mixed, [30, 9], options),
            ];
        static double[] Summaries(Posterior law) =>
            [
                law.Time,
                law.Mean(1),
                law.Covariance(0, 1),
                law.Density(0, law.Mean(0)),
                law.Distribution(1, law.Mean(1)),
                law.Quantile(0, 0.025),
                law.Quantile(1, 0.2),
            ];
        foreach (var (law, exact) in Laws(null).Zip(Laws(OnLattice)))
        {
            Assert.True(law.ErrorBound > 0 && exact.ErrorBound == 0);
            SameRow(Summaries(exact), Summaries(law), 1e-9);
        }
    }

    [Fact]
    public void Far_tails_tiny_shares_and_components_keep_their_digits()
    {
        var model = new SwfModel([0.5, 0.5], timeScale: 50);
        var (law, exact) = (model.Smooth(Mixed)[1], model.Smooth(Mixed, null, OnLattice)[1]);
        static double[] Tails(Posterior p) =>
            [p.Quantile(0, 1e-40), p.Density(0, 0.05), p.Distribution(1, 0.1), p.LogProbability([400, 0])];
        SameRow(Tails(exact), Tails(law), 1e-9);
        Close(1, law.Components.Sum(component => component.Weight), 1e-12);
        Close(1e-20 / 31, new SwfModel([1, 1e-20]).Filter([new(0, [30, 0])])[0].Mean(1), 1e-9);
    }

    [Fact]
    public void A_surprise_goes_to_the_lattice_unasked()
    {
        var found = new SwfModel([0.5, 0.5]).Likelihood([new(0, [100, 0]), new(0.005, [100, 0]), new(0.01, [0, 100])]);
        Assert.Equal(found.PruningBound, found.ErrorBound);
        Close(-151.07815198208048, found.Log, 1e-10);
    }

    // Such samples show the share itself. At θ = (½, ½) its angle is a reflected Brownian motion, and Y/n has about the density of X.
    [Fact]
    public void A_likelihood_takes_samples_of_any_size()
    {
        const int Size = 1_000_000_000;
        var found = new SwfModel([0.5, 0.5]).Likelihood([new(0, [Size / 2, Size / 2]), new(0.01, [Size / 100 * 55, Size / 100 * 45])]);
        var (turn, slope) = (Math.Asin(0.1), 1 / Math.Sqrt(0.55 * 0.45));
        Assert.Equal(InferenceMethod.Exact, found.Method);
        Close(-turn * turn / 0.02 + Math.Log(slope / Math.Sqrt(0.02 * Math.PI) / Size), found.Increments[1], 0, 1e-6);
    }

    // Near an end, rounding is as large in the last coefficients as in the first.
    [Fact]
    public void Large_samples_of_one_type_alone_do_not_outgrow_the_basis()
    {
        var model = new SwfModel([0.5, 0.5], Clock.Parse("inverse(stable(0.5))"), 10);
        var found = model.Likelihood(
            Enumerable.Range(0, 45).Select(t => new Sample(t, [0, 200])),
            new() { Method = InferenceMethod.Exact }
        );
        Assert.InRange(found.ErrorBound, 0, 1e-8);
    }

    // Large waves end every stall. Small ones look like one stall, whose law narrows with all its samples.
    [Theory]
    [InlineData(10, 250)]
    [InlineData(3, 760)]
    public void A_long_series_needs_only_the_coefficients_of_its_longest_stall(double height, int budget)
    {
        var model = SpectralModel.Of(ModelOf("inverse(stable(0.7))", 10, 0.5, 0.5), Executor.Serial).Value();
        int Wave(int t) => (int)Math.Round(height * Math.Sin(t / 3.0));
        var stops = Enumerable.Range(0, 300).Select(t => new Observation(t, new([10 + Wave(t), 10 - Wave(t)])));
        var steps = Filter.Scan(SpectralFilter.Start(model, model.Chain(0.1, 30), 0, new(1e-10, false), default), stops);
        Costs(budget, steps.Max(step => step.Value().Updated.Law.Length));
        Costs(40, model.Chain(0.1, 30).Value().Traps.Rates.Length);
    }
}
