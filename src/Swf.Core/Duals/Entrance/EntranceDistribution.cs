using System.Numerics;
using Swf.Core.Numerics;

namespace Swf.Core.Duals;

/// <summary>The distribution function of the plain dual's level from infinity, each value from its own saddle point.</summary>
internal static class EntranceDistribution
{
    /// <summary>
    /// P(level ≤ k) and its complement. The time to come down to k has the transform λₖ₊₁ ρₛ(k+1); a contour right of 0
    /// gives the one tail and a contour left of it the other, and the smaller is computed.
    /// </summary>
    public static (double AtMost, double Above) At(Spectrum spectrum, int k, double time)
    {
        var start = new Resolvent(spectrum, double.PositiveInfinity);
        Option<(double, double)> From(bool lower) =>
            from entry in ContourRow.Entry(new Tail(time, lower), start, k + 1)
            let tail = entry * spectrum[k + 1]
            select lower ? (tail, 1 - tail) : (1 - tail, tail);
        var below = k + 0.5 < MeanLevel(spectrum, time);
        return (From(below) || From(!below)).IfNone(() =>
            throw new InvalidOperationException(
                Invariant($"No contour gives the entrance law at level {k}, time {time}, total {spectrum.Total}.")
            )
        );
    }

    /// <summary>The x with ∫ₓ^∞ dn/λₙ = t: about the mean level, plus ½.</summary>
    public static double MeanLevel(Spectrum spectrum, double time) =>
        (spectrum.Total - 1) / 2 is var h && Math.Abs(h * time) > 1e-17 ? 2 * h / Elementary.ExpM1(h * time) : 2 / time;

    /// <summary>The inverse of <see cref="MeanLevel"/>, for x ≥ 1.</summary>
    public static double TimeOf(Spectrum spectrum, double level) =>
        (spectrum.Total - 1) / 2 is var h && h != 0 ? Elementary.Log1P(2 * h / level) / h : 2 / level;

    private sealed class Tail(double time, bool lower) : RowTransform
    {
        public override double[] Bends => [-0.4, 0];

        public override (double Low, double High) Crossing(Spectrum spectrum, int k) =>
            lower ? (0, double.PositiveInfinity) : (-spectrum[k], 0);

        public override (double LogBound, double X) Envelope(double c) => ((c * time) - (lower ? Math.Log(c) : 0), c);

        public override Func<Complex, (Complex LogWeight, Complex X)> Integrand(double c, int k) =>
            s => ((s * time) - Elementary.Log(lower ? s : -s), s);
    }
}
