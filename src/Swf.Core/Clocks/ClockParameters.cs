using Swf.Core.Clocks.Families;

namespace Swf.Core.Clocks;

/// <summary>The numbers in a clock's text, from left to right, as its families list them.</summary>
internal static class ClockParameters
{
    /// <summary>Their names, such as gamma.b, or gamma2.b in a second gamma, and their values.</summary>
    public static List<Slot> Of(Clock clock)
    {
        var members = Members(clock);
        string Label(Family family, int place) =>
            members[..place].Count(earlier => earlier.Family == family) is > 0 and var before ? $"{family.Name}{before + 1}" : family.Name;
        return
        [
            .. members.SelectMany((member, place) => member.Family.Parameters.Select((parameter, i) =>
                new Slot($"{Label(member.Family, place)}.{parameter.Name}", member.Values[i], parameter.Domain == Domain.Fraction)
            )),
        ];
    }

    /// <summary>The same clock with other numbers, which must be valid. Any beyond its own are ignored.</summary>
    public static Clock With(Clock clock, double[] values) =>
        clock switch
        {
            Subordinator levy => With(levy, values),
            ChainedClock(var outer, var inner) => new ChainedClock(With(outer, values), With(inner, values[Count(outer)..])),
            _ => new InverseClock(With(((InverseClock)clock).Of, values)),
        };

    /// <summary>
    /// The places of the numbers that together can undo any change of the time scale; none if the clock has no such numbers.
    /// </summary>
    public static int[] Pace(Clock clock) => Places(clock, Sets.Pace);

    private static Subordinator With(Subordinator clock, double[] values) =>
        clock switch
        {
            FamilyClock member => member.Family.Make(values),
            SumClock(var left, var right) => new SumClock(With(left, values), With(right, values[Count(left)..])),
            ComposedSubordinator(var outer, var inner) =>
                new ComposedSubordinator(With(outer, values), With(inner, values[Count(outer)..])),
            _ => clock,
        };

    // The innermost clock sets the pace, and the outermost the size of the jumps. The inverse of S at t/s is the inverse of sS at t.
    private static int[] Places(Clock clock, Sets role) =>
        clock switch
        {
            FamilyClock { Family.Parameters: var all } => [.. Enumerable.Range(0, all.Length).Where(i => all[i].Sets.HasFlag(role))],
            SumClock sum when Places(sum.Left, role) is [_, ..] left && Places(sum.Right, role) is [_, ..] right =>
                [.. left, .. After(sum.Left, right)],
            ComposedSubordinator(var outer, var inner) => role == Sets.Pace ? After(outer, Pace(inner)) : Places(outer, role),
            ChainedClock(var outer, var inner) => After(outer, Pace(inner)),
            InverseClock inverse => Places(inverse.Of, Sets.JumpSize),
            _ => [],
        };

    private static int[] After(Clock before, int[] places) => Array.ConvertAll(places, place => place + Count(before));

    private static int Count(Clock clock) => Members(clock).Sum(member => member.Values.Length);

    private static FamilyClock[] Members(Clock clock) =>
        clock switch
        {
            FamilyClock member => [member],
            SumClock(var left, var right) => [.. Members(left), .. Members(right)],
            ComposedSubordinator(var outer, var inner) => [.. Members(outer), .. Members(inner)],
            ChainedClock(var outer, var inner) => [.. Members(outer), .. Members(inner)],
            InverseClock inverse => Members(inverse.Of),
            _ => [],
        };

    internal sealed record Slot(string Name, double Value, bool IsFraction);
}
