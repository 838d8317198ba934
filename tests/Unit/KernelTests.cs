using Swf.Core.Duals;
using Swf.Core.Inference;
using Swf.Core.Mixtures;
using Swf.Core.Numerics;
using static MathNet.Numerics.SpecialFunctions;
using static Swf.Tests.Check;
using static Swf.Tests.Unit.Make;
using Subordinator = Swf.Core.Clocks.Subordinator;

namespace Swf.Tests.Unit;

/// <summary>Each fast route against a slower one that shares none of its arithmetic, at both vector widths.</summary>
public class KernelTests
{
    private static readonly InferenceOptions Exact = new() { Method = InferenceMethod.Exact };

    // Lineages of one type can thin in only one way, so the prediction is Σ q(m,k) Dir(θ + k·e).
    [Theory]
    [InlineData(0.5, 0.5, 300, 0, 0.004)]
    [InlineData(1e-30, 2, 0, 1700, 0.001)]
    [InlineData(40, 1e-3, 2500, 0, 0.02)]
    public void Two_types_predict_a_pure_sample_as_the_dual_row_says(double first, double second, int a, int b, double gap)
    {
        var (theta, clock) = (ThetaOf(first, second), Subordinator.Stable(0.6).Value());
        var (level, type) = (a + b, a > 0 ? 0 : 1);
        var row = SubordinatorRows.Of(clock, new(theta.Spectrum, level), gap).Value();
        Descent[] Descents() => [new(Layer.Point(new([a, b]), 1), row, level)];
        var plans = Banding.Plan(Descents(), keepLattice: false);
        foreach (
            var layers in new[] { PairSweep<WideLanes>.Run(theta, Descents(), plans), PairSweep<TwinLanes>.Run(theta, Descents(), plans) }
        )
        {
            var law = new Mixture(theta, [.. layers.OrderBy(layer => layer.Level)]);
            Close(1, layers.Sum(layer => layer.Mass), 1e-12);
            foreach (var sample in new Counts[] { new([30, 0]), new([7, 9]), new([0, 60]) })
            {
                double Given(int k) =>
                    Mixture.Create(theta, [new(new(type == 0 ? [k, 0] : [0, k]), 1)]).Value().Update(sample).Value().LogEvidence;
                Close(row.Select((q, k) => q * Math.Exp(Given(k))).Sum(), Math.Exp(law.Update(sample).Value().LogEvidence), 1e-10);
            }
        }
    }

    [Theory]
    [InlineData("identity", 300)]
    [InlineData("gamma(20,20)", 40)]
    [InlineData("poisson(2)", 10)]
    public void Two_types_agree_with_three_of_which_one_never_arises(string clock, double scale)
    {
        var two = Wandering(2, 7, 14, seed: 3);
        Sample[] three = [.. two.Select(s => new Sample(s.Time, [.. s.Counts, 0]))];
        var (pair, triple) = (
            new SwfModel([0.4, 1.3], Clock.Parse(clock), scale),
            new SwfModel([0.4, 1.3, 1e-40], Clock.Parse(clock), scale)
        );
        Close(triple.Filter(three, Exact).Likelihood.Log, pair.Filter(two, Exact).Likelihood.Log, 0, 1e-10);
        foreach (var (expected, actual) in triple.Smooth(three, options: Exact).Zip(pair.Smooth(two, options: Exact)))
            Close(expected.Quantile(0, 1e-9), actual.Quantile(0, 1e-9), 1e-8);
    }

    [Theory]
    [InlineData(new[] { 0.5, 0.5, 0.5 }, "identity", 10, 37, 40)]
    [InlineData(new[] { 1e-6, 30, 2 }, "drift(1)+gamma(1,1)", 2, 9, 20)]
    [InlineData(new[] { 0.2, 1, 3 }, "identity", 10, 15, 60)]
    [InlineData(new[] { 0.3, 2, 0.01, 1 }, "stable(0.9)", 4, 13, 12)]
    [InlineData(new[] { 0.5, 0.5, 0.5, 0.5 }, "gamma(1,1)", 4, 5, 6)]
    public void The_polynomial_filter_gives_the_mixture_filters_likelihood(double[] theta, string clock, double scale, int size, int length)
    {
        Sample[] samples =
        [
            new(-2, new int[theta.Length]),
            .. Wandering(theta.Length, length, size, seed: 1),
            new(2.5, new int[theta.Length]),
        ];
        Assert.NotNull(Plan(theta, clock, scale, samples));
        var model = new SwfModel(theta, Clock.Parse(clock), scale);
        var (expected, actual) = (model.Filter(samples, _ => 0).Likelihood, model.Likelihood(samples));
        foreach (var (slow, fast) in expected.Increments.Zip(actual.Increments))
            Close(slow, fast, 0, 1e-11);
        Assert.InRange(actual.PruningBound, 0.3 * expected.PruningBound, 3 * expected.PruningBound);
    }

    // Vectors overshoot the ends of runs, and what they find there must never reach a result, not even times 0.
    [Theory]
    [InlineData(2, 8, "gamma(1,1)")]
    [InlineData(2, 300, "identity")]
    [InlineData(3, 8, "stable(0.5)")]
    [InlineData(3, 16, "identity")]
    [InlineData(4, 4, "ig(1,1)")]
    [InlineData(5, 3, "identity")]
    public void No_result_depends_on_what_pooled_memory_held(int types, int size, string clock)
    {
        var (model, samples) = (new SwfModel(Enumerable.Repeat(0.7, types), Clock.Parse(clock), 20), Wandering(types, 4, size, seed: 2));
        static double After(double junk, Func<double> result)
        {
            double[][] buffers = [.. from power in Enumerable.Range(4, 14) from _ in new int[8] select Scratch.Rent(1 << power)];
            Array.ForEach(buffers, buffer => Array.Fill(buffer, junk));
            Array.ForEach(buffers, Scratch.Return);
            return result();
        }

        Func<double>[] results =
        [
            () => model.Likelihood(samples).Log,
            () => model.Filter(samples)[^1].Mean(0),
            () => model.Smooth(samples)[1].Covariance(0, 1),
        ];
        Assert.All(results, result => Close(After(0, result), After(double.NaN, result), 0));
    }

    // Whatever it accepts must be right, however contradictory the samples and extreme θ: its range is argued, not checked as it runs.
    [Fact]
    public void The_polynomial_filter_is_right_up_to_the_edge_of_its_range()
    {
        var (taken, left) = (0, 0);
        double[][] thetas =
        [
            [0.5, 0.5, 0.5],
            [1e-50, 1e-50, 1e-50],
            [1e-50, 1, 1],
            [1e9, 1e9, 1e9],
            [1e9, 1e-3, 1],
            [300, 2, 1],
            [1e-20, 5, 1e4],
            [1, 1, 1],
            [2, 1e-9, 1, 7],
        ];
        foreach (
            var (theta, size, gap) in from t in thetas
                                      from n in new[] { 1, 3, 12, 40, 80, 81 }
                                      from g in new[] { 1e-40, 1e-9, 1e-3, 0.01, 5 }
                                      select (t, n, g)
        )
        {
            Sample[] samples = [new(0, theta.Select((_, i) => i == 0 ? size : 0)), new(gap, theta.Select((_, i) => i == 1 ? size : 0))];
            if (Plan(theta, "identity", 1, samples) is null)
            {
                left++;
                continue;
            }

            var model = new SwfModel(theta);
            Close(model.Filter(samples).Likelihood.Log, model.Likelihood(samples).Log, 1e-13, 1e-10);
            taken++;
        }

        Assert.True(taken > 80 && left > 80, $"{taken} taken and {left} left");
    }

    [Theory]
    [InlineData(new[] { 0.5, 0.5, 0.5 }, new[] { 4, 0, 9 }, 21, 13)]
    [InlineData(new[] { 1e-12, 3, 0.2 }, new[] { 0, 70, 1 }, 5, 30)]
    [InlineData(new[] { 25, 1, 0.1 }, new[] { 1, 0, 0 }, 33, 1)]
    [InlineData(new[] { 0.3, 2, 1e-3, 1 }, new[] { 2, 3, 0, 5 }, 11, 14)]
    [InlineData(new[] { 0.3, 2, 0.7, 1, 4 }, new[] { 2, 0, 1, 3, 1 }, 9, 6)]
    public void A_products_marginals_are_those_of_the_whole_product(double[] values, int[] floor, int depth, int level)
    {
        var theta = ThetaOf(values);
        var (left, right) = (Rough(theta, floor, depth, seed: 1), Rough(theta, new int[floor.Length], level, seed: 2));
        var (whole, marginals) = (
            left.Multiply(right).Value().Mixture,
            ProductMarginals.Of(theta, left.Layers[0], right.Layers[0]).Value()
        );
        for (var type = 0; type < theta.Types; type++)
        {
            foreach (
                var found in new[] { marginals.Marginal(type), marginals.Marginal<WideLanes>(type), marginals.Marginal<TwinLanes>(type) }
            )
            {
                var actual = found.Value();
                Close(whole.Mean(type), actual.Mean, 1e-12);
                foreach (var x in new[] { 1e-9, 0.1, 0.5, 1 - 1e-6 })
                    Close(whole.Marginal(type).Density(x), actual.Density(x), 1e-11, 1e-280);
            }
        }
    }

    [Fact]
    public void Marginals_are_refused_where_the_product_rests_on_what_underflows()
    {
        var theta = ThetaOf(0.5, 0.5, 0.5);
        Layer Corner(int level, int[] caps) => new(new(new int[3]), new(caps, level), level, [1]);
        Assert.True(ProductMarginals.Of(theta, Corner(100, [0, 100, 0]), Corner(100, [0, 0, 100])).IsSome);
        Assert.True(ProductMarginals.Of(theta, Corner(420, [0, 420, 0]), Corner(420, [0, 0, 420])).IsNone);
        Assert.True(ProductMarginals.Of(theta, Layer.Point(new([0, 3000, 0]), 1), Corner(200, [0, 0, 200])).IsNone);
    }

    [Fact]
    public void The_smoother_knows_beforehand_when_theta_rules_out_the_marginals()
    {
        Sample[] samples = [.. Enumerable.Range(0, 3).Select(t => new Sample(t, [30, 30, 30, 30]))];
        var model = new SwfModel([0.5, 50, 100, 100], Clock.Gamma(1, 1), 100);
        Assert.Equal(InferenceMethod.Particles, model.Smooth(samples, options: new() { Particles = 500 }).Likelihood.Method);
    }

    [Fact]
    public void Components_that_would_take_minutes_are_refused_though_the_summaries_stand()
    {
        var theta = ThetaOf(1, 1, 1, 1, 1);
        var start = Filter.Start(MarkovModel.Create(Mixture.Stationary(theta), Subordinator.Identity, 1).Value(), Precision.Default, 0);
        var box = new Box([52, 52, 52, 52, 52], 52);

        // Equal weights on one level are the flat law itself.
        var flat = Mixture.Normalised(theta, [new(new(new int[5]), box, 52, [.. Enumerable.Repeat(1.0, box.Size(0, 52))])]).Mixture;
        var smoothed = SmoothedBelief.Of(start.Value() with { Law = flat }, start.Value() with { Law = flat }).Single();
        Close(4 / 150.0, smoothed.Covariance(0, 0), 1e-11);
        Assert.Contains("operations", smoothed.Components.Match(_ => "", error => error.Message));
    }

    [Fact]
    public void A_smoothed_law_answers_for_its_whole_mixture_too()
    {
        var (model, samples) = (new SwfModel([0.5, 1, 0.2], timeScale: 12), Wandering(3, 9, 15, seed: 5));
        var smoothed = model.Smooth(samples, options: Exact)[4];
        Close(smoothed.Components.Sum(c => c.Weight * (1 + c.Counts[1]) / (1.7 + c.Counts.Sum())), smoothed.Mean(1), 1e-12);
        Close(
            Moments.Covariance(
                ThetaOf(0.5, 1, 0.2),
                smoothed.Components.Select(c => new Component(new([.. c.Counts]), c.Weight)),
                (1, smoothed.Mean(1)),
                (2, smoothed.Mean(2))
            ),
            smoothed.Covariance(1, 2),
            1e-10
        );
        Close(-smoothed.Covariance(0, 0), smoothed.Covariance(0, 1) + smoothed.Covariance(0, 2), 1e-10);
        Close(Math.Log(smoothed.Mean(2)), smoothed.LogProbability([0, 0, 1]), 1e-12);
        Close(
            model.Likelihood([.. samples, new(4, [0, 0, 1])]).Log - model.Likelihood(samples).Log,
            Math.Log(smoothed.Mean(2) * (samples[4].Counts.Sum() + 1) / (samples[4].Counts[2] + 1)),
            0,
            1e-9
        );
    }

    [Theory]
    [InlineData(0.5, 0.5, 0, 0, 900, 700)]
    [InlineData(1e-20, 300, 2000, 3, 600, 40)]
    public void A_product_of_two_types_is_the_sum_over_pairs(double first, double second, int a, int b, int depth, int level)
    {
        var theta = ThetaOf(first, second);
        var (left, right) = (Rough(theta, [a, b], depth, seed: 3), Rough(theta, [0, 0], level, seed: 4));
        double LogMoment(int m, int n) => BetaLn(first + m, second + n) - BetaLn(first, second);
        (int Count, double Log)[] Factors(Mixture law) =>
            [.. law.Components.Select(c => (c.Counts[0], Math.Log(c.Weight) - LogMoment(c.Counts[0], c.Counts[1])))];
        var (product, lefts, rights) = (left.Multiply(right).Value(), Factors(left), Factors(right).ToDictionary());
        Close(1, product.Mixture.Components.Sum(c => c.Weight), 1e-13);
        foreach (var (counts, weight) in product.Mixture.Components.Where((c, i) => i % 7 == 0 && c.Weight > 1e-280))
        {
            var shift = LogMoment(counts[0], counts[1]) - product.LogEvidence;
            Close(lefts.Sum(m => rights.TryGetValue(counts[0] - m.Count, out var log) ? Math.Exp(m.Log + log + shift) : 0), weight, 1e-9);
        }
    }

    [Fact]
    public void An_initial_law_on_distant_levels_keeps_its_tails_in_the_smoother()
    {
        var model = new SwfModel([0.5, 0.5], initial: [new([1200, 0], 1), new([4000, 0], 1)]);
        Close(1200.5 / 5201, model.Smooth([new(0, [0, 4000])])[0].Mean(0), 1e-12);
    }

    private static PolynomialRoute? Plan(double[] theta, string clock, double scale, Sample[] samples)
    {
        var question = new Question(Want.Likelihood, SeriesOf([.. samples.Select(s => (s.Time, s.Counts.ToArray()))]), []);
        return PolynomialRoute
            .Of(new(ModelOf(clock, scale, theta), Executor.Serial), question, Precision.Default, samples[0].Time)
            .FirstOrDefault();
    }

    // One layer whose weights jump about over forty orders of magnitude, and are sometimes 0.
    private static Mixture Rough(Theta theta, int[] floor, int depth, int seed)
    {
        var (random, box) = (new Random(seed), new Box([.. floor.Select((_, i) => i == 1 ? depth - (depth / 4) : depth)], depth));
        var weights = Enumerable
            .Range(0, box.Size(0, depth))
            .Select(i => i % 97 == 5 ? 0 : Math.Exp(-90 * Math.Pow(random.NextDouble(), 2)));
        return Mixture.Normalised(theta, [new(new(floor), box, depth, [.. weights])]).Mixture;
    }

    private static Sample[] Wandering(int types, int length, int size, int seed)
    {
        var sampler = new SwfPrior(Enumerable.Repeat(2.0, types)).Sampler(Enumerable.Range(0, length).Select(t => t / 10.0), seed);
        return [.. sampler.Simulate(0, [size]).Samples.Select((sample, t) => new Sample(t, sample.Counts))];
    }
}
