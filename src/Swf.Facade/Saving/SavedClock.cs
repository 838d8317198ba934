using Swf.Core.Clocks;
using CoreClock = Swf.Core.Clocks.Clock;

namespace Swf;

/// <summary>A clock in a saved filter: its text, and three values of the exponent of the subordinator that the diffusion runs on.</summary>
internal static class SavedClock
{
    // A user's clock is known by its name alone, and these tell two of one name apart.
    public static double[] Exponents(CoreClock clock) => Array.ConvertAll([1.0, 10, 100], Stages.Of(clock).Exponent);

    public static CoreClock Restore(string text, double[] saved, Clock? given)
    {
        var shown = text.Length > 200 ? $"{text[..200]}..." : text;
        if (given is null && text.Contains('<'))
            throw new SwfArgumentException($"the filter was saved with your own clock, {shown}, which a file cannot hold; pass it to Load");
        if (given is not null && given.ToString() != text)
            throw new SwfArgumentException($"the filter was saved with the clock {shown}, not {given}");
        var clock = (
            given ?? (Clock.TryParse(text, out var parsed) ? parsed : throw SavedFilter.Damaged($"its clock, {shown}, is none"))
        ).Value;

        // Another machine's logarithm may differ in the last digits.
        var exponents = Exponents(clock);
        return saved.Length == exponents.Length && exponents.Zip(saved, (a, b) => a == b || Math.Abs(a - b) <= 1e-10 * a).All(same => same)
            ? clock
            : throw new SwfArgumentException($"the clock {shown} has another Laplace exponent than the one that the filter was saved with");
    }
}
