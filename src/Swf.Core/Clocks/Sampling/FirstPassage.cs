using Swf.Core.Clocks.Families;
using Swf.Core.Numerics;

namespace Swf.Core.Clocks;

/// <summary>How a level was passed: when, by a jump from how far below to how far above, and of which kind.</summary>
/// <param name="Time">The time of passage.</param>
/// <param name="Age">The undershoot.</param>
/// <param name="Overshoot">The overshoot.</param>
/// <param name="Kind">0 for creeping, −1 for a compound Poisson jump, and otherwise the number of the law, from 1.</param>
internal readonly record struct Crossing(double Time, double Age, double Overshoot, int Kind);

/// <summary>
/// Runs a sum of parts, exactly, until it passes a level. Each round gives every part a share of what is left of the level, and
/// lasts until the first part passes its share; the others are then drawn given that they have not. A share is at most the
/// part's cutoff, so only the crossing jump can be too large, and is then left out.
/// </summary>
internal sealed class FirstPassage(Subordinator clock, JumpParts parts)
{
    /// <summary>The most rounds in one draw: some seconds.</summary>
    public const int MostRounds = 20_000_000;

    private readonly UncutJumps[] laws = Array.ConvertAll(parts.Laws, law => new UncutJumps(law));
    private readonly double compoundRate = parts.Compounds.Sum(jumps => jumps.Rate);

    // Truncated parts gain nothing from leaps, since their increments take rounds too.
    private readonly double tempering =
        parts.Laws.Length > 0 && Array.TrueForAll(parts.Laws, law => double.IsInfinity(law.Cutoff)) ? -clock.Abscissa : 0;

    /// <summary>Whether a level too small for a double can still take a time that shows.</summary>
    public bool FeelsUnderflow { get; } = clock.Exponent(1e250) < 1e32;

    /// <summary>A truncated clock's increment. It may stop early once it is above the cap. NaN if it takes too many rounds.</summary>
    public static double Increment(Rng rng, PowerLaw law, double time, double cap)
    {
        var (jumps, position) = (new UncutJumps(law), 0.0);
        for (var (round, longest) = (0, 1 / jumps.Pace(law.Cutoff)); time > 0 && position <= cap; round++)
        {
            if (round == MostRounds)
                return double.NaN;
            var horizon = Math.Min(time, longest);
            var passage = jumps.Pass(rng, law.Cutoff, horizon);
            position +=
                passage.Time > horizon
                    ? jumps.Below(rng, horizon, law.Cutoff)
                    : law.Cutoff - passage.Left + (passage.Jump > law.Cutoff ? 0 : passage.Jump);
            time -= Math.Min(passage.Time, horizon);
        }

        return position;
    }

    /// <summary>The passage over a level this far ahead. Its time is NaN if it takes too many rounds.</summary>
    public Crossing Over(Rng rng, double gap)
    {
        if (laws is [{ IsStable: true, Cutoff: double.PositiveInfinity } stable] && parts.Drift + compoundRate == 0)
            return stable.Pass(rng, gap, double.PositiveInfinity) is var (when, left, jump)
                ? new(when, left, Math.Max(0, jump - left), 1)
                : default;

        var time = 0.0;
        for (var round = 0; round < MostRounds; round++)
        {
            var (span, before, jump, kind) = gap * tempering > 150 ? Leap(rng, gap) : Round(rng, gap);
            (time, gap) = (time + span, before - jump);

            // A clock with drift, or with α near 1, creeps up to the level: what is left then takes under 1e-17 of the time.
            if (gap <= 1e-17 * parts.Drift * time || (round > 8 && time * Pace(gap) > 1e17))
                return gap < 0 && before > 0 ? new(time, before, -gap, kind) : new(time, 0, 0, 0);
        }

        return new(double.NaN, 0, 0, 0);
    }

    /// <summary>The log-density of the overshoot of a jump of this kind and age; −∞ for a compound Poisson jump, which may have none.</summary>
    public double LogOvershootDensity(int kind, double age, double overshoot) =>
        kind == 0 ? 0
        : kind > 0 && parts.Laws[kind - 1] is var law && age + overshoot <= law.Cutoff
            ? -(law.Tempering * (age + overshoot))
                - ((1 + law.Index) * Math.Log(age + overshoot))
                - Math.Log(law.UncutTail(age) - law.UncutTail(law.Cutoff))
        : double.NegativeInfinity;

    // Far from the level, one increment covers a span over which Chernoff's bound leaves a passage a probability under 1e-17.
    private (double Span, double Before, double Jump, int Kind) Leap(Rng rng, double gap)
    {
        var z = Math.Min(6 * Math.Sqrt(tempering / gap), tempering / 2);
        var span = ((z * gap) - 40) / -clock.Exponent(-z);
        return span * clock.Exponent(1 / gap) > 0.1
            ? (span, gap - clock.Increment(rng, span, double.PositiveInfinity), 0, 0)
            : Round(rng, gap);
    }

    // What was left of the level just before the jump, if any, that ended the round.
    private (double Span, double Before, double Jump, int Kind) Round(Rng rng, double gap)
    {
        var share = Share(gap);
        double pace = 0,
            forDrift = gap;
        foreach (var law in laws)
            (pace, forDrift) = (pace + law.Pace(Math.Min(share, law.Cutoff)), forDrift - Math.Min(share, law.Cutoff));
        var horizon = Math.Min(1 / pace, parts.Drift > 0 ? forDrift / parts.Drift : double.PositiveInfinity);
        var arrival = compoundRate > 0 ? rng.Exponential() / compoundRate : double.PositiveInfinity;

        var (span, winner, won) = (Math.Min(horizon, arrival), (UncutJumps?)null, default(Passage));
        foreach (var law in laws)
        {
            if (law.Pass(rng, Math.Min(share, law.Cutoff), span) is var passage && passage.Time <= span)
                (span, winner, won) = (passage.Time, law, passage);
        }

        gap = parts.Drift > 0 && span == forDrift / parts.Drift ? gap - forDrift : gap - (parts.Drift * span);
        foreach (var law in laws)
            gap -= law == winner ? Math.Min(share, law.Cutoff) : law.Below(rng, span, Math.Min(share, law.Cutoff));
        return winner is not null
            ? (span, gap + won.Left, won.Jump > winner.Cutoff ? 0 : won.Jump, 1 + Array.IndexOf(laws, winner))
            : (span, gap, span == arrival ? CompoundJump(rng) : 0, -1);
    }

    // Where the drift dominates, the jumps need only a small share.
    private double Share(double gap) =>
        parts.Drift == 0 ? gap / laws.Length : gap * Math.Clamp(Math.Sqrt(Pace(gap) * gap / parts.Drift), 1e-12, 1.0 / (laws.Length + 1));

    private double Pace(double level)
    {
        var pace = 0.0;
        foreach (var law in laws)
            pace += law.Pace(level);
        return pace;
    }

    private double CompoundJump(Rng rng)
    {
        var (pick, i) = (rng.Uniform() * compoundRate, 0);
        while (i + 1 < parts.Compounds.Length && (pick -= parts.Compounds[i].Rate) > 0)
            i++;
        return parts.Compounds[i].Scale * parts.Compounds[i].Size.Increment(rng, 1, double.PositiveInfinity);
    }
}
