namespace Swf.Core.Inference.Fitting;

/// <summary>A free parameter. Searches and chains move its coordinate: its logarithm, or for a fraction its log-odds.</summary>
/// <param name="Name">What results call it.</param>
/// <param name="IsFraction">Whether it lies in (0, 1), and not in (0, ∞).</param>
/// <param name="Least">The least coordinate searched.</param>
/// <param name="Most">The greatest.</param>
/// <param name="Median">The median of a positive parameter's log-normal prior.</param>
/// <param name="Spread">That prior's standard deviation, in the logarithm.</param>
internal sealed record Parameter(string Name, bool IsFraction, double Least, double Most, double Median, double Spread)
{
    public string Prior =>
        IsFraction
            ? Invariant($"uniform on [{Value(Least):G3}, {Value(Most):G3}]")
            : Invariant($"log-normal(median {Median:G4}, sd of log {Spread}) on [{Value(Least):G3}, {Value(Most):G3}]");

    public static Parameter Positive(string name, double least, double most, double median, double spread) =>
        new(name, false, Math.Log(least), Math.Log(most), median, spread);

    public static Parameter Fraction(string name) => new(name, true, -Math.Log(99), Math.Log(999), 0, 0);

    public double Value(double x) => IsFraction ? 1 / (1 + Math.Exp(-x)) : Math.Exp(x);

    public double Coordinate(double value) => Clamp(Math.Log(IsFraction ? value / (1 - value) : value));

    /// <summary>The derivative of the value in the coordinate.</summary>
    public double Slope(double x) => IsFraction ? Value(x) * Value(-x) : Value(x);

    public double Clamp(double x) => Math.Clamp(x, Least, Most);

    /// <summary>The coordinate so many standard deviations above the prior's median; for a fraction, always that of 1/2.</summary>
    public double OfPrior(double deviations) => IsFraction ? 0 : Clamp(Math.Log(Median) + (deviations * Spread));

    public double Edge(int side) => side < 0 ? Least : Most;

    public bool IsAtEdge(double x) => x - Least < 1e-6 || Most - x < 1e-6;

    /// <summary>The prior's log-density in the coordinate, up to a constant.</summary>
    public double LogPrior(double x) =>
        x < Least || x > Most ? double.NegativeInfinity
        : IsFraction ? Math.Log(Slope(x))
        : -0.5 * Math.Pow((x - Math.Log(Median)) / Spread, 2);
}
