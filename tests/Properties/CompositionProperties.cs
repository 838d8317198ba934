using Swf.Core.Inference;
using Swf.Core.Mixtures;
using static Swf.Tests.Check;

namespace Swf.Tests.Properties;

/// <summary>The core's inference as algebra: values are equal when their parts are, and scans are pure and compose.</summary>
public class CompositionProperties
{
    private static readonly Computation Particles = new() { Method = Method.Particles, Particles = 4000 };

    [Law]
    public void Equal_questions_have_equal_answers(SmallProblem p)
    {
        Assert.True(
            ModelOf(p) == ModelOf(p) && MarkovOf(p) == MarkovOf(p) && SeriesOf(p.Samples) == SeriesOf(Enumerable.Reverse(p.Samples))
        );
        Assert.Equal(SeriesOf(p.Samples).GetHashCode(), SeriesOf(Enumerable.Reverse(p.Samples)).GetHashCode());
        Assert.All(
            p.Samples,
            sample => Assert.True(sample == new Sample(sample.Time, sample.Counts) && sample != new Sample(-1, sample.Counts))
        );
        foreach (var how in new[] { new(), Particles with { Particles = 100 } }.Take(IsQuickToDraw(p) ? 2 : 1))
        {
            Inferred<Belief> Smoothed(double at) => Infer.Smooth(ModelOf(p), SeriesOf(p.Samples), [at], how).Value();
            Assert.True(Smoothed(0) == Smoothed(0) && Smoothed(0) != Smoothed(1));
        }
    }

    [Law]
    public void A_second_enumeration_gives_the_same_even_while_the_first_goes_on(SmallProblem p)
    {
        var series = SeriesOf(p.Samples);
        var smoothed = Smoother.Scan(MarkovOf(p), Precision.Default, series[0].Time, series, series.Times).Select(step => step.Value());
        var filtered = Filter.Scan(MarkovOf(p), Precision.Default, series[0].Time, series).Select(step => step.Value());
        Assert.Equal(
            series.Count,
            smoothed.Zip(smoothed, (first, second) => first == second && second.Belief is not null).Count(same => same)
        );
        Assert.Equal(series.Count, filtered.Zip(filtered, (first, second) => first == second).Count(same => same));
    }

    [Law]
    public void The_filter_over_a_joined_series_is_the_filter_over_its_second_part_started_from_the_first(SmallProblem p, ushort cut)
    {
        var (whole, unpruned) = (SeriesOf(p.Samples), new Computation { Precision = Precision.Within(0).Value() });
        var at = 1 + (cut % whole.Count);
        var first = Filter.Scan(MarkovOf(p), unpruned.Precision, whole[0].Time, Series.Create(whole.Samples[..at]).Value()).Last().Value();
        var rest = Series.Create(whole.Samples[at..].Prepend(Observation.Create(first.Time, new int[p.Theta.Length]).Value())).Value();
        var second = Infer.Filter(Model.Create(first.Law, p.Clock, 1).Value(), rest, unpruned).Value();
        var joined = Infer.Filter(ModelOf(p), whole, unpruned).Value();
        Close(joined.Likelihood.Log, first.LogLikelihood + second.Likelihood.Log, 1e-12, 1e-12);
        Assert.Equal(joined.Points[^1], second.Points[^1]);
    }

    [Law]
    public void Every_exact_route_gives_the_same_likelihood(Problem p)
    {
        var routes = Route.All(new(ModelOf(p), Executor.Serial), new(Want.Total, SeriesOf(p.Samples), []), new() { Method = Method.Exact });
        var all = routes.Select(route => route.Answer(Executor.Serial, law => law)).Rights().Select(answer => answer.Likelihood).ToArray();

        // The last is the lattice. Only the eigenbasis has a bound for rounding.
        Assert.All(all, found => Close(all[^1].Log, found.Log, 1e-11, 1e-9 + found.RoundingBound));
    }

    // Particles answer for themselves only where they raise no doubt. Six errors leave one false alarm in many long runs.
    [Law]
    public void Particles_agree_with_the_lattice_within_their_stated_errors(SmallProblem p)
    {
        if (!IsQuickToDraw(p))
            return;
        var (model, series) = (ModelOf(p), SeriesOf(p.Samples));
        var (exact, drawn) = (Infer.Filter(model, series, new()).Value(), Infer.Filter(model, series, Particles).Value());
        if (drawn.Likelihood.Doubt.IsSome)
            return;

        // A history that no particle met has a probability of up to a few in 4,000, and shows in no standard error.
        Close(exact.Likelihood.Log, drawn.Likelihood.Log, 0, (6 * drawn.Likelihood.StandardError) + Unmet(exact, series));
        Close(exact.Points[^1].Mean(0), drawn.Points[^1].Mean(0), 0, (6 * drawn.Points[^1].MeanError(0)) + Unmet(exact, series));
    }

    // A truncated clock takes a round for each of its largest jumps, and an inner clock's heavy tail can ask for more than the limit.
    private static bool IsQuickToDraw(Problem p) => !System.Text.RegularExpressions.Regex.IsMatch($"{p.Clock}", "compose.*truncated");

    // Such a history can at most give each sample its best probability.
    private static double Unmet(Inferred<Belief> exact, Series series) =>
        series.Samples.Zip(exact.Likelihood.Increments, (sample, log) => Math.Exp(sample.Counts.LogBestProbability() - log)).Skip(1).Sum()
        * (20.0 / Particles.Particles)
        + 1e-9;

    private static MarkovModel MarkovOf(Problem p) =>
        MarkovModel.Create(Mixture.Stationary(Theta.Create(p.Theta).Value()), p.Clock, 1).Value();

    private static Model ModelOf(Problem p) => Model.Create(MarkovOf(p).Initial, p.Clock, 1).Value();

    private static Series SeriesOf(IEnumerable<Sample> samples) =>
        Series.Create(samples.Select(sample => Observation.Create(sample.Time, [.. sample.Counts]).Value())).Value();
}
