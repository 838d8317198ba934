using FsCheck.Fluent;
using Swf.Core.Inference;
using Xunit.Abstractions;
using static Swf.Tests.Properties.Generators;
using static Swf.Tests.Properties.Surprise;

namespace Swf.Tests.Properties;

/// <summary>The eigenbasis is never silently wrong: on data made to surprise it, its true error is under the one that it states.</summary>
public class SpectralProperties(ITestOutputHelper output)
{
    private readonly BoundCheck check = new(output, Spectral);

    [Fact]
    public void Under_a_subordinator_it_is_within_its_bound_of_the_lattice()
    {
        LawAttribute.ForAll(400, Surprises(Clocks(0, 30).Select(Core.Clocks.Clock (clock) => clock), 8, 400), check.Against(OnLattice));
        Assert.NotEqual(0, check.Report(sharp: 0.5));
    }

    [Fact]
    public void So_it_is_over_one_gap_of_an_inverse_clock()
    {
        LawAttribute.ForAll(100, Surprises(Memories, 2, 100), check.Against(OnLattice));
        Assert.NotEqual(0, check.Report(sharp: 0.5));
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

        LawAttribute.ForAll(60, Surprises(Memories, 8, 100), check.Against(Split, theirType: 1));
        Assert.NotEqual(0, check.Report(sharp: 0.5));
    }
}
