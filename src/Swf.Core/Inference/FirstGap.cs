using Swf.Core.Clocks;
using Swf.Core.Duals;
using Swf.Core.Mixtures;

namespace Swf.Core.Inference;

/// <summary>
/// From its origin any clock's law at one time is known, so the first prediction is exact, and with it everything about
/// two samples. Only a second gap needs the Markov property.
/// </summary>
internal static class FirstGap
{
    /// <summary>Whether at most one gap lies between the origin and the last of these rising times.</summary>
    public static bool Covers(double origin, IReadOnlyList<Stop> stops) =>
        stops[0].Time >= origin && (stops.Count == 1 || (stops.Count == 2 && stops[0].Time == origin));

    /// <summary>
    /// A model that is right over one gap from the origin. Its subordinator is a stand-in that never forgets, which only the
    /// estimates of cost read. A row's absolute error is carried, like underflow, into a bound on the result.
    /// </summary>
    public static MarkovModel Model(Mixture initial, Clock clock, double timeScale)
    {
        var stages = Stages.Of(clock);
        return new(initial, new Clocks.Families.PoissonClock(1e-50), timeScale, from =>
            DualRow.Of(stages, new(initial.Theta.Spectrum, from.Level), from.Level + 1, from.Gap).Fails(out var row, out _) ? null : row
        );
    }
}
