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
    // and the span of the last step if the stage stood still throughout, or else Moved. A time is a Duration's code.
    private const int Overshoot = 0,
        Age = 1,
        Kind = 2,
        Stood = 3,
        Slots = 4,
        Moved = -1;

    // A strictly increasing clock never stands still, even if its step underflows.
    private const double Underflow = 1e-305;

    private readonly Stage[] stages;
    private readonly FirstPassage[] inverses;

    private ClockSampler(Stage[] stages) =>
        (this.stages, inverses) = (stages, [.. stages.OfType<Inverse>().Select(stage => stage.Passage)]);

    public static SwfError CannotDraw { get; } =
        new(
            ErrorKind.Limit,
            "this clock cannot be drawn exactly over these times: either a draw takes over 20 million steps, since a time is so long "
                + "beside its jumps, or an inverse clock with an index under 0.13 runs on steps too small for a double"
        );

    /// <summary>The numbers in a path's state, all 0 at the origin.</summary>
    public int StateSize => inverses.Length;

    /// <summary>The same for a path that will be traced back.</summary>
    public int TracedSize => Slots * StateSize;

    public static Either<SwfError, ClockSampler> Of(Clock clock) => Pipeline(clock, []).Map(stages => new ClockSampler(stages));

    /// <summary>
    /// The operational time that passes in the next span. Any value above the cap may stand for another.
    /// None means <see cref="CannotDraw"/>.
    /// </summary>
    public Option<double> Advance(Rng rng, Span<double> state, double span, double cap)
    {
        var (step, slots) = (new Duration(span), state.Length > StateSize ? Slots : 1);
        for (var i = 0; i < stages.Length; i++)
        {
            if (stages[i] is Inverse inverse)
            {
                step = new(Pass(rng, inverse.Passage, state[..slots], step));
                state = state[slots..];
            }
            else if (stages[i] is Levy levy && step.Code is not 0 and < double.PositiveInfinity)
            {
                var highest = i + 1 == stages.Length ? cap : double.PositiveInfinity;
                step = levy.InLogarithms
                    ? Duration.FromLog(levy.Clock.LogIncrement(rng, step.Log))
                    : new(Math.Max(levy.Clock.Increment(rng, step.Code, highest), levy.Least));
            }
        }

        return double.IsNaN(step.Code) ? None : step.Code;
    }

    /// <summary>Takes a path's overshoots back over the step from <paramref name="before"/> to <paramref name="after"/>.</summary>
    public static void Rewind(Span<double> path, ReadOnlySpan<double> after, ReadOnlySpan<double> before)
    {
        for (var at = 0; at < path.Length; at += Slots)
            (path[at + Overshoot], path[at + Kind]) = (
                after[at + Stood] == Moved
                    ? before[at + Overshoot]
                    : (new Duration(path[at + Overshoot]) + new Duration(after[at + Stood])).Code,
                before[at + Kind]
            );
    }

    /// <summary>The log-density of a path's overshoots given another's past, which matters only through its ages.</summary>
    public double LogOvershootDensity(ReadOnlySpan<double> past, ReadOnlySpan<double> path)
    {
        var log = 0.0;
        for (var at = 0; at < past.Length; at += Slots)
            log +=
                past[at + Kind] == path[at + Kind]
                    ? inverses[at / Slots].LogOvershootDensity((int)past[at + Kind], past[at + Age], path[at + Overshoot])
                    : double.NegativeInfinity;
        return log;
    }

    private static double Pass(Rng rng, FirstPassage inverse, Span<double> state, Duration span)
    {
        var (ahead, traced) = (new Duration(state[Overshoot]), state.Length == Slots);
        if (span.IsWithin(ahead))
        {
            if (traced)
                (state[Age], state[Stood]) = ((new Duration(state[Age]) + span).Code, span.Code);
            state[Overshoot] = (ahead - span).Code;
            return 0;
        }

        var crossing =
            span.Code is > 0 and < Duration.Least && inverse.FeelsUnderflow ? new(double.NaN, 0, 0, 0)
            : !double.IsFinite(span.Code) ? new(span.Code, 0, 0, 0)
            : span.IsTiny ? inverse.OverTiny(rng, (span - ahead).Log)
            : inverse.Over(rng, (span - ahead).Code);
        if (traced)
            (state[Age], state[Kind], state[Stood]) = (crossing.Age, crossing.Kind, Moved);
        state[Overshoot] = crossing.Overshoot;
        return crossing.Time;
    }

    // The clock's stages, and then the outer ones that it drives.
    private static Either<SwfError, Stage[]> Pipeline(Clock clock, Stage[] driven) =>
        clock switch
        {
            ChainedClock(var outer, var inner) => Pipeline(outer, driven).Bind(rest => Pipeline(inner, rest)),
            Subordinator { HasSampler: true } levy => (Stage[])[Levy.Driving(levy, driven), .. driven],
            Subordinator => new SwfError(ErrorKind.NoExactSampler, $"{clock} cannot be simulated, since it was given no sampler"),
            InverseClock { Of: { HasSampler: true, Decomposition.Case: JumpParts parts } inverted } =>
                (Stage[])[new Inverse(new(inverted, parts)), .. driven],
            InverseClock(ComposedSubordinator(var outer, var inner)) =>
                Pipeline(new ChainedClock(new InverseClock(inner), new InverseClock(outer)), driven),
            _ => new SwfError(
                ErrorKind.NoExactSampler,
                $"{clock} has no exact sampler: an inverse needs the first passage of each term of its sum, which is known for the "
                    + "built-in families, their rescalings and compose(S,poisson), but not for other compositions or a clock of your own"
            ),
        };

    private abstract record Stage;

    private sealed record Inverse(FirstPassage Passage) : Stage;

    private sealed record Levy(Subordinator Clock, double Least, bool InLogarithms) : Stage
    {
        public static Levy Driving(Subordinator clock, Stage[] driven) =>
            new(
                clock,
                double.IsFinite(clock.TotalRate) ? 0 : Underflow,
                driven is [Inverse { Passage.IsGammaLike: true } or Levy { InLogarithms: true }, ..]
            );
    }
}
