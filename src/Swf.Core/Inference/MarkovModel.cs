using Swf.Core.Clocks;
using Swf.Core.Duals;
using Swf.Core.Mixtures;

namespace Swf.Core.Inference;

/// <summary>A prediction as it is asked for: from a level, over a gap of model time, with what pruning may change.</summary>
internal readonly record struct Departure(int Level, double Gap, double Allowance = 0)
{
    // A record's own comparison goes through generic comparers, which cost start-up and most of a look-up.
    public bool Equals(Departure other) => Level == other.Level && Gap == other.Gap && Allowance == other.Allowance;

    public override int GetHashCode() => Gap.GetHashCode() ^ (Level * 7919) ^ (Allowance.GetHashCode() >> 1);
}

/// <summary>The hidden Markov model whose signal is a Wright-Fisher diffusion on a subordinator's time.</summary>
public sealed class MarkovModel
{
    private readonly Func<Departure, DualRow?> rows,
        lowered;

    internal MarkovModel(
        Mixture initial,
        Subordinator clock,
        double timeScale,
        Func<Departure, DualRow?> rows,
        Func<Func<Departure, DualRow?>, Func<Departure, DualRow?>>? memoize = null
    )
    {
        (Initial, Clock, TimeScale) = (initial, clock, timeScale);
        (this.rows, lowered) = memoize is null ? (rows, Lowered) : (memoize(rows), memoize(Lowered));
    }

    /// <summary>The signal's law at the origin.</summary>
    public Mixture Initial { get; }

    /// <summary>The clock.</summary>
    public Subordinator Clock { get; }

    /// <summary>The data's units of time in one unit of model time.</summary>
    public double TimeScale { get; }

    /// <summary>θ.</summary>
    public Theta Theta => Initial.Theta;

    /// <summary>Checks the time scale.</summary>
    public static Either<SwfError, MarkovModel> Create(Mixture initial, Subordinator clock, double timeScale) =>
        CheckScale(timeScale) is { } fault
            ? fault
            : new MarkovModel(initial, clock, timeScale, from =>
                SubordinatorRows.Of(clock, new(initial.Theta.Spectrum, from.Level), from.Gap).Fails(out var row, out _) ? null : new(row)
            );

    /// <summary>
    /// The same model with its dual rows, a pure function of gap and level, passed through <paramref name="memoize"/>.
    /// The cache, and any sharing of it between threads, is then the caller's.
    /// </summary>
    internal MarkovModel Remembering(Func<Func<Departure, DualRow?>, Func<Departure, DualRow?>> memoize) =>
        new(Initial, Clock, TimeScale, rows, memoize);

    internal static SwfError? CheckScale(double timeScale) =>
        timeScale > 0 && double.IsFinite(timeScale)
            ? null
            : SwfError.Invalid($"the time scale must be positive and finite, not {timeScale}");

    /// <summary>The dual's row over a gap of model time. Near levels share one row from just above them, so that it is met again.</summary>
    internal double[]? Row(double gap, int level) => lowered(new(level, gap))?.Values;

    /// <summary>That row's summed absolute error, where it is more than underflow.</summary>
    internal double RowError(double gap, int level) =>
        rows(new(Above(level), gap)) is { AbsoluteError: > DualRow.Underflow } row ? row.Values.Length * row.AbsoluteError : 0;

    private DualRow? Lowered(Departure from) =>
        rows(new(Above(from.Level), from.Gap)) is { } row
            ? new(new RowAlgebra(Theta.Spectrum, Above(from.Level)).Lower(row.Values, from.Level))
            : null;

    private static int Above(int level)
    {
        var grain = level <= 64 ? 64 : Math.Clamp(1 << (int.Log2(level) - 3), 16, 128);
        return (level + grain - 1) / grain * grain;
    }
}
