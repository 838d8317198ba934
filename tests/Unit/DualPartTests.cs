using System.Numerics;
using MathNet.Numerics;
using Swf.Core.Clocks;
using Swf.Core.Duals;
using Swf.Core.Numerics;
using static Swf.Tests.Check;
using static Swf.Tests.Unit.Make;

namespace Swf.Tests.Unit;

/// <summary>Each route to the dual's law by itself. A later route would hide an earlier one's failure, and only be slower.</summary>
public class DualPartTests
{
    [Theory]
    [InlineData(1, 60, 3, 2, 0.5)]
    [InlineData(0.01, 3000, 0, 5, 3)]
    [InlineData(700, 3000, 40, -1e4, 2e4)]
    [InlineData(3, 3000, 10, -5e4, 1)]
    [InlineData(3, 200, 10, -9e3, 1)]
    [InlineData(3, 20_000, 2, 1e9, 1e9)]
    [InlineData(3, 5, 2, 1e250, 1e250)]
    [InlineData(1e6, 500, 100, 1e-3, 1e-3)]
    public void The_resolvent_is_its_product_within_the_rounding_that_it_states(double total, int top, int k, double real, double imaginary)
    {
        var (spectrum, x) = (new Spectrum(total), new Complex(real, imaginary));
        Complex[] terms =
        [
            Complex.Log(spectrum[k] + x),
            .. Enumerable.Range(k + 1, top - k).Select(j => Elementary.Log1P(x / spectrum[j])),
        ];
        var expected = -new Complex((double)terms.Sum(term => (decimal)term.Real), (double)terms.Sum(term => (decimal)term.Imaginary));
        var found = new Resolvent(spectrum, top).Log(k, x, out var ulps);
        Close(0, (Complex.Exp(found - expected) - 1).Magnitude, 0, (1e-15 * ulps) + (5e-15 * terms.Sum(term => term.Magnitude)));
        Assert.InRange(ulps, Math.Abs(expected.Real) / 4, 30 + (8 * Math.Sqrt(x.Magnitude)) + (8 * expected.Magnitude));
    }

    // At |θ| = 1 the product from level 0 is z/sinh z, for z = π√(2x).
    [Fact]
    public void From_infinity_the_resolvent_has_a_closed_form_and_gives_up_where_it_would_take_too_long()
    {
        var start = new Resolvent(new(1), double.PositiveInfinity);
        Close(Math.Log(4 * Math.PI / Math.Sinh(4 * Math.PI) / 8), start.Log(0, 8, out _).Real, 1e-14);
        Assert.True(double.IsNaN(start.Log(0, -1e13, out _).Real));
    }

    // The last column is the budget of evaluations of the integrand for the whole row.
    [Theory]
    [InlineData("identity", 1, 300, 0.01, 1150)]
    [InlineData("identity", 30, 300, 1e-5, 660)]
    [InlineData("identity", 0.01, 300, 2, 22)]
    [InlineData("stable(0.5)", 1, 150, 0.002, 2250)]
    [InlineData("stable(0.9)", 3, 150, 4, 21)]
    [InlineData("gamma(1,1)", 1, 150, 1e-6, 2170)]
    [InlineData("gamma(500,500)", 0.3, 150, 0.5, 156)]
    [InlineData("drift(0.2)+ig(1,3)", 200, 150, 0.01, 820)]
    [InlineData("truncated(0.5,1,0.2)", 1, 60, 0.1, 750)]
    public void Contours_give_a_whole_row_and_its_rates_from_few_nodes(string spec, double total, int top, double time, int budget)
    {
        var (clock, algebra, start) = (Levy(spec), new RowAlgebra(new(total), top), new Resolvent(new(total), top));
        var generator = clock is Core.Clocks.Families.PowerLawClock law
            ? new Generator(algebra, [.. JumpRates.ByDoubling(law.Jumps, Generator.Plain(algebra))[..top], 0])
            : JumpRates.Of(clock, algebra).Value();
        var (expected, counted) = (generator.Exp(time), new Counted(new TransitionTransform(clock, time)));
        SameRow(
            expected[..top],
            ContourRow.Entries(counted, start, top, new SpectralSeries(start, lambda => -time * clock.Exponent(lambda))).Value(),
            1e-9
        );
        SameRow(expected, SubordinatorRows.ByContour(clock, algebra, time).Value(), 1e-9);
        Costs(budget, counted.Nodes);
        if (!clock.IsDrift && clock.DriftRate == 0)
            SameRow(generator.Rates[..top], SubordinatorContours.Rates(clock, start).Value(), 1e-9);
    }

    // Over a very short time a drift leaves a faint oscillation far along the contour, on which two rules can agree by chance.
    [Theory]
    [InlineData("drift(2.51)+gamma(0.0781,0.841)", 0.000219, 26)]
    [InlineData("drift(30)+stable(0.3)", 2, 12)]
    [InlineData("drift(0.4)+ig(0.05,3)", 40, 35)]
    public void Contours_keep_their_accuracy_at_every_short_time(string spec, double total, int top)
    {
        var (clock, algebra) = (Levy(spec), new RowAlgebra(new(total), top));
        var generator = JumpRates.Of(clock, algebra).Value();
        foreach (var time in Generate.LogSpaced(300, -7, -4).Append(7.96e-6))
            SameRow(generator.Exp(time), SubordinatorRows.Of(clock, algebra, time).Value(), 2e-10);
    }

    [Theory]
    [InlineData("identity", 20_000, 0.002, 2410)]
    [InlineData("stable(0.7)", 20_000, 0.002, 3830)]
    [InlineData("gamma(1,1)", 20_000, 1, 2560)]
    public void A_high_row_costs_few_nodes_an_entry(string spec, int top, double time, int budget)
    {
        var (clock, start) = (Levy(spec), new Resolvent(new(1), top));
        var counted = new Counted(new TransitionTransform(clock, time));
        var row = ContourRow.Entries(counted, start, top, new SpectralSeries(start, lambda => -time * clock.Exponent(lambda))).Value();
        Close(1, row.Sum() + Math.Exp(-time * clock.Exponent(start.Spectrum[top])), 1e-10);

        // The first eigenfunction: E k/(k + |θ|) falls by Φ(λ₁).
        var holding = (1 - row.Sum()) * top / (top + 1);
        Close(Math.Exp(-time * clock.Exponent(0.5)) * top / (top + 1), holding + row.Select((q, k) => q * k / (k + 1)).Sum(), 1e-10);
        Costs(budget, counted.Nodes);
    }

    [Theory]
    [InlineData("stable(0.6)", 0.7, 340)]
    [InlineData("gamma(2,1)", 30, 1540)]
    [InlineData("drift(0.5)+poisson(2)", 0.8, 800)]
    [InlineData("truncated(0.5,1,1)", 0.6, 815)]
    public void An_inverse_clocks_contours_agree_with_its_mixture(string spec, double time, int budget)
    {
        var (start, stages) = (new Resolvent(new(1.5), 60), Stages.Of(AnyClock($"inverse({spec})")));
        var counted = new Counted(new InverseTransform(Delays.Of(Levy(spec), time).Value(), time));
        var (row, mixed) = (ContourRow.Entries(counted, start, 61).Value(), InverseClockRows.ByMixture(stages, start, 61, time).Value());
        Assert.InRange(mixed.AbsoluteError, 1e-17, 1e-9);
        Assert.All(row.Zip(mixed.Values), pair => Close(pair.Item1, pair.Item2, 1e-9, mixed.AbsoluteError));
        Costs(budget, counted.Nodes);

        // Twice the inverse is the inverse of half the speed, and keeps the relative accuracy.
        var doubled = DualRow.Of(Stages.Of(AnyClock($"compose(drift(2),inverse(compose({spec},drift(2))))")), start, 61, time).Value();
        Assert.All(row.Zip(doubled.Values), pair => Close(pair.Item1, pair.Item2, 2e-9, doubled.AbsoluteError));
        Assert.Equal(DualRow.Underflow, DualRow.Of(stages, start, 61, time).Value().AbsoluteError);
    }

    [Theory]
    [InlineData("compose(inverse(stable(0.5)),gamma(3,2))")]
    [InlineData("compose(inverse(stable(0.5)),poisson(2))")]
    [InlineData("compose(gamma(3,2),inverse(stable(0.5)))")]
    [InlineData("compose(poisson(2),inverse(gamma(2,1)))")]
    [InlineData("compose(ig(1,1),compose(inverse(stable(0.5)),poisson(2)))")]
    [InlineData("compose(inverse(stable(0.625)),compose(gamma(3,2),compose(inverse(stable(0.8)),drift(2))))")]
    [InlineData("inverse(identity+poisson(2))")]
    public void A_mixed_row_is_the_papers_sum_within_a_small_stated_error(string spec)
    {
        var (stages, start) = (Stages.Of(AnyClock(spec)), new Resolvent(new(1.5), 5));
        var (row, paper) = (
            DualRow.Of(stages, start, 6, 1.5).Value(),
            new Paper([1.5], (t, lambda) => ClockLaplace.Of(stages, t, lambda).Value)
        );
        var slack = spec.StartsWith("inverse", StringComparison.Ordinal) ? 1e-5 : 1e-11;
        Assert.InRange(row.AbsoluteError, 1e-17, slack);
        Assert.All(row.Values.Index(), at => Close(paper.Dual(5, at.Index, 1.5), at.Item, 1e-9, row.AbsoluteError));
        Assert.All(DualRow.Of(stages, start, 3, 1.5).Value().Values.Zip(row.Values), pair => Close(pair.Item2, pair.Item1, 1e-9, slack));
    }

    // The inverses of stable(0.625) and stable(0.8) make that of stable(0.5), though the drift between them hides it.
    [Fact]
    public void Nested_inverses_keep_their_weight_on_level_zero()
    {
        double[] Row(string spec, double time) => DualRow.Of(Stages.Of(AnyClock(spec)), new(new(1), 3), 4, time).Value().Values;
        SameRow(
            Row("inverse(stable(0.5))", 1),
            Row("compose(inverse(stable(0.625)),compose(identity,compose(inverse(stable(0.8)),drift(2))))", 0.5),
            1e-11
        );
    }

    [Fact]
    public void A_lenient_row_owns_up_to_the_entries_that_it_could_not_resolve()
    {
        var (clock, start) = (Levy("poisson(2)"), new Resolvent(new(1), 40));
        var exact = SubordinatorRows.Of(clock, new(start.Spectrum, 40), 0.5).Value();
        var counted = new Counted(new HalfPlaneTransform(z => Complex.Exp(-0.5 * clock.Exponent(z)), Math.Exp(-1), _ => 0, 0, true));
        var row = ContourRow.Lenient(counted, start, 40, 3).Value();
        Close(6e-12, row.AbsoluteError, 1e-12);
        Assert.All(exact.Zip(row.Values), pair => Close(pair.Item1, pair.Item2, 1e-9, row.AbsoluteError));
        Costs(6600, counted.Nodes);
        Assert.True(ContourRow.Entries(counted, start, 40).IsNone);
        Assert.True(ContourRow.Entry(counted, start, 30).IsNone);

        var own = Stages.Of(Subordinator.Custom("own", clock.Exponent).Value());
        SameRow(
            [1e-12, 6e-12, 4e-11],
            [.. new[] { 0.1, 3, 100 }.Select(time => DualRow.Of(own, start, 2, time).Value().AbsoluteError)],
            1e-9
        );
    }

    // The inverse stage is min(2t, Exp(0.875)) so early. Φ then differs from 1 by less than its rounding, and at some points by exactly 0.
    [Fact]
    public void A_row_is_found_at_times_so_short_that_the_transform_rounds_to_one()
    {
        var outer = Levy("compose(truncated(0.92,0,1.07),poisson(0.432))");
        var clock = Stages.Of(AnyClock($"compose({outer},inverse(drift(0.5)+poisson(0.875)))"));
        double Phi(double t, double lambda) =>
            outer.Exponent(lambda) is var z ? (0.875 + (z * Math.Exp(-2 * t * (0.875 + z)))) / (0.875 + z) : 0;
        foreach (var time in new[] { 2.618587311291174e-14, 1e-20, 1e-11 })
        {
            var row = DualRow.Of(clock, new(new(0.5 + 0.436), 2), 3, time).Value();
            Assert.InRange(row.AbsoluteError, 0, 3e-12);
            Assert.InRange(row.Values[2], 0, 1);
            for (var k = 0; k <= 2; k++)
                Close(new Paper([0.936], Phi).Dual(2, k, time), row.Values[k], 0, row.AbsoluteError);
        }
    }

    // By then the clock is near 130 and Φ(λ₁) is under 1e-18, so all that a finer step could resolve is rounding.
    [Fact]
    public void A_contour_does_not_chase_the_rounding_of_a_transform_that_has_died_away()
    {
        var clock = Stages.Of(AnyClock("compose(ig(8.9,0.693),inverse(drift(0.5)+poisson(0.268)))"));
        var mixture = ExponentialMixture.Of(clock, 100, Math.PI / 2, 0, 0);
        var counted = new Counted(InverseClockRows.Transform(mixture, clock, 100, Math.PI / 2));
        var row = ContourRow.Lenient(counted, new(new(1), 5), 5, 1).Value();
        Assert.All(row.Values.Index(), entry => Close(entry.Index == 0 ? 1 : 0, entry.Item, 0, row.AbsoluteError));
        Costs(5000, counted.Nodes);
    }

    // The paper's alternating sum, at 420 digits. An entry of e⁻ˣ has x times the relative error of the rates.
    [Fact]
    public void Jump_rates_are_accurate_enough_for_the_far_tail_of_their_exponential()
    {
        var row = JumpRates.Of(Levy("truncated(0.43,0.0958,0.0286)"), new(new(0.999999999), 140)).Value().Exp(59.2);
        Close(3.4480322459133453e-68, row[5], 1e-10);
        Close(1.5579370388123889e-233, row[10], 1e-10);
    }

    [Fact]
    public void The_series_answers_only_where_it_cancels_little()
    {
        var (algebra, start) = (new RowAlgebra(new(2), 50), new Resolvent(new(2), 50));
        var answered = new[] { 0.003, 0.1, 0.5, 3 }.Select(time =>
        {
            var (series, exact) = (new SpectralSeries(start, lambda => -time * lambda), Generator.Plain(algebra).Exp(time));
            var given = Enumerable.Range(0, 51).Where(k => !double.IsNaN(series.Entry(k))).ToList();
            Assert.All(given, k => Close(exact[k], series.Entry(k), 2e-11, 1e-270));
            return given.Count;
        });
        Assert.Equal([4, 35, 51, 51], answered);
    }

    [Theory]
    [InlineData("gamma(2,3)", 5)]
    [InlineData("stable(0.5)", 2000)]
    [InlineData("identity", 5)]
    public void The_entry_under_the_top_is_a_divided_difference(string spec, int top)
    {
        var (clock, spectrum) = (Levy(spec), new Spectrum(3));
        var (from, to) = (spectrum[top - 1], spectrum[top]);
        Close(to * (clock.Exponent(to) - clock.Exponent(from)) / (to - from), new RateTransform(clock).NextToTop(spectrum, top), 1e-11);
        var fall = Math.Exp(-0.01 * clock.Exponent(from)) - Math.Exp(-0.01 * clock.Exponent(to));
        Close(to * fall / (to - from), new TransitionTransform(clock, 0.01).NextToTop(spectrum, top), 1e-11);
        Assert.True(double.IsNaN(new RateTransform(Levy("poisson(30)")).NextToTop(spectrum, 20)));
    }

    [Fact]
    public void Rows_are_trivial_at_no_time_and_refused_past_the_limit_of_their_route()
    {
        Assert.Equal([0, 0, 1], SubordinatorRows.Of(Levy("gamma"), new(new(1), 2), 0).Value());
        Assert.Equal([1], SubordinatorRows.Of(Levy("gamma"), new(new(1), 0), 3).Value());
        Assert.Equal([0, 0, 1], DualRow.Of(Stages.Of(AnyClock("inverse(ig)")), new(new(1), 2), 3, 0).Value().Values);
        Assert.Equal([1], DualRow.Of(Stages.Of(AnyClock("inverse(ig)")), new(new(1), 0), 1, 2).Value().Values);
        Assert.True(SubordinatorRows.Of(Levy("identity+compose(gamma,poisson)"), new(new(1), 20_001), 1).IsLeft);
        Assert.True(SubordinatorRows.Of(Levy("identity+poisson"), new(new(1), 300_001), 1).IsLeft);
        Close(Math.Exp(-1), SubordinatorRows.Of(Levy("poisson"), new(new(1), 20_001), 1).Value()[^1], 1e-9);
        Assert.Matches("^Limit: .* from 7 lineages .* limited to 20000", SubordinatorRows.TooHigh(7).Fault());
        Assert.Matches(
            "^Limit: .* from 20001 lineages at time 1",
            DualRow.Of(Stages.Of(Levy("compose(gamma,poisson)")), new(new(1), 20_001), 1, 1).Fault()
        );
    }

    // With a false centre the expansion is in doubt, and the distribution function must decide.
    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.9, 0.1)]
    [InlineData(0.2, 2)]
    [InlineData(0.2, -2)]
    public void A_high_entrance_level_is_the_exact_quantile_of_its_normal_variate(double centre, double shift)
    {
        var (spectrum, time) = (new Spectrum(3), 0.01);
        var sampler = new EntranceSampler(spectrum);
        var plan = sampler.For(time);
        if (centre > 0)
            (plan.Constant, plan.Centre) = (plan.Constant + Math.Floor(plan.Centre) + shift, centre);
        for (var seed = 0; seed < 150; seed++)
        {
            var p = SpecialFunctions.Erfc(-new Rng(new(seed)).Normal() / Math.Sqrt(2)) / 2;
            var level = (int)sampler.Draw(new(new(seed)), plan);
            Assert.InRange(
                p,
                EntranceDistribution.At(spectrum, level - 1, time).AtMost,
                EntranceDistribution.At(spectrum, level, time).AtMost
            );
        }
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(1)]
    [InlineData(40)]
    public void A_low_entrance_level_takes_a_table_and_a_few_deaths(double total)
    {
        var (spectrum, sampler) = (new Spectrum(total), new EntranceSampler(new(total)));
        var time = EntranceDistribution.TimeOf(spectrum, 30);
        Close(30, EntranceDistribution.MeanLevel(spectrum, time), 1e-13);
        Close(4, Words(rng => sampler.Draw(rng, sampler.For(time))), 0.05);
        var own = sampler.ForMany(time);
        Assert.Equal(1, Words(rng => sampler.Draw(rng, own)));
        Assert.All(own.Low!.Guide.Index(), at => Assert.Equal(Array.FindIndex(own.Low.AtMost, p => p * 512 >= at.Index), at.Item));

        Assert.InRange((total + 1) * Math.Exp(-spectrum[1] * sampler.Forgetting), 0, 1e-17);
        Assert.Same(sampler.For(2 * sampler.Forgetting).Low, sampler.ForMany(2 * sampler.Forgetting).Low);
        Assert.Null(sampler.ForMany(1e-3).Low);
        Assert.Equal(double.PositiveInfinity, sampler.Draw(new(new(1)), sampler.For(0)));
        Close(2e200, sampler.Draw(new(new(1)), sampler.For(1e-200)), 1e-12);
    }

    [Fact]
    public void The_series_sampler_takes_one_word_a_draw_and_says_what_it_cannot_do()
    {
        var sampler = SeriesSampler.Of(Levy("identity"), new(1), 0.2).Value();
        Assert.Equal(1, Words(rng => sampler.Draw(rng)));
        Assert.Matches("^Limit: over a step of 0.0001 .* 3000 terms", SeriesSampler.Of(Levy("identity"), new(1), 1e-4).Fault());
        Assert.All(["gamma", "inverse(stable)"], spec =>
            Assert.StartsWith("NoExactSampler: the series sampler needs", SeriesSampler.Accept(AnyClock(spec)).Fault())
        );

        // At |θ| = 1, P(level = 0) = Σ (−1)ⁿ exp(−n²t/2) over all whole n. The first 64 bits of the uniform straddle it.
        var sum = Enumerable
            .Range(-40, 81)
            .Aggregate(BigInteger.Zero, (total, n) => total + ((n % 2 == 0 ? 1 : -1) * (Fixed.Of(n * n, 400) * -1).Exp().Units));
        var (exact, rng) = (SeriesSampler.Of(Levy("identity"), new(1), 2).Value(), new Rng(new(1)));
        for (var seed = 0; seed < 20; seed++)
        {
            var u = ((sum >> 336) << 64) + new Rng(new(seed)).Bits();
            Assert.Equal(u < sum >> 272 ? 0 : 1, exact.Refine(new(new(seed)), sum >> 336));
        }

        Assert.Equal(0, exact.Refine(rng, 0));
    }

    private sealed class Counted(RowTransform inner) : RowTransform
    {
        public int Nodes { get; private set; }

        public override double[] Bends => inner.Bends;

        public override bool RepelsFromLow => inner.RepelsFromLow;

        public override double Strictness => inner.Strictness;

        public override double Noise => inner.Noise;

        public override double Cancelled(Complex s, int k) => inner.Cancelled(s, k);

        public override double LogCeiling(Complex s) => inner.LogCeiling(s);

        public override (double Low, double High) Crossing(Spectrum spectrum, int k) => inner.Crossing(spectrum, k);

        public override (double LogBound, double X) Envelope(double c) => inner.Envelope(c);

        public override (double LogSize, double X) Guide(double c) => Count(inner.Guide(c));

        public override double NextToTop(Spectrum spectrum, double top) => inner.NextToTop(spectrum, top);

        public override Func<Complex, (Complex LogWeight, Complex X)> Integrand(double c, int k) =>
            inner.Integrand(c, k) is var integrand ? s => Count(integrand(s)) : null!;

        private T Count<T>(T value)
        {
            Nodes++;
            return value;
        }
    }
}
