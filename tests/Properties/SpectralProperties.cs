using FsCheck;
using FsCheck.Fluent;
using Swf.Core.Clocks;
using Swf.Core.Inference;
using Swf.Core.Inference.Spectral;
using Swf.Core.Mixtures;
using Xunit.Abstractions;
using static Swf.Tests.Properties.Generators;

namespace Swf.Tests.Properties;

/// <summary>The eigenbasis is never silently wrong: on data made to surprise it, its true error is under the one that it states.</summary>
public class SpectralProperties(ITestOutputHelper output)
{
    private static readonly Computation Unpruned = new() { Method = Method.Exact, Precision = Precision.Within(0).Value() };

    private readonly Dictionary<string, (double Ratio, object Case)> worst = [];
    private readonly List<double> bounds = [];

    [Fact]
    public void Under_a_subordinator_it_is_within_its_bound_of_the_lattice()
    {
        LawAttribute.ForAll(400, Surprises(Clocks(0, 30).Select(Core.Clocks.Clock (clock) => clock), 8, 400), Against(OnLattice));
        Report();
    }

    [Fact]
    public void So_it_is_over_one_gap_of_an_inverse_clock()
    {
        LawAttribute.ForAll(100, Surprises(Memories, 2, 100), Against(OnLattice));
        Report();
    }

    // Other traps, other steps and the other type's polynomials leave no rounding in common.
    [Fact]
    public void With_memory_it_is_the_same_when_the_types_swap_and_empty_samples_split_the_gaps()
    {
        static Inferred<Belief>? Split(Surprise p, Question question)
        {
            var empty = p
                .Series.Samples.Skip(1)
                .Select((at, i) => new Observation((0.9 * at.Time) + (0.1 * p.Series[i].Time), new([0, 0])));
            var swapped = p.Series.Samples.Select(at => new Observation(at.Time, new([at.Counts[1], at.Counts[0]])));
            var other = new Surprise(p.Clock, [p.Theta[1], p.Theta[0]], Series.Create([.. swapped, .. empty]).Value());
            var found = Spectral(other, new(question.Want, other.Series, question.Times));
            return question.Want == Want.Filter && found is not null
                ? found with
                {
                    Points = found.Points.ToArray().Where((_, i) => i % 2 == 0).ToArray(),
                }
                : found;
        }

        LawAttribute.ForAll(60, Surprises(Memories, 8, 100), Against(Split, theirType: 1));
        Report();
    }

    private static Gen<Core.Clocks.Clock> Memories =>
        from jumps in Clocks(0, 30).Where(clock => clock is { Regularity: Regularity.CutPlane, IsDrift: false }).ArrayOf(2)
        from drift in Between(0.01, 10)
        from outer in Clocks(0, 10)
        from spec in Gen.Elements(
            $"inverse({jumps[0]})",
            $"inverse({jumps[0]}+{jumps[1]})",
            FormattableString.Invariant($"inverse(drift({drift})+{jumps[0]})"),
            $"compose({outer},inverse({jumps[0]}))"
        )
        select Core.Clocks.Clock.Parse(spec).Value();

    // The share stays, creeps, or leaps, be it to an end, and neither the gaps nor θ take any notice.
    private static Arbitrary<Surprise> Surprises(Gen<Core.Clocks.Clock> clocks, int longest, int largest)
    {
        var anywhere = Gen.Choose(-200, 1200).Select(i => Math.Clamp(i / 1e3, 0, 1));
        var moves = Gen.Zip(Gen.Elements(0, 0.03, 0.1, 0.3, 1), anywhere);
        return (
            from clock in clocks
            from theta in Gen.Frequency((1, Between(1e-6, 1e3)), (2, Between(0.05, 20))).ArrayOf(2)
            from length in Gen.Choose(2, longest)
            from gaps in Between(1e-4, 3).ArrayOf(length)
            from sizes in Gen.OneOf(Between(1, largest), Between(largest / 10.0, largest)).ArrayOf(length)
            from start in anywhere
            from steps in moves.ArrayOf(length)
            let samples = sizes.Select((size, i) =>
            {
                var count = (int)Math.Round((int)size * steps[..i].Aggregate(start, (x, step) => x + (step.Item1 * (step.Item2 - x))));
                return new Observation(gaps[..i].Sum(), new([count, (int)size - count]));
            })
            select new Surprise(clock, theta, Series.Create(samples).Value())
        ).ToArbitrary();
    }

    private static Inferred<Belief>? OnLattice(Surprise p, Question question) =>
        Answer(new LatticeRoute(LatticeModel.Of(p.Model).Remembering(Executor.Serial), question, Unpruned.Precision, 0));

    private static Inferred<Belief>? Spectral(Surprise p, Question question) =>
        Answer(Assert.Single(SpectralRoute.Of(new(p.Model, Executor.Serial), question, Precision.Default, 0, isLastResort: true)));

    private static Inferred<Belief>? Answer(Route route) =>
        route.Answer(Executor.Serial, law => law).Case is Inferred<object> found ? found.Map(law => (Belief)law) : null;

    private Action<Surprise> Against(Func<Surprise, Question, Inferred<Belief>?> other, int theirType = 0) =>
        p =>
        {
            Question[] questions =
            [
                new(Want.Likelihood, p.Series, []),
                Question.Filter(p.Series),
                Question.Smooth(p.Series, p.Series.Times),
            ];
            var question = questions[p.Series.Samples.Sum(sample => sample.Counts.Total) % 3];
            var ours = Spectral(p, question);
            bounds.Add(ours?.Likelihood.ErrorBound ?? double.PositiveInfinity);
            if (ours is null || other(p, question) is not { } theirs)
                return;

            // The lattice's rows have a relative error too, which it does not state: about this much.
            void Hold(string what, double value, double truth, double bound, double scale = 1)
            {
                var ratio = Math.Abs(value - truth) / (bound + (1e-12 * scale));
                worst[what] = worst.TryGetValue(what, out var known) && known.Ratio >= ratio ? known : (ratio, p);
                Assert.True(ratio <= 1, $"{question.Want} {what}: {value} for {truth}, with the bound {bound}");
            }

            var (likelihood, truth) = (ours.Likelihood, theirs.Likelihood);
            Hold("log-likelihood", likelihood.Log, truth.Log, likelihood.ErrorBound + truth.ErrorBound, p.Series.Count);
            foreach (var (law, right) in ours.Points.ToArray().Zip(theirs.Points.ToArray()))
            {
                var (bound, x) = (law.ErrorBound + right.ErrorBound + truth.ErrorBound, Math.Clamp(right.Mean(theirType), 0.01, 0.99));
                Hold($"{question.Want} mean", law.Mean(0), right.Mean(theirType), bound);
                Hold($"{question.Want} variance", law.Covariance(0, 0), right.Covariance(0, 0), bound);
                Hold($"{question.Want} probability", law.Distribution(0, x), right.Distribution(theirType, x), bound);
            }
        };

    // A bound that is always large would hold for nothing.
    private void Report()
    {
        var (sharp, warned) = (bounds.Count(bound => bound <= 1e-8), bounds.Count(bound => bound is > 1e-8 and <= 1e-3));
        output.WriteLine($"{bounds.Count} cases: {sharp} within 1e-8, {warned} more within 1e-3");
        foreach (var (what, (ratio, where)) in worst)
            output.WriteLine($"{what}: the worst error is {ratio:0.000} of its bound, at {where}");
        Assert.InRange(sharp, bounds.Count / 2, bounds.Count - 1);
    }

    public sealed record Surprise(Core.Clocks.Clock Clock, double[] Theta, Series Series)
    {
        public Model Model => Model.Create(Mixture.Stationary(Core.Mixtures.Theta.Create(Theta).Value()), Clock, 1).Value();

        public override string ToString() => $"{Clock}, theta {string.Join(',', Theta)}, samples {Series}";
    }
}
