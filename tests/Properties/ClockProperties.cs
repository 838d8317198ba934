using Swf.Core.Clocks;
using CoreClock = Swf.Core.Clocks.Clock;

namespace Swf.Tests.Properties;

public class ClockProperties
{
    [Law(500)]
    public void A_printed_clock_parses_to_itself(Subordinator clock) => Assert.Equal(clock, CoreClock.Parse(clock.ToString()).Value());

    [Law(500)]
    public void The_exponent_starts_at_zero_and_is_increasing_and_concave(Subordinator clock, Gap at)
    {
        var (x, once, twice) = (at.Value, clock.Exponent(at.Value), clock.Exponent(2 * at.Value));
        Assert.Equal(0, clock.Exponent(0));
        Assert.InRange(twice, once * (1 - 1e-12), 2 * once * (1 + 1e-12));
        Assert.InRange(clock.Tangent(x).Slope * x, (twice - once) - (1e-11 * once), once * (1 + 1e-11));
    }

    [Law(1000)]
    public void A_damaged_spec_gives_a_clock_or_an_error_with_a_position(Subordinator clock, int place, char stray, bool insert)
    {
        var text = clock.ToString();
        var at = Math.Abs(place) % text.Length;
        CoreClock
            .Parse(text[..at] + stray + text[(insert ? at : at + 1)..])
            .Match(
                parsed => Assert.Equal(parsed, CoreClock.Parse(parsed.ToString()).Value()),
                error => Assert.Contains("at position", error.Message)
            );
    }
}
