namespace Swf.Core.Inference.Fitting;

/// <summary>Coordinates, and the log-likelihood there.</summary>
internal sealed record Point(double[] X, double Value);

/// <summary>The end of a search.</summary>
/// <param name="Point">The best point.</param>
/// <param name="Widths">
/// For each coordinate, about how far it can move alone for a loss of 1/2; at most <see cref="Surface.Widest"/>.
/// </param>
/// <param name="Converged">Whether the search met its test.</param>
internal sealed record Maximum(Point Point, double[] Widths, bool Converged);

/// <summary>A log-likelihood over a box.</summary>
/// <param name="Parameters">The coordinates.</param>
/// <param name="LogLikelihood">A pure function, which is −∞ where it cannot be computed.</param>
/// <param name="Noise">The Monte Carlo standard error of one value; 0 if it is exact.</param>
internal sealed record Surface(Parameter[] Parameters, Func<double[], double> LogLikelihood, double Noise)
{
    public const double Widest = 2;

    public int Dimension => Parameters.Length;

    /// <summary>The point of the box that is nearest to x.</summary>
    public Point At(double[] x)
    {
        double[] inside = [.. Parameters.Zip(x, (range, value) => range.Clamp(value))];
        return new(inside, LogLikelihood(inside));
    }

    /// <summary>The point with one coordinate changed.</summary>
    public Point At(double[] x, int index, double value) => At(With(Without(x, index), index, value));

    /// <summary>The surface less a penalty.</summary>
    public Surface Less(Func<double[], double> penalty) =>
        this with { LogLikelihood = x => LogLikelihood(x) - penalty(x) is var log && double.IsFinite(log) ? log : double.NegativeInfinity };

    /// <summary>The surface over the other coordinates.</summary>
    public Surface Holding(int index, double value) =>
        new(Without(Parameters, index), rest => LogLikelihood(With(rest, index, value)), Noise);

    /// <summary>Climbs to a local maximum.</summary>
    public Maximum Climb(Point start) =>
        Dimension == 0 ? new(start, [], true)
        : Noise > 0 ? NoisySearch.Climb(this, start)
        : SmoothSearch.Climb(this, start);

    /// <summary>A rough climb, for a profile: it is quicker, and trusts the widths that it is given.</summary>
    public Maximum Climb(Point start, double[] widths) =>
        Dimension == 0 ? new(start, [], true)
        : Noise > 0 ? NoisySearch.ClimbRoughly(this, start, widths)
        : SmoothSearch.ClimbRoughly(this, start, widths);

    /// <summary>The maximum, improved if it is noisy, and its shape.</summary>
    public (Maximum Maximum, Curvature Curvature) Survey(Maximum maximum) =>
        Noise > 0 && Dimension > 0 ? NoisySearch.Refine(this, maximum) : (maximum, Curvature.At(this, maximum));

    public static T[] Without<T>(T[] values, int index) => [.. values[..index], .. values[(index + 1)..]];

    public static double[] With(double[] values, int index, double value) => [.. values[..index], value, .. values[index..]];

    /// <summary>x + t (y − x).</summary>
    public static double[] Along(double[] x, double[] y, double t) => [.. x.Zip(y, (from, to) => from + (t * (to - from)))];
}
