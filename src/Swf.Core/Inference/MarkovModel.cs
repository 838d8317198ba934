using Swf.Core.Clocks;
using Swf.Core.Duals;
using Swf.Core.Mixtures;

namespace Swf.Core.Inference;

/// <summary>The hidden Markov model whose signal is a Wright-Fisher diffusion on a subordinator's time.</summary>
public sealed class MarkovModel
{
    private readonly Func<double, int, DualRow?> rows;

    internal MarkovModel(Mixture initial, Subordinator clock, double timeScale, Func<double, int, DualRow?> rows) =>
        (Initial, Clock, TimeScale, this.rows) = (initial, clock, timeScale, rows);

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
            : new MarkovModel(initial, clock, timeScale, (gap, level) =>
                DualRows.Of(clock, new(initial.Theta.Spectrum, level), gap) is { } row ? new(row) : null
            );

    /// <summary>
    /// The same model with its dual rows, a pure function of gap and level, passed through <paramref name="memoize"/>.
    /// The cache, and any sharing of it between threads, is then the caller's.
    /// </summary>
    internal MarkovModel Remembering(Func<Func<double, int, DualRow?>, Func<double, int, DualRow?>> memoize) =>
        new(Initial, Clock, TimeScale, memoize(rows));

    internal static SwfError? CheckScale(double timeScale) =>
        timeScale > 0 && double.IsFinite(timeScale)
            ? null
            : SwfError.Invalid($"the time scale must be positive and finite, not {timeScale}");

    /// <summary>The dual's row over a gap of model time. Near levels share one row from just above them, so that it is met again.</summary>
    internal double[]? Row(double gap, int level) =>
        rows(gap, Above(level)) is { } row ? new RowAlgebra(Theta.Spectrum, Above(level)).Lower(row.Values, level) : null;

    /// <summary>That row's summed absolute error, where it is more than underflow.</summary>
    internal double RowError(double gap, int level) =>
        rows(gap, Above(level)) is { AbsoluteError: > DualRow.Underflow } row ? row.Values.Length * row.AbsoluteError : 0;

    private static int Above(int level)
    {
        var grain = level <= 64 ? 64 : Math.Clamp(1 << (int.Log2(level) - 3), 16, 128);
        return (level + grain - 1) / grain * grain;
    }
}
