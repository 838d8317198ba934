using MathNet.Numerics.LinearAlgebra.Double;

namespace Swf.Core.Inference.Fitting;

/// <summary>
/// Maximises a Monte Carlo log-likelihood, on which gradients and simplices follow the noise. It moves each coordinate in turn to
/// the vertex of a parabola through points so far apart that the fall between them is well above the noise.
/// </summary>
internal static class NoisySearch
{
    public static Maximum Climb(Surface surface, Point start) =>
        Sweeps(surface, start, [.. Enumerable.Repeat(0.5, surface.Dimension)], 30, 1);

    public static Maximum ClimbRoughly(Surface surface, Point start, double[] widths) => Sweeps(surface, start, widths, 6, 1);

    /// <summary>
    /// Climbs again along the principal axes. Single coordinates stall on a ridge, and there magnify the skew of their wide steps.
    /// </summary>
    public static (Maximum Maximum, Curvature Curvature) Refine(Surface surface, Maximum maximum)
    {
        var (n, top, scale) = (surface.Dimension, maximum.Point, DenseMatrix.OfDiagonalArray(maximum.Widths));
        var (inner, information) = Curvature.Information(
            surface,
            top,
            Array.ConvertAll(maximum.Widths, width => StepFor(width, surface.Noise))
        );
        var axes = (scale * Curvature.Axes(inner, scale * information * scale).Axes).NormalizeColumns(2);
        Parameter[] along =
        [
            .. surface.Parameters.Select(
                (p, i) =>
                    inner.Contains(i) ? p with { Least = -20, Most = 20 } : p with { Least = p.Least - top.X[i], Most = p.Most - top.X[i] }
            ),
        ];
        double[] Place(double[] u) => [.. (axes * new DenseVector(u)).Select((shift, i) => surface.Parameters[i].Clamp(top.X[i] + shift))];
        double[] guessed =
        [
            .. axes.EnumerateColumns()
                .Select((axis, k) => inner.Contains(k) ? 1 / Math.Sqrt(Math.Max(1, axis * information * axis)) : maximum.Widths[k]),
        ];

        var end = Sweeps(new(along, u => surface.LogLikelihood(Place(u)), surface.Noise), new(new double[n], top.Value), guessed, 12, 2);
        var spread = axes * DenseMatrix.OfDiagonalArray(end.Widths);
        var errors = axes * DenseMatrix.OfDiagonalArray(Array.ConvertAll(end.Widths, width => VertexError(width, surface.Noise)));
        return (
            new(new(Place(end.Point.X), end.Point.Value), maximum.Widths, end.Converged),
            new(spread.TransposeAndMultiply(spread), [], [.. errors.RowNorms(2)])
        );
    }

    /// <summary>It has converged when so many sweeps in a row have promised no more than noise would.</summary>
    private static Maximum Sweeps(Surface surface, Point start, double[] widths, int most, int needed, int calm = 0)
    {
        if (calm == needed || most == 0)
            return new(start, widths, calm == needed);
        (Point Point, double Width, double Gain)[] moves =
        [
            .. widths
                .Index()
                .Scan((Point: start, Width: 0.0, Gain: 0.0), (last, axis) => Move(surface, last.Point, axis.Index, axis.Item))
                .Skip(1),
        ];

        // Going on in the sweep's direction follows a ridge (Hooke and Jeeves 1961).
        Point Further(Point point) =>
            surface.At(Surface.Along(start.X, point.X, 2)) is var next && next.Value > point.Value + surface.Noise ? Further(next) : point;

        // Noise alone promises about σ²/(4·fall) a coordinate, and up to σ on a flat one.
        var isCalm = moves.Sum(move => move.Gain) < 0.02 + (surface.Noise * (1 + (surface.Dimension / 4.0)));
        var measured = Array.ConvertAll(moves, move => move.Width);
        return Sweeps(surface, isCalm ? moves[^1].Point : Further(moves[^1].Point), measured, most - 1, needed, isCalm ? calm + 1 : 0);
    }

    /// <summary>
    /// The standard error of a vertex: the slope's, σ/(√2 h), over the curvature. With no curvature to speak of, it is the width.
    /// </summary>
    private static double VertexError(double width, double noise) =>
        width >= Surface.Widest ? width : noise / (Math.Sqrt(2) * StepFor(width, noise)) * width * width;

    /// <summary>The step over which a coordinate of this width falls by 4σ, and at least 0.1.</summary>
    private static double StepFor(double width, double noise) => Math.Min(Surface.Widest, width * Math.Sqrt(2 * Math.Max(0.1, 4 * noise)));

    private static (Point Point, double Width, double Gain) Move(Surface surface, Point from, int i, double width)
    {
        var (parameter, h) = (surface.Parameters[i], StepFor(width, surface.Noise));
        var middle = Math.Clamp(from.X[i], parameter.Least + h, parameter.Most - h);
        Point At(double x) => Math.Abs(x - from.X[i]) < 1e-12 ? from : surface.At(from.X, i, x);
        var (below, centre, above) = (At(middle - h), At(middle), At(middle + h));
        var highest = new[] { from, below, centre, above }.MaxBy(p => p.Value)!;
        var (slope, fall) = ((above.Value - below.Value) / 2, centre.Value - ((above.Value + below.Value) / 2));
        if (!double.IsFinite(fall))
            return (highest, width / 2, highest.Value - from.Value);

        var measured = Math.Min(Surface.Widest, Math.Clamp(h / Math.Sqrt(2 * Math.Max(fall, 1e-9)), width / 4, width * 1.5));
        var t = fall > 0 ? Math.Clamp(slope / (2 * fall), -1, 1) : Math.Sign(slope);
        var vertex = t switch
        {
            -1 => below,
            1 => above,
            _ => At(middle + (t * h)),
        };
        double Height(double s) => (slope * s) - (fall * s * s);

        // Taking the highest of several values would select their noise, so the vertex yields only to a clearly better point.
        return vertex.Value >= highest.Value - (3 * surface.Noise)
            ? (vertex, measured, Math.Max(0, Height(t) - Height((from.X[i] - middle) / h)))
            : (highest, Math.Min(measured, width / 1.5), highest.Value - from.Value);
    }
}
