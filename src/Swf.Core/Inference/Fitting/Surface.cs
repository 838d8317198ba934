namespace Swf.Core.Inference.Fitting;

/// <summary>Coordinates, and the log-likelihood there.</summary>
internal sealed record Point(double[] X, double Value);

/// <summary>The end of a search.</summary>
/// <param name="Point">The best point.</param>
/// <param name="Widths">For each coordinate, about how far it can move alone for a loss of 1/2; at most <see cref="Surface.Widest"/>.</param>
/// <param name="Converged">Whether the search met its test.</param>
internal sealed record Summit(Point Point, double[] Widths, bool Converged);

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
        var inside = new double[x.Length];
        for (var i = 0; i < x.Length; i++)
            inside[i] = Parameters[i].Clamp(x[i]);
        return new(inside, LogLikelihood(inside));
    }

    /// <summary>The point with one coordinate changed.</summary>
    public Point At(double[] x, int index, double value)
    {
        double[] moved = [.. x];
        moved[index] = value;
        return At(moved);
    }

    /// <summary>The surface over the other coordinates.</summary>
    public Surface Holding(int index, double value) =>
        new(Without(Parameters, index), rest => LogLikelihood(With(rest, index, value)), Noise);

    /// <summary>Climbs to a local maximum. A rough climb is for a profile: it is quicker, and trusts the widths that it is given.</summary>
    public Summit Climb(Point start, double[]? roughWidths = null) =>
        Dimension == 0 ? new(start, [], true)
        : Noise > 0 ? NoisySearch.Climb(this, start, roughWidths)
        : SmoothSearch.Climb(this, start, roughWidths);

    /// <summary>The summit, improved if it is noisy, and its shape. There must be a coordinate.</summary>
    public (Summit Summit, Curvature Curvature) Survey(Summit summit) =>
        Noise > 0 ? NoisySearch.Refine(this, summit) : (summit, Curvature.At(this, summit));

    public static T[] Without<T>(T[] values, int index) => [.. values[..index], .. values[(index + 1)..]];

    public static double[] With(double[] values, int index, double value) => [.. values[..index], value, .. values[index..]];

    /// <summary>x + t (y − x).</summary>
    public static double[] Along(double[] x, double[] y, double t)
    {
        var z = new double[x.Length];
        for (var i = 0; i < z.Length; i++)
            z[i] = x[i] + (t * (y[i] - x[i]));
        return z;
    }
}
