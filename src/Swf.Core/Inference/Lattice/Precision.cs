namespace Swf.Core.Inference;

/// <summary>What the exact filter may drop, and the form in which it keeps the rest.</summary>
public sealed record Precision
{
    private Precision(double tolerance, bool keepsLattice) => (Tolerance, KeepsLattice) = (tolerance, keepsLattice);

    /// <summary>A tolerance of 1e-10.</summary>
    public static Precision Default { get; } = new(1e-10, false);

    /// <summary>Nothing is dropped, and each weight stays where the paper's recursion puts it. This is far slower.</summary>
    public static Precision Lattice { get; } = new(0, true);

    /// <summary>
    /// The most that pruning may change, along a whole series, the log-likelihood or the logarithm of any posterior density.
    /// </summary>
    public double Tolerance { get; }

    internal bool KeepsLattice { get; }

    /// <summary>A tolerance from 0, which keeps everything, to below 1.</summary>
    public static Either<SwfError, Precision> Within(double tolerance) =>
        tolerance is >= 0 and < 1
            ? new Precision(tolerance, false)
            : SwfError.Invalid($"the tolerance must be at least 0 and below 1, not {tolerance}");

    /// <summary>
    /// The share of one prediction. With the number of steps unknown the shares are the telescoping
    /// 1/log(n+e) − 1/log(n+1+e), which sum to 1 and fall about as slowly as that allows.
    /// </summary>
    internal double Allowance(int step, int planned) =>
        Tolerance * (planned > 0 ? 1.0 / planned : (1 / Math.Log(step + Math.E)) - (1 / Math.Log(step + 1 + Math.E)));
}
