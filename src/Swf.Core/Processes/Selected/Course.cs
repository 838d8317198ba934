using Swf.Core.Clocks;
using Swf.Core.Duals;
using Swf.Core.Mixtures;
using Swf.Core.Numerics;

namespace Swf.Core.Processes;

/// <summary>A part of a gap between two times: so much model time under one σ.</summary>
internal readonly record struct Leg(double Span, double Sigma);

/// <summary>What a signal does through some times, where it is not the paper's: its start, and its legs in each gap.</summary>
/// <param name="Own">The model's own mixture.</param>
/// <param name="Kind">The kind of law at the origin.</param>
/// <param name="Dominance">h.</param>
/// <param name="Gaps">The legs before each time. The first has the σ of the origin, even if it has no length.</param>
internal sealed record Itinerary(Mixture Own, InitialLaw Kind, double Dominance, Arr<Arr<Leg>> Gaps);

/// <summary>An itinerary on a clock, ready to be drawn from. Paths and particles take the same steps.</summary>
internal sealed class Course
{
    private readonly ClockSampler clock;
    private readonly (double Span, SelectedDiffusion Diffusion)[][] gaps;

    private Course(Itinerary itinerary, ClockSampler clock, StartLaw start, (double, SelectedDiffusion)[][] gaps) =>
        (Itinerary, this.clock, Start, this.gaps) = (itinerary, clock, start, gaps);

    public Itinerary Itinerary { get; }

    public StartLaw Start { get; }

    public bool IsNeutral => Itinerary.Gaps.All(legs => legs.All(leg => leg.Sigma == 0));

    public static Either<SwfError, Course> Of(Itinerary itinerary, ClockSampler clock)
    {
        var (theta, entrance) = (itinerary.Own.Theta, new EntranceSampler(itinerary.Own.Theta.Spectrum));
        var legs = Array.ConvertAll(itinerary.Gaps.ToArray(), gap => gap.ToArray());
        double[] sigmas = [.. legs.SelectMany(gap => gap).Select(leg => leg.Sigma).Distinct()];
        Forces Under(double sigma) => Forces.Of(theta, sigma, itinerary.Dominance);
        return from diffusions in sigmas.Select(sigma => SelectedDiffusion.Of(theta, Under(sigma), entrance)).Collect().Query()
               from start in StartLaw.Of(itinerary.Kind, itinerary.Own, Under(sigmas[0]))
               let gaps = Array.ConvertAll(legs, gap => Array.ConvertAll(gap, leg => (leg.Span, diffusions[Array.IndexOf(sigmas, leg.Sigma)])))
               select new Course(itinerary, clock, start, gaps);
    }

    /// <summary>
    /// Moves a clock's state and the shares over one gap, and gives the operational time. Unless that is <paramref name="read"/>,
    /// a time that is long enough to forget the start may stand for another.
    /// </summary>
    public Either<SwfError, double> Advance(Rng rng, int gap, Span<double> state, Span<double> shares, bool read)
    {
        var total = 0.0;
        foreach (var (span, diffusion) in gaps[gap])
        {
            if (clock.Advance(rng, state, span, read ? double.PositiveInfinity : 2 * diffusion.Forgetting) is not { IsSome: true } elapsed)
                return ClockSampler.CannotDraw;
            if (diffusion.Move(rng, (double)elapsed, shares) is { } fault)
                return fault;
            total += (double)elapsed;
        }

        return total;
    }
}
