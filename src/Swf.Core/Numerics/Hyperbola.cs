using System.Numerics;

namespace Swf.Core.Numerics;

/// <summary>
/// The contour s(v) = c + w (κ (cosh v − 1) + i sinh v). Its nodes spread geometrically, so the trapezoid rule converges
/// exponentially whether the integrand falls like a Gaussian or like a power.
/// </summary>
internal sealed record Hyperbola(double Crossing, double Width, double Bend)
{
    /// <summary>The factor by which the integrand must fall before the contour ends.</summary>
    public const double Depth = 1e-18;

    private const double ProbeStep = 0.4,
        Longest = 130;

    /// <summary>s(v) and s′(v).</summary>
    public (Complex Point, Complex Slope) At(double v)
    {
        var grown = Math.Exp(v);
        var (sinh, cosh) = ((grown - (1 / grown)) / 2, (grown + (1 / grown)) / 2);
        return (new(Crossing + (Width * Bend * (cosh - 1)), Width * sinh), new(Width * Bend * sinh, Width * cosh));
    }

    /// <summary>The contours through a saddle on which the integrand dies away without first growing, the shortest first.</summary>
    public static IEnumerable<Hyperbola> Through(Saddle saddle, double[] bends, Func<Complex, double> logSize) =>
        from bend in bends
        let contour = new Hyperbola(saddle.Point, Math.Min(4 * saddle.Width, saddle.Clearance), bend)
        let length = contour.Length(logSize) + (bend == 0 ? ProbeStep / 2 : 0) // a vertical line does not damp oscillation
        where length <= Longest
        orderby length
        select contour;

    private double Length(Func<Complex, double> logSize)
    {
        var (peak, last) = (double.NegativeInfinity, double.NegativeInfinity);
        for (var v = ProbeStep; v < Longest; v += ProbeStep * (1 + (v / 8)))
        {
            var size = logSize(At(v).Point) + v;
            if (size < peak + Math.Log(Depth))
                return v;
            if (double.IsNaN(size) || (v > ProbeStep && size > last + 3 + (v / 8)))
                break;
            (peak, last) = (Math.Max(peak, size), size);
        }

        return double.PositiveInfinity;
    }
}
