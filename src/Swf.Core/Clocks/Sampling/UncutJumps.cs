using Swf.Core.Clocks.Families;
using Swf.Core.Numerics;

namespace Swf.Core.Clocks;

/// <summary>A passage over a level: when, how much of the level was left just before, and the jump that crossed it.</summary>
internal readonly record struct Passage(double Time, double Left, double Jump);

/// <summary>A <see cref="PowerLaw"/> without its cutoff: a tempered stable subordinator, or a gamma one at index 0.</summary>
internal sealed class UncutJumps(PowerLaw law)
{
    private readonly double alpha = law.Index,
        q = law.Tempering;
    private readonly double speed = law.Index == 0 ? law.Scale : law.StableSpeed;

    public double Cutoff => law.Cutoff;

    /// <summary>Whether a passage needs no horizon.</summary>
    public bool IsStable => q == 0;

    /// <summary>
    /// A bound on ψ(1/level). Within its inverse, the level is passed with a modest probability and tempering costs little.
    /// </summary>
    public double Pace(double level) =>
        alpha == 0 ? speed * Elementary.Log1P(1 / (q * level)) : speed * Math.Pow(Math.Max(q, 1 / level), alpha);

    /// <summary>The position at a time, given that it has not passed the level.</summary>
    public double Below(Rng rng, double time, double level) => Below(rng, time, level, q);

    /// <summary>The first passage over the level; its time is infinite if it comes after the horizon.</summary>
    public Passage Pass(Rng rng, double level, double horizon) =>
        alpha == 0 ? PassGamma(rng, level, horizon) : PassTempered(rng, level, horizon);

    private double Below(Rng rng, double time, double level, double tempering)
    {
        while (true)
        {
            var x = alpha == 0 ? rng.Gamma(speed * time) / q : rng.TemperedStable(alpha, tempering, speed * time);
            if (x <= level)
                return x;
        }
    }

    // Up to any bounded stopping time σ, the tempered path has the density exp(q^α · speed · σ − q X(σ)) against the stable one.
    private Passage PassTempered(Rng rng, double level, double horizon)
    {
        while (true)
        {
            var (time, left, jump) = rng.StablePassage(alpha);
            time *= Math.Pow(level, alpha) / speed;
            var cost =
                q == 0 ? 0
                : time > horizon ? q * Below(rng, horizon, level, 0)
                : (q * level * (1 - left + jump)) + (Math.Pow(q, alpha) * speed * (horizon - time));
            if (cost == 0 || cost < rng.Exponential())
                return new(time > horizon ? double.PositiveInfinity : time, left * level, jump * level);
        }
    }

    // Given its total over a span, a gamma process has a size-biased jump of Beta(1, shape) of it at a uniform time, and splits the
    // rest by a beta law. The passage is that jump, or lies in one of the two sides.
    private Passage PassGamma(Rng rng, double level, double horizon)
    {
        double start = 0,
            span = horizon,
            total = rng.Gamma(speed * horizon) / q;
        while (total > level)
        {
            double shape = speed * span,
                u = rng.Uniform(),
                log = -rng.Exponential() / shape;
            var (before, after) = rng.Beta(shape * u, shape * (1 - u));
            double rest = total * Math.Exp(log),
                jump = -total * Elementary.ExpM1(log),
                left = level - (rest * before);
            if (left < 0)
                (span, total) = (span * u, rest * before);
            else if (jump > left || rest * after <= left - jump)
                return new(start + (span * u), left, Math.Max(jump, left));
            else
                (start, span, total, level) = (start + (span * u), span * (1 - u), rest * after, left - jump);
        }

        return new(double.PositiveInfinity, 0, 0);
    }
}
