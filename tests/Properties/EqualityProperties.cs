using Swf.Core.Mixtures;
using Swf.Core.Processes;
using CoreClock = Swf.Core.Clocks.Clock;

namespace Swf.Tests.Properties;

/// <summary>Values made of equal parts are equal, hash alike and print alike; those that differ in any one part are not equal.</summary>
public class EqualityProperties
{
    [Law(60)]
    public void Values_compare_by_their_parts(Corner at)
    {
        var (theta, time) = (at with { Theta = [.. at.Theta[..^1], 2 * at.Theta[^1]] }, at with { Time = 2 * at.Time });
        var counts = at with { First = [.. at.First[..^1], at.First[^1] + 1] };
        var clock = at with { Clock = Clock.Compose(Clock.Drift(2), at.Clock) };
        Compare(at, ThetaOf, (a, b) => a == b, theta);
        Compare(at, CountsOf, (a, b) => a == b, counts);
        Compare(at, c => Clock.Parse(c.Clock.ToString()), (a, b) => a == b, clock);
        Compare(at, c => Shares.Create([.. c.Theta.Select(x => x / c.Theta.Sum())]).Value(), (a, b) => a == b, theta);
        Compare(at, TimesOf, (a, b) => a == b, time);
        Compare(at, c => new Component(CountsOf(c), c.Time), (a, b) => a == b, counts, time);
        Compare(at, c => new MixtureComponent(c.First, c.Time), (a, b) => a == b, counts, time);
        Compare(at, LawOf, (a, b) => a == b, theta, counts, time);
        Compare(at, c => LawOf(c).Marginal(0), (a, b) => a == b, theta, counts, time);
        Compare(at, c => Kernel.Transition(ThetaOf(c), ClockOf(c), c.Time).Value(), (a, b) => a == b, theta, clock, time);
        Compare(at, c => c.Instance, (a, b) => a == b, theta, counts, clock, time);
        if (PathLaw.ByClock(ThetaOf(at), ClockOf(at), TimesOf(at)).IsRight)
            Compare(at, c => PathLaw.ByClock(ThetaOf(c), ClockOf(c), TimesOf(c)).Value(), (a, b) => a == b, theta, clock, time);
        Assert.NotEqual(Kernel.Transition(ThetaOf(at), ClockOf(at), 1).Value(), Kernel.Resolvent(ThetaOf(at), ClockOf(at), 1).Value());
    }

    // The weights are exact in binary, so no order of summing rounds.
    [Law(60)]
    public void A_mixture_is_the_same_in_any_order_or_split_of_its_components(Corner at)
    {
        Mixture Of(params (int[] Counts, double Weight)[] terms) =>
            Mixture.Create(ThetaOf(at), terms.Select(term => new Component(new(term.Counts), term.Weight))).Value();
        var (one, other) = (Of((at.First, 1), (at.Second, 1)), Of((at.Second, 1), (at.First, 2), (at.Second, 1)));
        Assert.True(one == other && other == one && one.GetHashCode() == other.GetHashCode());
    }

    [Law(40)]
    public void Equal_arguments_give_equal_results(SmallProblem p, Gap gap)
    {
        Conditioned Given() =>
            (
                from theta in Theta.Create(p.Theta)
                from first in Mixture.Stationary(theta).Update(new([.. p.Samples[0].Counts]))
                from later in first.Mixture.Predict(p.Clock, gap.Value)
                from both in later.Multiply(first.Mixture)
                select both
            ).Value();
        Assert.True(Given() == Given());
    }

    private static void Compare<T>(Corner at, Func<Corner, T> make, Func<T?, T?, bool> same, params Corner[] others)
        where T : class
    {
        var (value, twin) = (make(at), make(at));
        Assert.True(same(value, twin) && same(twin, value) && value.Equals(twin), $"{value} is not {twin}");
        Assert.Equal((value.GetHashCode(), value.ToString()), (twin.GetHashCode(), twin.ToString()));
        Assert.DoesNotContain("Swf.", value.ToString());
        Assert.All([null, .. others.Select(make)], other => Assert.False(same(value, other) || same(other, value) || value.Equals(other)));
    }

    private static Theta ThetaOf(Corner at) => Theta.Create(at.Theta).Value();

    private static Counts CountsOf(Corner at) => Counts.Create(at.First).Value();

    private static CoreClock ClockOf(Corner at) => CoreClock.Parse(at.Clock.ToString()).Value();

    private static Timetable TimesOf(Corner at) => Timetable.Create([1e-9, at.Time]).Value();

    private static Mixture LawOf(Corner at) =>
        Mixture.Create(ThetaOf(at), [new(CountsOf(at), at.Time), new(new([.. at.First.Select(_ => 20)]), 1)]).Value();
}
