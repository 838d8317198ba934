using MathNet.Numerics;
using Swf.Core.Clocks.Families;
using Swf.Core.Numerics;

namespace Swf.Core.Clocks;

/// <summary>How a level was passed: when, by a jump from how far below to how far above, and of which kind.</summary>
/// <param name="Time">The time of passage.</param>
/// <param name="Age">The undershoot, as the code of a <see cref="Duration"/>.</param>
/// <param name="Overshoot">The overshoot, likewise.</param>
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

    private readonly UncutJumps[] laws = Array.ConvertAll(parts.PowerLaws, law => new UncutJumps(law));
    private readonly double compoundRate = parts.Compounds.Sum(jumps => jumps.Rate);

    // Truncated parts gain nothing from leaps, since their increments take rounds too.
    private readonly double tempering =
        parts.PowerLaws.Length > 0 && Array.TrueForAll(parts.PowerLaws, law => double.IsInfinity(law.Cutoff)) ? -clock.Abscissa : 0;

    /// <summary>Whether a level too small for a double can still take a time that shows.</summary>
    public bool FeelsUnderflow { get; } = clock.Exponent(1e250) < 1e32;

    /// <summary>Whether its small jumps are those of a gamma clock, so that <see cref="OverTiny"/> applies.</summary>
    public bool IsGammaLike => parts is { Drift: 0, PowerLaws: [_, ..] } && Array.TrueForAll(parts.PowerLaws, law => law.Index == 0);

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
        {
            var (when, left, jump) = stable.Pass(rng, gap, double.PositiveInfinity);
            return new(when, left, Math.Max(0, jump - left), 1);
        }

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

    /// <summary>
    /// The passage over a level known only by its logarithm, jump by jump. By Frullani's integral, gamma(a,b) is gamma(a,Q) plus jumps
    /// at the rate a log(Q/b), each exponential with a rate that is log-uniform from b to Q. At Q = e⁴⁶/level the first part is negligible.
    /// </summary>
    public Crossing OverTiny(Rng rng, double logLevel)
    {
        var rates = Array.ConvertAll(parts.PowerLaws, law => law.Scale * (46 - logLevel - Math.Log(law.Tempering)));
        for (var (time, left, total) = (0.0, 1.0, rates.Sum() + compoundRate); ;)
        {
            time += rng.Exponential() / total;
            var (pick, i) = (rng.Uniform() * total, 0);
            while (i < rates.Length && (pick -= rates[i]) > 0)
                i++;

            // In units of the level. What is left of the pick is uniform.
            var logJump =
                i < rates.Length
                    ? Math.Log(rng.Exponential()) - 46 - (pick / parts.PowerLaws[i].Scale)
                    : CompoundSize(rng).LogIncrement(rng, 0) - logLevel;
            if (double.IsNaN(logJump))
                return new(double.NaN, 0, 0, 0);
            if (logJump > Math.Log(left))
            {
                var overshoot = Duration.FromLog(logLevel + logJump + Elementary.Log1P(-left * Math.Exp(-logJump)));
                return new(time, logLevel + Math.Log(left), overshoot.Code, i < rates.Length ? i + 1 : -1);
            }

            left -= Math.Exp(logJump);
        }
    }

    /// <summary>
    /// The log-density of the overshoot of a jump of this kind and age; −∞ for a compound Poisson jump, which may have none.
    /// </summary>
    public double LogOvershootDensity(int kind, double age, double overshoot)
    {
        var jump = new Duration(age) + new Duration(overshoot);
        if (kind <= 0 || jump.Value > parts.PowerLaws[kind - 1].Cutoff)
            return kind == 0 ? 0 : double.NegativeInfinity;
        var law = parts.PowerLaws[kind - 1];
        var tail = new Duration(age).IsTiny ? law.Scale * (-age - Math.Log(law.Tempering) - Constants.EulerMascheroni) : law.UncutTail(age);
        return -(law.Tempering * jump.Value) - ((1 + law.Index) * jump.Log) - Math.Log(tail - law.UncutTail(law.Cutoff));
    }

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
            : (span, gap, span == arrival ? CompoundSize(rng).Increment(rng, 1, double.PositiveInfinity) : 0, -1);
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

    private Subordinator CompoundSize(Rng rng)
    {
        var (pick, i) = (rng.Uniform() * compoundRate, 0);
        while (i + 1 < parts.Compounds.Length && (pick -= parts.Compounds[i].Rate) > 0)
            i++;
        return parts.Compounds[i].Size;
    }
}
