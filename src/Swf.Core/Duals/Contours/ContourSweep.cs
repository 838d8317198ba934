using System.Numerics;
using Swf.Core.Numerics;
using static Swf.Core.Numerics.Elementary;

namespace Swf.Core.Duals;

/// <summary>
/// The trapezoid rule on one contour, for consecutive levels: ρₓ(k+1) = ρₓ(k) (λₖ + x)/λₖ₊₁ costs one multiplication a node.
/// An entry is accepted only when its rounding, its truncation and its difference from the rule of twice the step are all small.
/// </summary>
internal sealed class ContourSweep
{
    private const double Rounding = 4e-10,
        Truncation = 1e-13,
        CoarseRule = 5e-11;
    private const int MostNodes = 1 << 15;

    private readonly Spectrum spectrum;
    private readonly double strictness;
    private double[] real = new double[128],
        imaginary = new double[128],
        xReal = new double[128],
        xImaginary = new double[128];
    private int count;
    private double logScale,
        noise;

    private ContourSweep(Spectrum spectrum, double strictness) => (this.spectrum, this.strictness) = (spectrum, strictness);

    /// <summary>Whether the entry that ended the sweep needs only a finer step.</summary>
    public bool WantsFinerStep { get; private set; }

    /// <summary>The nodes for level k, or none if the integrand does not die away along the contour.</summary>
    public static Option<ContourSweep> Start(RowTransform transform, Resolvent resolvent, int k, Hyperbola contour, double step)
    {
        var (sweep, integrand) = (new ContourSweep(resolvent.Spectrum, transform.Strictness), transform.Integrand(contour.Crossing, k));
        double peak = 0,
            total = 0,
            previous = 0;
        while (sweep.count < MostNodes)
        {
            var (s, slope) = contour.At(sweep.count * step);
            var (logWeight, x) = integrand(s);
            var logResolvent = resolvent.Log(k, x, out var ulps);
            var log = logWeight + logResolvent;
            if (sweep.count == 0)
                sweep.logScale = double.IsFinite(log.Real) ? log.Real : 0;
            var term = Exp(log - sweep.logScale) * slope * (step / Math.PI / (sweep.count == 0 ? 2 : 1));
            var size = Size(term);
            if (!double.IsFinite(size))
                return None;

            sweep.Add(term, x);
            (peak, total) = (Math.Max(peak, size), total + size);
            var cancelled = transform.Cancelled(s, k);
            var ofWeight = Math.Max(transform.Noise, cancelled > 0 ? (4 + transform.Noise) * cancelled / Math.Exp(logWeight.Real) : 0);
            sweep.noise += size > 0 ? size * (4 + ulps + Size(logWeight) + ofWeight) : 0;

            // Higher levels fall more slowly, so go on for their sake while that takes few nodes.
            if (
                size < peak * Hyperbola.Depth
                && (size > previous * (1 - (8 * step)) || size < peak * 1e-70)
                && Math.Exp(transform.LogCeiling(s) + logResolvent.Real - sweep.logScale) * Size(slope) * step
                    <= peak * Hyperbola.Depth * 1e3
            )
            {
                sweep.noise *= 1.1e-16 / total;
                return sweep;
            }

            previous = size;
        }

        return None;
    }

    /// <summary>Fills entries from the first level upwards while they are accurate, and returns how many.</summary>
    /// <remarks>
    /// With a positive <paramref name="floor"/>, that absolute error will do too, and what lies within its error of 0 is 0.
    /// </remarks>
    public int Fill(Span<double> entries, int first, double floor)
    {
        for (var k = first; k - first < entries.Length; k++)
        {
            var last = Math.Abs(real[count - 1]) + Math.Abs(imaginary[count - 1]);
            var rate = spectrum[k];
            var pivot = Math.Abs(rate + xReal[0]);
            var (sum, alternating, total) = Advance(rate, 1 / pivot);
            var (rounding, slack) = (total * (noise + (1.1e-16 * Math.Sqrt(k - first))), floor > 0 ? floor * Math.Exp(-logScale) : 0);
            var accurate =
                rounding < (Rounding / strictness * sum) + slack
                && last < (Truncation * sum) + (slack / 100)
                && alternating < (CoarseRule / strictness * sum) + rounding + slack;
            if (!accurate)
            {
                WantsFinerStep = alternating > Math.Max(CoarseRule / strictness * sum, noise * total);
                return k - first;
            }

            entries[k - first] = sum > rounding + alternating ? Vectors.Flush(Math.Exp(logScale + Math.Log(sum))) : 0;
            logScale += Math.Log(pivot / spectrum[k + 1]);
        }

        return entries.Length;
    }

    private void Add(Complex term, Complex x)
    {
        if (count == real.Length)
        {
            Array.Resize(ref real, 2 * count);
            Array.Resize(ref imaginary, 2 * count);
            Array.Resize(ref xReal, 2 * count);
            Array.Resize(ref xImaginary, 2 * count);
        }

        (real[count], imaginary[count], xReal[count], xImaginary[count]) = (term.Real, term.Imaginary, x.Real, x.Imaginary);
        count++;
    }

    // Sums the terms, plainly, with alternating signs and in absolute value, and then moves them up a level.
    // An oscillation far out that neither rule resolves has a chance phase, which can hide it in the imaginary parts. So the real parts
    // count too: they are odd along the contour, and times the node's number they alternate to nothing wherever the rule is good.
    private (double Sum, double Alternating, double Total) Advance(double rate, double scale)
    {
        Vector<double> sum = default,
            odd = default,
            total = default;
        for (var i = 0; i < count; i += Vector<double>.Count)
        {
            Vector<double> a = new(real, i),
                b = new(imaginary, i);
            Vector<double> c = (new Vector<double>(xReal, i) + new Vector<double>(rate)) * scale,
                d = new Vector<double>(xImaginary, i) * scale;
            (sum, total) = (sum + b, total + Vector.Abs(a) + Vector.Abs(b));
            odd += a * (Vector<double>.Indices + new Vector<double>(i));
            ((a * c) - (b * d)).CopyTo(real, i);
            ((a * d) + (b * c)).CopyTo(imaginary, i);
        }

        var (inPhase, across) = (0.0, 0.0);
        for (var lane = 0; lane < Vector<double>.Count; lane += 2)
            (inPhase, across) = (inPhase + sum[lane] - sum[lane + 1], across + odd[lane] - odd[lane + 1]);
        return (Vector.Sum(sum), Math.Max(Math.Abs(inPhase), Math.Abs(across) / count), Vector.Sum(total));
    }
}
