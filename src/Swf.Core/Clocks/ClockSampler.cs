using Swf.Core.Clocks.Families;
using Swf.Core.Numerics;

namespace Swf.Core.Clocks;

/// <summary>
/// Exact increments of any clock, as a pipeline from the innermost stage outwards. An inverse stage is not Markov alone:
/// its state is its overshoot, the time for which it will yet stand still.
/// </summary>
internal sealed class ClockSampler
{
    private readonly List<(Subordinator? Levy, FirstPassage? Inverse)> stages = [];

    private ClockSampler()
    {
    }

    /// <summary>The numbers in a path's state, all 0 at the origin.</summary>
    public int StateSize { get; private set; }

    public static SwfError TooSlow { get; } =
        SwfError.Limit($"a draw of this clock needs over {FirstPassage.MostRounds} steps, since the time is so long beside its jumps; use a shorter time or a plain drift");

    public static Either<SwfError, ClockSampler> Of(Clock clock) => new ClockSampler() is var sampler && sampler.Append(clock) is { } fault ? fault : sampler;

    /// <summary>The operational time that passes in the next span. Any value above the cap may stand for another. NaN means <see cref="TooSlow"/>.</summary>
    public double Advance(Rng rng, Span<double> state, double span, double cap)
    {
        for (int i = 0, slot = 0; i < stages.Count && span is > 0 and < double.PositiveInfinity; i++)
        {
            var (levy, inverse) = stages[i];
            if (levy is not null)
                span = levy.Increment(rng, span, i + 1 == stages.Count ? cap : double.PositiveInfinity);
            else if (span <= state[slot])
                (span, state[slot]) = (0, state[slot] - span);
            else
                (span, state[slot]) = inverse!.Over(rng, span - state[slot]);
            slot += levy is null ? 1 : 0;
        }

        return span;
    }

    private SwfError? Append(Clock clock)
    {
        switch (clock)
        {
            case ChainedClock chain:
                return Append(chain.Inner) ?? Append(chain.Outer);
            case Subordinator levy:
                stages.Add((levy, null));
                return levy.HasSampler ? null : new(ErrorKind.NoExactSampler, $"{levy} cannot be simulated, since it was given no sampler");
            case InverseClock { Of: var inverted } when JumpParts.Of(inverted) is { } parts && inverted.HasSampler:
                stages.Add((null, new(inverted, parts)));
                StateSize++;
                return null;
            case InverseClock { Of: ComposedSubordinator composed }:
                return Append(new InverseClock(composed.Outer)) ?? Append(new InverseClock(composed.Inner));
            default:
                return new(ErrorKind.NoExactSampler, $"{clock} has no exact sampler: an inverse needs the first passage of each term of its sum, "
                    + "which is known for the built-in families, their rescalings and compose(S,poisson), but not for other compositions or a clock of your own");
        }
    }
}
