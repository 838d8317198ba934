namespace Swf.Core.Numerics;

/// <summary>The point where a contour should cross the real axis: the minimum of the integrand's convex logarithm.</summary>
/// <param name="Point">Where the minimum lies.</param>
/// <param name="Width">1/√F″ there: how fast the integrand falls along the contour.</param>
/// <param name="Clearance">The distance to the nearer end of the interval, where the integrand is singular.</param>
internal sealed record Saddle(double Point, double Width, double Clearance)
{
    private const double Golden = 0.6180339887498949;

    /// <summary>
    /// Golden section in a logarithmic variable, since the scale is unknown within dozens of decades. MathNet's minimisers
    /// throw on the overflows that the search meets. A finite upper end repels as a pole would.
    /// </summary>
    public static Saddle Find(Func<double, double> convex, double low, double high)
    {
        var unit = Math.Max(Math.Abs(low), 1e-6);
        double At(double w) =>
            double.IsFinite(high)
                ? w < 0
                    ? low + ((high - low) / (1 + Math.Exp(-w)))
                    : high - ((high - low) / (1 + Math.Exp(w)))
                : low + (unit * Math.Exp(w));
        double Cost(double c) =>
            c > low && c < high && convex(c) - (double.IsFinite(high) ? Math.Log(high - c) : 0) is var cost && double.IsFinite(cost)
                ? cost
                : double.PositiveInfinity;

        var (left, right) = (
            -30.0 - (double.IsFinite(high) ? Math.Max(0, Math.Log((high - low) / unit)) : 0),
            double.IsFinite(high) ? 30.0 : 70.0
        );
        var (a, b) = (right - (Golden * (right - left)), left + (Golden * (right - left)));
        var (costA, costB) = (Cost(At(a)), Cost(At(b)));
        for (var i = 0; i < 50 && (right - left > 0.05 || !(Math.Abs(costA - costB) < 0.002)); i++)
        {
            if (costA <= costB)
            {
                (right, b, costB, a) = (b, a, costA, b - (Golden * (b - left)));
                costA = Cost(At(a));
            }
            else
            {
                (left, a, costA, b) = (a, b, costB, a + (Golden * (right - a)));
                costB = Cost(At(b));
            }
        }

        var point = At(a);
        var clearance = Math.Min(point - low, high - point);
        var (step, curvature) = (clearance, double.PositiveInfinity);
        for (var i = 0; i < 40 && !(curvature < 2); i++)
        {
            step /= 8;
            curvature = Cost(point + step) + Cost(point - step) - (2 * costA);
        }

        return new(point, curvature > 0 ? Math.Min(clearance, step / Math.Sqrt(curvature)) : clearance, clearance);
    }
}
