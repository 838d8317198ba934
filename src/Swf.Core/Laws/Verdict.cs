namespace Swf.Core.Laws;

/// <summary>What came of checking a law: by how much its two sides differ, and by how much the stated errors let them.</summary>
public sealed record Verdict(double Residual, double Tolerance)
{
    /// <summary>Whether the residual is within the tolerance.</summary>
    public bool Holds => Residual <= Tolerance;

    internal static Verdict Equal(double left, double right, double relative, double absolute = 0) =>
        new(left == right ? 0 : Math.Abs(left - right), absolute + (relative * Math.Max(Math.Abs(left), Math.Abs(right))));

    internal static Verdict AtMost(double lesser, double greater, double relative, double absolute = 0) =>
        new(Math.Max(0, lesser - greater), absolute + (relative * Math.Abs(greater)));

    /// <summary>The one that comes nearest to failing, or fails by most.</summary>
    internal static Verdict Worst(IEnumerable<Verdict> verdicts) =>
        verdicts
            .DefaultIfEmpty(new(0, 0))
            .MaxBy(v =>
                v.Residual == 0 ? 0
                : double.IsNaN(v.Residual) ? double.PositiveInfinity
                : v.Residual / v.Tolerance
            )!;
}
