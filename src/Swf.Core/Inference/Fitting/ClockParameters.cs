using Swf.Core.Clocks;
using Swf.Core.Clocks.Families;

namespace Swf.Core.Inference.Fitting;

/// <summary>The numbers in a clock's text, from left to right.</summary>
internal static class ClockParameters
{
    /// <summary>Their names, such as gamma.b, or gamma2.b in a second gamma, and their values.</summary>
    public static List<Slot> Of(Clock clock)
    {
        var slots = new List<Slot>();
        Map(clock, (family, parameter, value) =>
        {
            var name = $"{family}.{parameter}";
            for (var repeat = 2; slots.Exists(slot => slot.Name == name); repeat++)
                name = Invariant($"{family}{repeat}.{parameter}");
            slots.Add(new(name, value, parameter == "alpha"));
            return value;
        });
        return slots;
    }

    /// <summary>The same clock with other numbers, which must be valid.</summary>
    public static Clock With(Clock clock, double[] values)
    {
        var next = 0;
        return Map(clock, (_, _, _) => values[next++]);
    }

    /// <summary>The places of the numbers that together can undo any change of the time scale; none if the clock has no such numbers.</summary>
    public static int[] Pace(Clock clock) =>
        clock switch
        {
            // ψ is proportional to the first parameter.
            DriftClock or PoissonClock or GammaClock or InverseGaussianClock => [0],
            SumClock sum => Both(sum, Pace),
            ComposedSubordinator composed => After(composed.Outer, Pace(composed.Inner)),
            ChainedClock chained => After(chained.Outer, Pace(chained.Inner)),
            InverseClock inverse => Size(inverse.Of),
            _ => [],
        };

    // The inverse of S at t/s is the inverse of sS at t, so here it is the size of the jumps that counts.
    private static int[] Size(Clock clock) =>
        clock switch
        {
            DriftClock or InverseGaussianClock => [0],
            GammaClock => [1],
            SumClock sum => Both(sum, Size),
            ComposedSubordinator composed => Size(composed.Outer),
            _ => [],
        };

    private static int[] Both(SumClock sum, Func<Clock, int[]> find) =>
        find(sum.Left) is [_, ..] left && find(sum.Right) is [_, ..] right ? [.. left, .. After(sum.Left, right)] : [];

    private static int[] After(Clock before, int[] places) => Array.ConvertAll(places, place => place + Of(before).Count);

    private static Clock Map(Clock clock, Func<string, string, double, double> f) =>
        clock switch
        {
            DriftClock c => new DriftClock(f("drift", "b", c.Speed)),
            PoissonClock c => new PoissonClock(f("poisson", "c", c.Rate)),
            StableClock c => new StableClock(f("stable", "alpha", c.Alpha)),
            GammaClock c => new GammaClock(f("gamma", "a", c.A), f("gamma", "b", c.B)),
            InverseGaussianClock c => new InverseGaussianClock(f("ig", "delta", c.Delta), f("ig", "gamma", c.Damping)),
            TemperedClock c => new TemperedClock(f("tempered", "alpha", c.Alpha), f("tempered", "q", c.Q)),
            TruncatedClock c => new TruncatedClock(f("truncated", "alpha", c.Alpha), f("truncated", "q", c.Q), f("truncated", "r", c.R)),
            SumClock c => new SumClock((Subordinator)Map(c.Left, f), (Subordinator)Map(c.Right, f)),
            ComposedSubordinator c => new ComposedSubordinator((Subordinator)Map(c.Outer, f), (Subordinator)Map(c.Inner, f)),
            ChainedClock c => new ChainedClock(Map(c.Outer, f), Map(c.Inner, f)),
            InverseClock c => new InverseClock((Subordinator)Map(c.Of, f)),
            _ => clock,
        };

    internal sealed record Slot(string Name, double Value, bool IsFraction);
}
