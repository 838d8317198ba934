using Swf.Core.Inference;
using Swf.Core.Inference.Fitting;
using Swf.Core.Inference.Particles;
using static MathNet.Numerics.SpecialFunctions;
using static Swf.Tests.Check;
using static Swf.Tests.Unit.Make;

namespace Swf.Tests.Unit;

/// <summary>The choice of a method: auto answers if any can, and a comparison never ends below a model that it nests.</summary>
public class RouteTests
{
    private static readonly Sample[] OneLarge = [new(0, [3, 1, 0]), new(0.01, [200, 150, 0]), new(7, [1, 0, 0]), new(300, [10, 20, 0])];

    // The samples are as good as independent, so each is Dirichlet-multinomial. The shorter the gap, the more lineages survive it.
    [Theory]
    [InlineData(7)]
    [InlineData(9)]
    [InlineData(10.5)]
    [InlineData(12)]
    public void Auto_answers_for_ten_types_wherever_the_exact_method_gives_out(double gap)
    {
        int[] counts = [134, 81, 75, 689, 119, 55, 10, 11, 3, 26];
        var each = FactorialLn(1203) - GammaLn(1208) + GammaLn(5) + counts.Sum(n => GammaLn(0.5 + n) - GammaLn(0.5) - FactorialLn(n));
        var model = new SwfModel(Enumerable.Repeat(0.5, 10));
        Close(3 * each, model.Likelihood([new(0, counts), new(gap, counts), new(2 * gap, counts)], new() { Particles = 500 }).Log, 0, 1e-4);
    }

    [Fact]
    public void A_limit_passes_the_question_to_the_next_route_and_nonsense_does_not()
    {
        var (model, question) = (ModelOf("identity", 5, 1, 1), Question.Filter(Repeated(2, 3, 1)));
        Route[] After(Core.SwfError fault) =>
            [new Refusing(fault), new LatticeRoute(LatticeModel.Of(model), question, Precision.Default, 0)];
        Assert.Equal(2, Route.First(After(Core.SwfError.Limit($"too large")), Answer).Value().Points.Count);
        Assert.Equal("Invalid: nonsense", Route.First(After(Core.SwfError.Invalid($"nonsense")), Answer).Fault());
    }

    [Fact]
    public void Data_beyond_doubles_are_not_left_to_particles()
    {
        var particles = new ParticleRoute(ModelOf("identity", 5, 1, 1), Question.Filter(Repeated(2, 3, 1)), new(), 0);
        Assert.Contains(
            "double precision",
            Route.First([new Refusing(Underflow.Refusal("it")), particles], Answer).Fault()
        );
    }

    [Theory]
    [InlineData("identity", 100)]
    [InlineData("identity", 1e5)]
    [InlineData("gamma(2,3)", 30)]
    public void Filters_that_meet_at_the_largest_sample_give_the_likelihood_of_one_that_goes_through_it(string clock, double scale)
    {
        var (model, series) = (
            ModelOf(clock, scale, 0.7, 2, 0.1),
            SeriesOf([.. OneLarge.Select(sample => (sample.Time, sample.Counts.ToArray()))])
        );
        var route = Assert.Single(PivotRoute.Of(LatticeModel.Of(model), new(Want.Total, series, []), Precision.Default, 0));
        Close(
            Infer.Likelihood(model, series, new()).Value().Log,
            route.Answer(Executor.Serial, law => law).Value().Likelihood.Log,
            0,
            1e-9
        );
    }

    [Fact]
    public void A_fit_with_one_large_sample_stays_exact()
    {
        var fit = new Fitter(OneLarge).Fit();
        Assert.Equal(InferenceMethod.Exact, fit.Method);
        Close(fit.Model.Likelihood(OneLarge).Log, fit.LogLikelihood, 1e-12);
        Close(-9.509, fit.LogLikelihood, 0, 1e-3);
    }

    // With a hundred particles in the search, its own maximum is far from the true one.
    [Fact]
    public void A_wider_family_ends_no_lower_than_the_diffusion_that_it_nests()
    {
        var sampler = new SwfPrior([2, 2]).Sampler(Enumerable.Range(0, 30).Select(t => t / 100.0), seed: 3);
        var samples = sampler.Simulate(0, [300]).Samples;
        var options = new FitOptions { Inference = new() { Method = InferenceMethod.Particles, Particles = 4000 } };
        var ranking = new Fitter(samples).Compare([Clock.Identity, Clock.Gamma(1, 1), Clock.InverseGaussian(1, 1)], options).Ranking;
        var plain = ranking.Single(clock => clock.Candidate.IsDrift).Fit;
        Assert.All(ranking, clock => Assert.True(clock.Fit.LogLikelihood > plain.LogLikelihood - 0.1 - (4 * plain.StandardError)));
    }

    [Fact]
    public void A_shared_theta_does_not_depend_on_which_type_is_called_the_first()
    {
        var sampler = new SwfPrior([1, 1]).Sampler([0, 0.1, 0.2], seed: 1);
        Sample[][] loci = [.. Enumerable.Range(0, 300).Select(locus => sampler.Simulate(locus, [20]).Samples.ToArray())];
        var ranked = loci.Select(locus =>
            locus.Sum(sample => sample.Counts[0]) >= 30 ? locus : locus.Select(sample => new Sample(sample.Time, sample.Counts.Reverse()))
        );
        var (fit, turned) = (new Fitter(loci).Fit(new() { SharedTheta = true }), new Fitter(ranked).Fit(new() { SharedTheta = true }));
        Close(fit.Model.Theta[0], turned.Model.Theta[1], 1e-4);
        Assert.Equal(
            (2, "theta.1 theta.2 timeScale"),
            (turned.Dimension, string.Join(' ', turned.Estimates.Select(estimate => estimate.Name)))
        );
        Assert.All(turned.Estimates.Take(2), theta => Assert.InRange(1, theta.Interval!.Value.Lower, theta.Interval.Value.Upper));
    }

    // One gap is within the lattice's reach, but this clock's rows are too coarse for such a surprise.
    [Fact]
    public void A_calibration_falls_back_on_particles_as_the_filter_does()
    {
        var model = new SwfModel([0.5, 0.5], Clock.Parse("inverse(compose(gamma,poisson)+identity)"), 30);
        var rank = Assert.Single(model.Calibrate([new(0, [400, 0]), new(1, [0, 400])], [0], new() { Particles = 500 }).Ranks);
        Assert.InRange(rank.UpTo, 0, 1e-6);
    }

    [Fact]
    public void Fits_to_equal_data_are_equal()
    {
        static Core.Inference.Fitting.Fit Fitted(int count) =>
            Core.Inference.Fitting.Fit.Of(SeriesSet.Create([Repeated(3, count, 5)]).Value(), new() { Free = Parts.Theta }).Value();
        Assert.True(Fitted(2) == Fitted(2) && Fitted(2).Check() == Fitted(2).Check() && Fitted(2) != Fitted(3));
    }

    private static LanguageExt.Either<Core.SwfError, Inferred<object>> Answer(Route route) => route.Answer(Executor.Serial, law => law);

    private sealed class Refusing(Core.SwfError fault) : Route
    {
        public override LanguageExt.Either<Core.SwfError, Inferred<object>> Answer(Executor executor, Func<Belief, object> summarise) =>
            fault;
    }
}
