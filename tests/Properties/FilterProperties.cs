using Swf.Core.Mixtures;
using static Swf.Tests.Check;

namespace Swf.Tests.Properties;

public class FilterProperties
{
    private static readonly InferenceOptions Unpruned = new() { Tolerance = 0 };

    [Law]
    public void Every_posterior_is_a_mixture_of_weight_one(Problem p) =>
        UnlessBeyondDoubles(() =>
        {
            foreach (var posterior in p.Model.Filter(p.Samples).Concat(p.Model.Smooth(p.Samples)))
            {
                Assert.All(posterior.Components, c => Assert.InRange(c.Weight, double.Epsilon, 1 + 1e-12));
                Close(1, posterior.Components.Sum(c => c.Weight), 1e-11);
                Close(1, Enumerable.Range(0, posterior.Types).Sum(posterior.Mean), 1e-11);
            }
        });

    [Law]
    public void Reversing_the_series_keeps_the_likelihood(Problem p) =>
        UnlessBeyondDoubles(() =>
            Close(
                p.Model.Likelihood(p.Samples).Log,
                p.Model.Likelihood(p.Samples.Select(s => new Sample(-s.Time, s.Counts))).Log,
                1e-11,
                1e-9
            )
        );

    [Law]
    public void Pruning_stays_within_its_bound_and_the_bound_within_the_tolerance(Problem p) =>
        UnlessBeyondDoubles(() =>
        {
            var coarse = p.Model.Likelihood(p.Samples, new() { Tolerance = 0.01 });
            Assert.InRange(coarse.PruningBound, 0, 0.01);
            Close(p.Model.Likelihood(p.Samples, Unpruned).Log, coarse.Log, 1e-11, coarse.PruningBound + 1e-9);
        });

    [Law]
    public void An_empty_sample_within_a_gap_changes_nothing(Problem p) =>
        UnlessBeyondDoubles(() =>
        {
            var empty = new Sample(p.Samples[^1].Time * 0.37, new int[p.Theta.Length]);
            Close(p.Model.Likelihood(p.Samples).Log, p.Model.Likelihood([empty, .. p.Samples]).Log, 1e-11, 1e-9);
        });

    [Law]
    public void The_smoother_ends_at_the_filter(Problem p) =>
        UnlessBeyondDoubles(() => SameLaw(p.Model.Filter(p.Samples)[^1], p.Model.Smooth(p.Samples)[^1]));

    [Law]
    public void The_online_filter_ends_at_the_batch_one(Problem p) =>
        UnlessBeyondDoubles(() =>
        {
            var online = p.Samples.Skip(1).Aggregate(p.Model.Start(p.Samples[0]), (filter, sample) => filter.Observe(sample));
            var batch = p.Model.Filter(p.Samples);
            Close(batch.Likelihood.Log, online.Likelihood.Log, 1e-11, 1e-9);
            SameLaw(batch[^1], online.Posterior);
        });

    [Law]
    public void Relabelling_the_types_relabels_the_answer(Problem p) =>
        UnlessBeyondDoubles(() =>
        {
            var turned = p with
            {
                Theta = [.. p.Theta[1..], p.Theta[0]],
                Samples = [.. p.Samples.Select(s => new Sample(s.Time, [.. s.Counts.Skip(1), s.Counts[0]]))],
            };
            var (before, after) = (p.Model.Smooth(p.Samples), turned.Model.Smooth(turned.Samples));
            Close(before.Likelihood.Log, after.Likelihood.Log, 1e-11, 1e-9);
            Close(before[0].Mean(0), after[0].Mean(p.Theta.Length - 1), 1e-8);
        });

    [Law]
    public void A_quantile_inverts_the_distribution_function(Problem p) =>
        UnlessBeyondDoubles(() =>
        {
            var posterior = p.Model.Filter(p.Samples)[^1];
            foreach (var probability in new[] { 1e-6, 0.3, 0.975 })
            {
                var share = posterior.Quantile(0, probability);
                Assert.InRange(
                    probability,
                    posterior.Distribution(0, share * (1 - 1e-9)) - 1e-10,
                    posterior.Distribution(0, (share * (1 + 1e-9)) + 1e-307) + 1e-10
                );
            }
        });

    [Law]
    public void The_stationary_law_stays_put_in_any_form(Problem p, Gap t)
    {
        // Dir(θ) is also the mixture of its posteriors over all samples of size 3.
        var prior = Mixture.Stationary(Theta.Create(p.Theta).Value());
        var samples = Paper.Below([.. p.Theta.Select(_ => 3)]).Where(y => y.Sum() == 3).Select(y => Counts.Create(y).Value()).ToList();
        var spread = Mixture
            .Create(prior.Theta, samples.Select(y => new Component(y, Math.Exp(prior.Update(y).Value().LogEvidence))))
            .Value();
        var moved = spread.Predict(p.Clock, t.Value).Value();
        foreach (var y in samples.Take(20))
            Close(prior.Update(y).Value().LogEvidence, moved.Update(y).Value().LogEvidence, 0, 1e-9);
    }

    [Law]
    public void The_fast_filter_and_smoother_equal_the_literal_twin(SmallProblem p)
    {
        var paper = Twin(p);
        var (_, filtered, logLikelihood) = paper.Filter(p.Samples);
        Close(logLikelihood, p.Model.Likelihood(p.Samples).Log, 0, 1e-9);
        foreach (
            var (literal, fast) in filtered.Concat(paper.Smooth(p.Samples)).Zip(p.Model.Filter(p.Samples).Concat(p.Model.Smooth(p.Samples)))
        )
        {
            double Moment(params int[] types) => paper.Expect(literal, [.. p.Theta.Select((_, i) => types.Count(type => type == i))]);
            for (var i = 0; i < p.Theta.Length; i++)
            {
                Close(Moment(i), fast.Mean(i), 0, 1e-9);
                Close(Moment(0, i) - (Moment(0) * Moment(i)), fast.Covariance(0, i), 0, 1e-9);
            }
        }
    }

    [Law]
    public void On_request_the_weights_are_the_papers_own(SmallProblem p)
    {
        var (paper, options) = (Twin(p), new InferenceOptions { KeepLattice = true });
        var literals = paper.Filter(p.Samples).Filtered.Concat(paper.Smooth(p.Samples));
        foreach (
            var (literal, fast) in literals.Zip(p.Model.Filter(p.Samples, options).Concat(p.Model.Smooth(p.Samples, options: options)))
        )
        {
            var weights = fast.Components.ToDictionary(c => string.Join(',', c.Counts), c => c.Weight);
            Assert.Subset(literal.Keys.ToHashSet(), weights.Keys.ToHashSet());
            Assert.All(literal, term => Close(term.Value.Weight, weights.GetValueOrDefault(term.Key), 0, 1e-9));
        }
    }

    private static Paper Twin(Problem p) => new(p.Theta, (t, lambda) => Math.Exp(-t * p.Clock.Exponent(lambda)));

    private static void SameLaw(Posterior expected, Posterior actual)
    {
        for (var i = 0; i < expected.Types; i++)
        {
            Close(expected.Mean(i), actual.Mean(i), 1e-8);
            Close(expected.StandardDeviation(i), actual.StandardDeviation(i), 1e-8);
        }
    }

    // Contradictory samples a moment apart can have a probability under 1e-280, and must then be refused with that reason.
    private static void UnlessBeyondDoubles(Action law)
    {
        try
        {
            law();
        }
        catch (SwfLimitException refusal)
        {
            Assert.Contains("double precision", refusal.Message);
        }
    }
}
