using Swf.Core.Clocks.Families;
using Swf.Core.Numerics;

namespace Swf.Core.Clocks;

/// <summary>
/// Exact increments of any clock, as a pipeline from the innermost stage outwards. An inverse stage is not Markov alone:
/// its state is its overshoot, the time for which it will yet stand still.
/// </summary>
internal sealed class ClockSampler
{
    // An inverse stage's slots. Beside the overshoot, tracing a path back needs the age and kind of the present jump,
    // and the span of the last step if the stage stood still throughout, or else −1.
    private const int Overshoot = 0,
        Age = 1,
        Kind = 2,
        Stood = 3,
        Slots = 4;

    // A strictly increasing clock never stands still, even if its step underflows.
    private const double Underflow = 1e-305;

    private readonly List<Stage> stages = [];

    private ClockSampler() { }

    /// <summary>The numbers in a path's state, all 0 at the origin.</summary>
    public int StateSize { get; private set; }

    /// <summary>The same for a path that will be traced back.</summary>
    public int TracedSize => Slots * StateSize;

    public static SwfError CannotDraw { get; } =
        new(
            ErrorKind.Limit,
            "this clock cannot be drawn exactly over these times: either a draw takes over 20 million steps, since a time is so long beside its jumps, "
                + "or an inverse gamma-like clock runs on steps too small for a double"
        );

    public static Either<SwfError, ClockSampler> Of(Clock clock) =>
        new ClockSampler() is var sampler && sampler.Append(clock) is { } fault ? fault : sampler;

    /// <summary>The operational time that passes in the next span. Any value above the cap may stand for another. None means <see cref="CannotDraw"/>.</summary>
    public Option<double> Advance(Rng rng, Span<double> state, double span, double cap)
    {
        var traced = state.Length > StateSize;
        for (var i = 0; i < stages.Count; i++)
        {
            var (levy, inverse, least) = stages[i];
            if (levy is not null)
            {
                if (span is > 0 and < double.PositiveInfinity)
                    span = Math.Max(levy.Increment(rng, span, i + 1 == stages.Count ? cap : double.PositiveInfinity), least);
                continue;
            }

            if (span <= state[Overshoot])
            {
                if (traced)
                    (state[Age], state[Stood]) = (state[Age] + span, span);
                (state[Overshoot], span) = (state[Overshoot] - span, 0);
            }
            else
            {
                var crossing =
                    span < 1e-280 && inverse!.FeelsUnderflow ? new(double.NaN, 0, 0, 0)
                    : double.IsFinite(span) ? inverse!.Over(rng, span - state[Overshoot])
                    : new(span, 0, 0, 0);
                if (traced)
                    (state[Age], state[Kind], state[Stood]) = (crossing.Age, crossing.Kind, -1);
                (state[Overshoot], span) = (crossing.Overshoot, crossing.Time);
            }

            state = state[(traced ? Slots : 1)..];
        }

        return double.IsNaN(span) ? None : span;
    }

    /// <summary>Takes a path's overshoots back over the step from <paramref name="before"/> to <paramref name="after"/>.</summary>
    public static void Rewind(Span<double> path, ReadOnlySpan<double> after, ReadOnlySpan<double> before)
    {
        for (var at = 0; at < path.Length; at += Slots)
            (path[at + Overshoot], path[at + Kind]) = (
                after[at + Stood] >= 0 ? path[at + Overshoot] + after[at + Stood] : before[at + Overshoot],
                before[at + Kind]
            );
    }

    /// <summary>The log-density of a path's overshoots given another's past, which matters only through its ages.</summary>
    public double LogOvershootDensity(ReadOnlySpan<double> past, ReadOnlySpan<double> path)
    {
        var (log, at) = (0.0, 0);
        for (var i = 0; at < past.Length; i++)
        {
            if (stages[i].Inverse is not { } inverse)
                continue;
            log +=
                past[at + Kind] == path[at + Kind]
                    ? inverse.LogOvershootDensity((int)past[at + Kind], past[at + Age], path[at + Overshoot])
                    : double.NegativeInfinity;
            at += Slots;
        }

        return log;
    }

    private SwfError? Append(Clock clock)
    {
        switch (clock)
        {
            case ChainedClock chain:
                return Append(chain.Inner) ?? Append(chain.Outer);
            case Subordinator levy:
                stages.Add(new(levy, null, double.IsFinite(levy.TotalRate) ? 0 : Underflow));
                return levy.HasSampler ? null : new(ErrorKind.NoExactSampler, $"{levy} cannot be simulated, since it was given no sampler");
            case InverseClock { Of: var inverted } when JumpParts.Of(inverted) is { } parts && inverted.HasSampler:
                stages.Add(new(null, new(inverted, parts), 0));
                StateSize++;
                return null;
            case InverseClock { Of: ComposedSubordinator composed }:
                return Append(new InverseClock(composed.Outer)) ?? Append(new InverseClock(composed.Inner));
            default:
                return new(
                    ErrorKind.NoExactSampler,
                    $"{clock} has no exact sampler: an inverse needs the first passage of each term of its sum, "
                        + "which is known for the built-in families, their rescalings and compose(S,poisson), but not for other compositions or a clock of your own"
                );
        }
    }

    private sealed record Stage(Subordinator? Levy, FirstPassage? Inverse, double Least);
}
