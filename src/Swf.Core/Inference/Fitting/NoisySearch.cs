namespace Swf.Core.Inference.Fitting;

/// <summary>
/// Maximises a Monte Carlo log-likelihood, on which gradients and simplices follow the noise. It moves each coordinate in turn to
/// the vertex of a parabola through points so far apart that the fall between them is well above the noise.
/// </summary>
internal static class NoisySearch
{
    /// <summary>The fall that the steps aim at.</summary>
    public static double Fall(double noise) => Math.Max(0.1, 4 * noise);

    /// <summary>The step over which a coordinate of this width falls by that much.</summary>
    public static double StepFor(double width, double noise) => Math.Min(Surface.Widest, width * Math.Sqrt(2 * Fall(noise)));

    /// <summary>The standard error of a vertex: the slope's, σ/(√2 h), over the curvature.</summary>
    public static double VertexError(double width, double noise) => noise / (Math.Sqrt(2) * StepFor(width, noise)) * width * width;

    public static Summit Climb(Surface surface, Point start, double[]? roughWidths)
    {
        var (point, n, calm) = (start, surface.Dimension, 0);
        double[] widths = roughWidths is null ? [.. Enumerable.Repeat(0.5, n)] : [.. roughWidths];
        var (sweeps, needed) = roughWidths is null ? (30, 2) : (6, 1);
        for (var sweep = 0; sweep < sweeps && calm < needed; sweep++)
        {
            var (before, gain) = (point, 0.0);
            for (var i = 0; i < n; i++)
            {
                (point, widths[i], var gained) = Move(surface, point, i, widths[i]);
                gain += gained;
            }

            // Noise alone promises about σ²/(4·fall) a coordinate, and up to σ on a flat one.
            calm = gain < 0.02 + (surface.Noise * (1 + (n / 4.0))) ? calm + 1 : 0;

            // Going on in the sweep's direction follows a ridge (Hooke and Jeeves 1961).
            while (calm == 0 && surface.At(Surface.Along(before.X, point.X, 2)) is var further && further.Value > point.Value + surface.Noise)
                point = further;
        }

        return new(point, widths, calm >= needed);
    }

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
        var vertex = t switch { -1 => below, 1 => above, _ => At(middle + (t * h)) };
        double Height(double s) => (slope * s) - (fall * s * s);

        // Taking the highest of several values would select their noise, so the vertex yields only to a clearly better point.
        return vertex.Value >= highest.Value - (3 * surface.Noise)
            ? (vertex, measured, Math.Max(0, Height(t) - Height((from.X[i] - middle) / h)))
            : (highest, Math.Min(measured, width / 1.5), highest.Value - from.Value);
    }
}
