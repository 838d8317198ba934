using Swf.Core.Duals;
using Swf.Core.Mixtures;
using static MathNet.Numerics.SpecialFunctions;
using static Swf.Tests.Check;
using static Swf.Tests.Unit.Make;
using BetaLaw = MathNet.Numerics.Distributions.Beta;

namespace Swf.Tests.Unit;

/// <summary>Boxes, layers, bands and pruning, against sums over the lattice's points.</summary>
public class MixturePartTests
{
    private static readonly Theta Three = ThetaOf(0.3, 2, 0.7);

    [Theory]
    [InlineData(new[] { 9, 9, 9 }, 2, 9, 55, 220)]
    [InlineData(new[] { 1, 30, 2 }, 0, 9, 6, 60)]
    [InlineData(new[] { 6, 6, 6 }, 16, 17, 6, 12)]
    [InlineData(new[] { 2, 1, 0, 3 }, 0, 6, 6, 24)]
    public void A_box_numbers_its_points_in_order_and_bounds_their_number(int[] caps, int bottom, int top, double widest, double volume)
    {
        var box = new Box(caps, top);
        var levels = Enumerable.Range(bottom, top - bottom + 1).Select(level => Points(caps, level)).ToList();
        foreach (var points in levels)
        {
            Assert.Equal(points, Runs.Points(box, points[0].Sum()));
            Assert.Equal(Enumerable.Range(0, box.Size(0, points[0].Sum())), points.Select(point => box.IndexOf(point, point.Sum())));
        }

        SameRow([widest, volume], [Box.Widest(caps, bottom, top), Box.Volume(caps, bottom, top)], 1e-12);
        Assert.True(levels.Max(points => points.Length) <= widest && levels.Sum(points => points.Length) <= volume);
        Assert.Equal(0, new Box(caps, 99).Size(0, caps.Sum() + 1));
    }

    [Fact]
    public void A_layer_is_trimmed_to_the_least_box_of_its_weights()
    {
        int[] caps = [6, 6, 6];
        Layer Holding(params int[][] held) =>
            new(new([1, 0, 2]), new(caps, 6), 6, [.. Points(caps, 6).Select(p => held.Any(p.SequenceEqual) ? 1.0 + p[1] : 0)]);
        var trimmed = Holding([1, 3, 2], [2, 1, 3], [1, 2, 3]).Trimmed().Value();
        Assert.Equal([2, 3, 3], trimmed.Box.Caps);
        Assert.Equal([3, 3, 5], trimmed.Ceiling);
        Assert.Equal([0, 2, 3, 4], trimmed.Marginal(1));
        Assert.Same(trimmed, trimmed.Trimmed().Value());
        Assert.True(Holding().Trimmed().IsNone);

        // What lies outside another box is left out of it.
        var (narrow, inside) = (new Box([2, 2, 9], 9), new double[9]);
        trimmed.AddTo(narrow, inside);
        Assert.Equal([0, 0, 0, 0, 0, 0, 0, 0, 3], inside);
        trimmed.AddTo(new([9, 9, 1], 9), inside);
        Assert.Equal(3, inside.Sum());
    }

    [Theory]
    [InlineData(new[] { 1.0, 1, 1 }, 1)]
    [InlineData(new[] { 2.0, 7, 1.5 }, 1)]
    [InlineData(new[] { 0.01, 3 }, 2)]
    [InlineData(new[] { 0.5, 0.3, 4 }, 1000)]
    public void The_highest_density_bounds_the_rarest_sample(double[] values, double slack)
    {
        var prior = Mixture.Stationary(ThetaOf(values));
        var rarest = Points([.. values.Select(_ => 12)], 12).Min(point => prior.Update(new(point)).Value().LogEvidence);
        Assert.InRange(prior.Theta.LogHighestDensity(12) + rarest, -1e-12, Math.Log(slack) + 1e-12);
    }

    [Fact]
    public void Values_are_checked_up_to_their_limits()
    {
        Assert.Equal("none", Theta.Create([1e-50, .. Enumerable.Repeat(1e9, 999)]).Fault());
        Assert.StartsWith("Limit: there are 1001 types", Theta.Create([.. Enumerable.Repeat(1.0, 1001)]).Fault());
        Assert.StartsWith("Invalid: theta needs a value for each of at least 2", Theta.Create([1]).Fault());
        Assert.All([0, double.PositiveInfinity], bad =>
            Assert.StartsWith("Invalid: theta must be positive", Theta.Create([1, bad]).Fault())
        );
        Assert.All([9e-51, 1.1e9], bad => Assert.StartsWith("Limit: theta must lie", Theta.Create([1, bad]).Fault()));
        Assert.Equal("none", Counts.Create([999_999_999, 1]).Fault());
        Assert.StartsWith("Limit: the counts total 1000000001", Counts.Create([999_999_999, 2]).Fault());
        Assert.Equal("Invalid: a count must not be negative, and one is -1", Counts.Create([0, -1]).Fault());

        string Of(params (int[], double)[] terms) => Mixture.Create(Three, terms.Select(t => new Component(new(t.Item1), t.Item2))).Fault();
        Assert.Equal("Invalid: the counts (1, 2) are of 2 types, but theta has 3", Of(([1, 2], 1)));
        Assert.All([-1, double.PositiveInfinity], bad =>
            Assert.StartsWith("Invalid: the weight of the component (1, 2, 3)", Of(([1, 2, 3], bad)))
        );
        Assert.Equal("Invalid: a mixture needs a component of positive weight", Of(([1, 2, 3], 0)));
        var law = Law(Three, ([5, 0, 0], 1e308), ([9, 9, 9], 0), ([1, 0, 0], 1e308));
        Assert.Equal([new(new([1, 0, 0]), 0.5), new(new([5, 0, 0]), 0.5)], law.Components);
        Assert.Equal(5, law.Level);
        Assert.StartsWith("Invalid: the counts (1, 2) are of 2 types", law.Update(new([1, 2])).Fault());
        Assert.Equal("Invalid: the two laws have different theta", law.Multiply(Mixture.Stationary(ThetaOf(1, 2, 3))).Fault());
        Assert.Equal("none", law.Multiply(Mixture.Stationary(ThetaOf(0.3, 2, 0.7))).Fault());
        Assert.All([-1, double.PositiveInfinity], gap => Assert.StartsWith("Invalid: a gap must be", law.Predict(Levy("ig"), gap).Fault()));
        Close(law.Mean(0), law.Predict(Levy("ig"), 0).Value().Mean(0), 1e-14);
        Assert.Equal(55, Points([9, 9, 9], 9).Select(point => new Counts(point).GetHashCode()).Distinct().Count());
        Close(Math.Log(12 * 0.25 * 0.25 * 0.25), new Counts([1, 0, 2, 1]).LogBestProbability(), 1e-13);
    }

    [Fact]
    public void Work_beyond_a_limit_is_refused_with_its_size()
    {
        Assert.Equal("none", (Limits.CheckSize(1.5e8, 1e11) | Limits.CheckLevel(5, 5)).Fault());
        Assert.Matches(
            @"^Limit: too large .* 2\.0e8 weights \(1\.6 GB\), and the limit is 1\.5e8\. Use particles",
            Limits.CheckSize(2e8, 1e12).Fault()
        );
        Mixture Point(params int[] counts) => Law(ThetaOf([.. counts.Select(_ => 1.0)]), (counts, 1));
        Assert.Contains("2000001 lineages, and the limit is 2000000", Point(2_000_001, 0).Predict(Levy("identity"), 1).Fault());
        Assert.Contains("1200000000 lineages", Point(600_000_000, 0).Multiply(Point(0, 600_000_000)).Fault());
        Assert.Contains("1200000000 lineages", Point(600_000_000, 0).Update(new([0, 600_000_000])).Fault());

        string Predicted(params int[] counts) => Prediction.Apply(Point(counts), level => Even(level, 1e-30), 0, false).Fault();

        // Two levels of the descent, the result, and the pieces of its band.
        var held = (2 * Math.Pow(301, 3)) + Binomial(1203, 3) + Banding.Held(Binomial(1204, 4), 1201);
        Assert.Contains($"{held:0.0e0} weights", Predicted(300, 300, 300, 300));
        Assert.Contains("limited to 20000", Prediction.Apply(Point(1, 1), level => SubordinatorRows.TooHigh(level), 0, false).Fault());

        // The product is held three times over.
        Mixture Wide(int depth) => new(Three, [new(new(new int[3]), new([depth, depth, depth], depth), depth, [1])]);
        Assert.Contains($"{3 * Binomial(12_002, 2):0.0e0} weights", Product.Check(Wide(6000), Wide(6000), 0).Fault());
        Close(7 * 11 * (1 + (30 * 9 / (6 * 9.0))), Product.Work(4, 7, 2, 11, 5), 1e-14);
        var two = Law(Three, ([1, 0, 0], 1), ([0, 2, 0], 1));
        Close(4 * Product.Work(3, 1, 0, 1, 0), Product.Work(two, two), 1e-14);
    }

    [Fact]
    public void The_cost_of_marginals_counts_each_types_passes_and_knows_its_reach()
    {
        var four = ThetaOf(1, 1, 1, 1);
        Close(16 * (10 + 32) * (Binomial(23, 3) + (2 * Binomial(18, 3))) / 12, ProductMarginals.Work(four, 10, 20, 15), 1e-12);
        Assert.Equal(
            [false, true, false, false, true, false],
            new (Theta, int, int, int)[]
            {
                (ThetaOf(1, 1), 5, 5, 5),
                (four, 370, 370, 9),
                (four, 9, 9, 390),
                (four, 390, 390, 9),
                (four, 9, 2900, 9),
                (four, 9, 3100, 9),
            }.Select(p => double.IsFinite(ProductMarginals.Work(p.Item1, p.Item2, p.Item3, p.Item4)))
        );
    }

    // Samples far apart make the factors span more than a double, so that the sums go by logarithms.
    [Theory]
    [InlineData(3, 2, 1)]
    [InlineData(3000, 0, 1e-200)]
    [InlineData(0, 5000, 1e-280)]
    public void Updates_and_products_of_three_types_are_their_sums_over_components(int a, int b, double tilt)
    {
        double LogMoment(ReadOnlySpan<int> m) =>
            GammaLn(0.3 + m[0])
            + GammaLn(2.0 + m[1])
            + GammaLn(0.7 + m[2])
            - GammaLn(3.0 + m[0] + m[1] + m[2])
            - GammaLn(0.3)
            - GammaLn(0.7)
            + GammaLn(3);
        Mixture Tilted(int[] floor, int[] caps, int depth) =>
            Mixture
                .Normalised(
                    Three,
                    [
                        new(
                            new(floor),
                            new(caps, depth),
                            depth,
                            [.. Points(caps, depth).Select(m => Math.Pow(tilt, m[1] / (double)depth) * (1 + m[0]))]
                        ),
                    ]
                )
                .Mixture;
        var (left, right) = (Tilted([a, b, 1], [2, 150, 150], 150), Tilted([b, a, 0], [1, 70, 70], 70));
        void Agrees(Conditioned found, IEnumerable<(int[] Counts, double Log)> terms)
        {
            var expected = terms
                .GroupBy(t => new Counts(t.Counts))
                .ToDictionary(g => g.Key, g => g.Sum(t => Math.Exp(t.Log - found.LogEvidence)));
            var weights = found.Mixture.Components.ToDictionary(c => c.Counts, c => c.Weight);
            Assert.All(expected, term => Close(term.Value, weights.GetValueOrDefault(term.Key), 1e-9, 1e-80));
        }

        double Factor(Component c) => Math.Log(c.Weight) - LogMoment(c.Counts.Values);
        var (lefts, rights) = (
            left.Components.Select(c => (c.Counts, Log: Factor(c))).ToList(),
            right.Components.Select(c => (c.Counts, Log: Factor(c))).ToList()
        );
        Agrees(
            left.Multiply(right).Value(),
            from m in lefts
            from n in rights
            let sum = Counts.Add(m.Counts.Values, n.Counts.Values)
            select (sum, m.Log + n.Log + LogMoment(sum))
        );
        int[] y = [2, 40 + (3 * a), 7 + b];
        var orderings = FactorialLn(y.Sum()) - y.Sum(FactorialLn);
        Agrees(
            left.Update(new(y)).Value(),
            from m in lefts
            let sum = Counts.Add(m.Counts.Values, y)
            select (sum, m.Log + orderings + LogMoment(sum))
        );
    }

    [Fact]
    public void A_marginal_is_its_mixture_of_betas_up_to_both_ends()
    {
        double[] weights = [.. Enumerable.Range(0, 70).Select(i => i == 3 ? 0 : 1 / 69.0)];
        var law = new Marginal([new(1, 1, weights)]);
        double Mixed(Func<double, double, double> f) => weights.Select((w, i) => w * f(1 + i, 70 - i)).Sum();
        foreach (var x in new[] { 1e-9, 0.04, 0.6, 1 - 1e-8 })
        {
            Close(Mixed((a, b) => BetaLaw.PDF(a, b, x)), law.Density(x), 1e-11);
            Close(Mixed((a, b) => BetaLaw.CDF(a, b, x)), law.Distribution(x), 1e-12);
            Close(x, law.Quantile(law.Distribution(x)), 1e-10);
            Close(x, law.UpperQuantile(1 - law.Distribution(x)), 1e-10, 1e-13);
        }

        SameRow([0, 70 / 69.0, 70 / 69.0, 0], [.. new[] { -0.1, 0, 1, 1.1 }.Select(law.Density)], 1e-12);
        Assert.Equal([0, 0, 1, 1], new[] { -0.1, 0, 1, 1.1 }.Select(law.Distribution));
        Assert.Equal(
            [0, 1, 1, 0, double.NaN],
            [law.Quantile(0), law.Quantile(1), law.UpperQuantile(0), law.UpperQuantile(1), law.Quantile(double.NaN)]
        );
        Close(1e-200 * 69 / 70, law.Quantile(1e-200), 1e-10);

        // Beta(a, 1) has the distribution function xᵃ, which for a tiny a passes below every double.
        var spike = new Marginal([new(1e-3, 1, [1])]);
        Close(Math.Pow(0.6, 1000), spike.Quantile(0.6), 1e-9);
        Assert.Equal((0, double.PositiveInfinity), (spike.Quantile(0.4), spike.Density(0)));
        Assert.Equal(0, new Marginal([new(0.5, 1, [0, 1])]).Density(0));
        Close(1 - Math.Pow(1e-12, 1e-3), new Marginal([new(1, 1e-3, [1])]).Distribution(1 - 1e-12), 1e-5);
        Close(BetaLaw.PDF(1, 1, 0.5) / 12, Mixture.Stationary(ThetaOf(1, 1)).Covariance(0, 0), 1e-14);
    }

    [Theory]
    [InlineData(new[] { 0.25, 0.04, 3 }, 1.3)]
    [InlineData(new[] { 2.0, 5 }, 0)]
    public void A_row_is_cut_at_the_lowest_level_that_its_bound_allows(double[] values, double deficit)
    {
        var theta = ThetaOf(values);
        var row = SubordinatorRows.Plain(new(theta.Spectrum, 40), 0.4);

        // In units of the law thinned to level k, that on level n is at most the product of the ratios above k; at least, if n is below.
        double Ratios(int from, int to) =>
            Enumerable
                .Range(from + 1, to - from)
                .Aggregate(1.0, (all, n) =>
                    all * (n > deficit ? n * (n + theta.Total - 1) / Math.Pow(n - deficit, 2) : double.PositiveInfinity)
                );
        double Bound(int k) =>
            Enumerable.Range(k + 1, 40 - k).Sum(n => row[n] * Ratios(k, n)) / Enumerable.Range(0, k + 1).Sum(n => row[n] / Ratios(n, k));
        foreach (var allowance in new[] { 1e-3, 1e-12 })
        {
            var (top, loss) = Pruning.CutRow(theta, row, allowance);
            Close(Bound(top), loss, 1e-10);
            Assert.InRange(allowance, loss, Bound(top - 1));
        }

        Assert.All([0, row[40] / 2], allowance => Assert.Equal((40, 0), Pruning.CutRow(theta, row, allowance)));
    }

    // Under Dir(1,1) the prior, lifted to level n, gives each point 1/(n+1).
    [Fact]
    public void Top_layers_go_while_their_shares_fit_in_the_allowance()
    {
        var theta = ThetaOf(1, 1);
        (int Left, double Loss) Dropped(double allowance)
        {
            List<Layer> layers =
            [
                Layer.Point(new([0, 0]), 1),
                new(new([0, 0]), new([3, 1], 4), 4, [1e-4]),
                new(new([0, 0]), new([9, 9], 9), 9, [0, 0, 0, 0, 0, 0, 0, 0, 2e-5, 1e-5]),
            ];
            var loss = Pruning.DropTop(theta, layers, allowance);
            return (layers.Count, Math.Round(loss, 6));
        }

        Assert.Equal([(3, 0), (2, 2e-4), (2, 2e-4), (1, 7e-4), (1, 7e-4)], new[] { 1.9e-4, 2.1e-4, 6.9e-4, 7.1e-4, 5 }.Select(Dropped));
    }

    [Fact]
    public void Bands_open_under_a_layer_that_stood_still_and_follow_the_layers_after_that()
    {
        Descent At(int level, double low, int? top = null) => new(Layer.Point(new([level - 7, 7]), 1), Even(level, low), top ?? level);
        string Plan(params Descent[] descents) =>
            string.Join(' ', Banding.Plan(descents, false).Select(p => $"{p.Low}-{p.High}:{p.Caps[1]}"));
        Assert.Equal("201-400:206 51-200:156 0-50:50", Plan(At(400, 1e-3)));
        Assert.Equal("25-48:30 0-24:24", Plan(At(48, 1e-3)));
        Assert.Equal("0-47:47", Plan(At(47, 1e-3)));
        Assert.Equal("0-400:400", Plan(At(400, 1e-13)));
        Assert.Equal("0-300:300", Plan(At(400, 1e-3, top: 300)));
        Assert.Equal("81-100:26 25-80:62 0-24:24", Plan(At(23, 1e-3), At(24, 1e-3), At(80, 1e-3), At(81, 1e-3), At(100, 1e-3)));

        // Levels that no layer reaches are left out.
        Descent Still(int level) => new(Layer.Point(new([level, 0]), 1), [.. new double[level], 1], level);
        Assert.Equal(["5-5", "2-2"], Banding.Plan([Still(2), Still(5)], true).Select(p => $"{p.Low}-{p.High}"));
        Assert.Equal(
            [false, true, false],
            new int[][] { [1, 1, 1], [1, 1, 1, 1, 1, 1], [6, 6, 6, 6] }.Select(caps => Banding.IsSparse(caps, 0, 6))
        );
        Assert.Equal([false, true], new[] { 0, 4 }.Select(bottom => Banding.IsSparse([6, 6, 6, 6], bottom, 6)));
    }

    [Fact]
    public void A_large_band_is_lifted_in_pieces_that_cover_it_and_give_the_same_law()
    {
        var law = Law(Three, ([130, 90, 40], 1));
        double[] row = [.. Even(260, 1e-13)[..^1].Select((q, k) => k < 130 ? q : 1 / 131.0), 1 / 131.0];
        Descent[] descents = [new(law.Layers[0], row, 260)];
        var band = Assert.Single(Banding.Plan(descents, false));
        var (pieces, volume) = (Banding.Pieces(descents, band), Box.Volume(band.Caps, 0, 260));
        Assert.Equal(Enumerable.Range(0, 261), pieces.SelectMany(p => Enumerable.Range(p.Low, p.High - p.Low + 1)).Order());
        Assert.Equal((int)(261 * 250_000 / volume), pieces[0].High - pieces[0].Low + 1);
        Close(volume * ((21 / 261.0) + (2 / 21.0)), Banding.Held(volume, 261), 1e-12);
        Close(1e9 * 3 / 20, Banding.Held(1e9, 400), 1e-12);

        var predicted = Assert.Single(Prediction.Apply(law, _ => row, 0, false).Value().Mixture.Layers);
        Close(row.Select((q, k) => q * (0.3 + (k / 2.0)) / (3 + k)).Sum(), new Mixture(Three, [predicted]).Mean(0), 1e-10);
    }

    [Fact]
    public void A_prediction_states_its_loss_and_its_weight_on_the_prior()
    {
        var law = Law(Three, ([9, 0, 3], 0.25), ([0, 20, 4], 0.75));
        double[] Row(int level, double time = 1) => SubordinatorRows.Plain(new(Three.Spectrum, level), time);
        var predicted = Prediction.Apply(law, level => Row(level), 1e-6, false).Value();
        Close((0.25 * Row(12)[0]) + (0.75 * Row(24)[0]), predicted.Forgotten, 1e-13);
        var cuts = new[] { 12, 24 }.Select(level => Pruning.CutRow(Three, Row(level), 5e-7)).ToList();
        Assert.Equal((cuts.Max(cut => cut.Top), cuts.Max(cut => cut.Loss)), (predicted.Mixture.Level, predicted.Loss));
        Assert.Equal(0, Prediction.Apply(law, level => Row(level, 900), 1e-6, false).Value().Mixture.Level);
    }

    private static double[] Even(int level, double low) => [.. Enumerable.Repeat(low, level), 1 - (level * low)];
}
