using System.Numerics;
using MathNet.Numerics.Integration;
using Swf.Core.Numerics;
using static Swf.Core.Numerics.Elementary;

namespace Swf.Core.Clocks;

/// <summary>
/// Φₜ(z) of any clock with an inverse stage, for complex z. The stage makes C(t) a mixture of exponential times,
/// Φ(z) = (1/2πi) ∫ Φ^inner(−γ) ψ(γ)/(z+ψ(γ)) dγ/γ, and a quadrature makes the mixture finite. So each stage costs the
/// product of two neighbouring rules' sizes, at any depth.
/// </summary>
internal sealed class ExponentialMixture
{
    private const double Negligible = 1e-17,
        LogRange = 660,
        Unfelt = 1e30;

    private readonly Stages stages;
    private readonly List<Complex> weights = [],
        rates = [];

    private Block[]? blocks;

    private ExponentialMixture(Stages stages) => this.stages = stages;

    /// <summary>The probability that the inverse stage has not moved.</summary>
    public double Still { get; private set; }

    /// <summary>The weight at rate 0, from the arc around γ = 0. It shows only at z = 0.</summary>
    public double Endless { get; private set; }

    /// <summary>The inverse stage's Φ(z) is <see cref="Still"/> + Σ weight/(z + rate), over these terms and their conjugates.</summary>
    public IEnumerable<(Complex Weight, Complex Rate)> Terms => weights.Select((weight, j) => (weight, rates[j]));

    /// <summary>The most by which the rule's finite range moves Φ(z), for |z| up to 1e12.</summary>
    public double RangeError { get; private set; }

    /// <param name="stages">The clock, which has an inverse stage.</param>
    /// <param name="t">The time.</param>
    /// <param name="sector">The largest |arg z| that will be asked for.</param>
    /// <param name="least">The least |z| that will be asked for.</param>
    /// <param name="level">Each level makes the rules finer; the difference of two estimates the error.</param>
    public static ExponentialMixture Of(Stages stages, double t, double sector, double least, int level)
    {
        var (mixture, clock) = (new ExponentialMixture(stages), (Subordinator)stages.Inverted);
        if (stages.Inner.Case is Stages inner)
            mixture.AlongRays(clock, inner, t, sector, Negligible * stages.Exponent(least), level);
        else
            mixture.AlongLine(clock, t, InverseLaplace.Terms(clock, t) << level);
        return mixture;
    }

    public Complex At(Complex z) => OfInverse(stages.Outer.Case is Subordinator outer ? outer.Exponent(z) : z);

    /// <summary>
    /// This rule's Φ(λ), with the errors of rounding and of range alone. The same sum a few ulps away shows the rounding.
    /// </summary>
    public Estimate Rounded(double lambda) =>
        lambda == 0 ? Estimate.Exact(1)
        : stages.Exponent(lambda) is var z && double.IsFinite(z) && OfInverse(z).Real is var value
            ? new(value, (2 * Math.Abs(value - OfInverse(z * (1 + 1e-15)).Real)) + (4e-16 * Math.Abs(value)) + RangeError)
        : Estimate.Exact(Still);

    private Complex OfInverse(Complex z)
    {
        Vector<double> across = new(z.Real),
            along = new(z.Imaginary),
            size = new(Size(z)),
            real = default,
            imaginary = default;
        foreach (ref readonly var x in (blocks ??= Blocks()).AsSpan())
        {
            // w·x/(z+x), and the same for the conjugate node.
            var scale = Vector<double>.One / (size + x.Size);
            var (a, b, c) = ((across + x.Real) * scale, (along + x.Imaginary) * scale, (along - x.Imaginary) * scale);
            var (up, down) = (scale / ((a * a) + (b * b)), scale / ((a * a) + (c * c)));
            real += (((x.WeightReal * a) + (x.WeightImaginary * b)) * up) + (((x.WeightReal * a) - (x.WeightImaginary * c)) * down);
            imaginary += (((x.WeightImaginary * a) - (x.WeightReal * b)) * up) - (((x.WeightImaginary * a) + (x.WeightReal * c)) * down);
        }

        return new(Still + Vector.Sum(real), Vector.Sum(imaginary));
    }

    // The last block is filled up with rates of 1 that have no weight.
    private Block[] Blocks()
    {
        var width = Vector<double>.Count;
        double[] Column(List<Complex> values, Func<Complex, double> part, double filler) =>
            [.. values.Select(part), .. Enumerable.Repeat(filler, width)];
        double[][] columns =
        [
            Column(weights, w => w.Real, 0),
            Column(weights, w => w.Imaginary, 0),
            Column(rates, x => x.Real, 1),
            Column(rates, x => x.Imaginary, 0),
            Column(rates, Size, 1),
        ];
        var all = new Block[(rates.Count / width) + 1];
        for (int i = 0, j = 0; i < all.Length; i++, j += width)
            all[i] = new(new(columns[0], j), new(columns[1], j), new(columns[2], j), new(columns[3], j), new(columns[4], j));
        return all;
    }

    private void Add(Complex weight, Complex rate)
    {
        weights.Add(weight * rate);
        rates.Add(rate);
    }

    // Fourier's series. Its window blurs over δ = 134t/terms, and n jumps of a fixed size start a term of order n · Growth, on whose kink
    // the series would barely converge. Up to a kink Φ is smooth, so there it is extrapolated from t − δ to t − 5δ; e^(−γδ) delays by δ.
    // From t/500 before a kink the finest series resolves it unaided.
    private void AlongLine(Subordinator clock, double t, int terms)
    {
        var blur = 134 * t / terms;
        var sizes = clock.Decomposition.Match(parts => parts.Compounds.Where(j => j.Size.IsDrift).Select(j => j.Size.DriftRate), [1]);
        var fromBefore =
            clock.Regularity == Regularity.Lattice
            && sizes.Any(size => Math.Ceiling(t / size) is var n && (n * size) - t < t / 500 && n * clock.Growth < 3.5 && 6 * blur < size);
        for (var k = 0; k < terms; k++)
        {
            var (gamma, weight) = LaplaceInversion.LineNode(t, k);
            var extrapolation = fromBefore ? 1 + Complex.Pow(ExpM1(-gamma * blur), 5) : 1;
            Add(weight * extrapolation * LaplaceInversion.Window(k / (double)terms) / gamma, clock.Exponent(gamma));
        }
    }

    // The rays γ = exp(v ± iφ) lean left, so that the inner transform decays, but not so far as to meet ψ(γ) = −z.
    private void AlongRays(Subordinator clock, Stages inner, double t, double sector, double leastRate, int level)
    {
        var room = Math.Max(0, (Math.PI / 2) - sector);
        var margin = Math.Max(0.02, room / (inner.Inverses + 2));
        var angle = (Math.PI / 2) + (clock.Regularity == Regularity.CutPlane ? Math.Max(0, room - margin) : 0);
        var step = 2 * Math.PI * (angle > Math.PI / 2 ? margin : 0.05) / (26 * Math.Pow(angle > Math.PI / 2 ? 1.5 : 2, level));

        var start = 0.0;
        while (
            start > -LogRange && (clock.Exponent(Math.Exp(start)) > leastRate || 1 - ClockLaplace.Rough(inner, t, Math.Exp(start)) > 1e-14)
        )
            start -= 4;
        var (driver, atom, sum) = ((Subordinator)inner.Outer, ClockLaplace.Atom(inner, t), 0.0);
        var deeper = inner.Inverted.Map(_ => Of(inner, t, Math.PI - angle, Math.Exp(start), level));
        var deeperError = deeper.Match(mixture => mixture.RangeError, 0);

        // A clock that feels times below the least double needs the rays beyond the largest.
        var far =
            clock.Regularity != Regularity.Unknown
            && driver.Regularity != Regularity.Unknown
            && clock.LogExponent(LogRange).Real < Math.Log(Unfelt)
            && (deeper.IsNone || driver.Growth == 0);
        Complex Exponent(Subordinator levy, Complex log) => far && log.Real > 200 ? Exp(levy.LogExponent(log)) : levy.Exponent(Exp(log));
        Complex Moved(Complex log) =>
            (deeper.Case is ExponentialMixture mixture ? mixture.OfInverse(Exponent(driver, log)) : Exp(-t * Exponent(driver, log))) - atom;

        var ended = false;
        for (var (n, peak) = (0, 0.0); !ended; n++)
        {
            var (log, slope) = far ? Bent(start + (n * step), angle) : (new(start + (n * step), angle), 1);
            if (log.Real >= LogRange && !(far && log.Real < 1e300 && Size(rates[^1]) < Unfelt))
                break;
            var (moved, rate) = (Moved(log - new Complex(0, Math.PI)), Exponent(clock, log));
            var weight = moved * slope * new Complex(0, -step / (2 * Math.PI));

            // At a real rate the imaginary weight cancels against its conjugate's, and would only leave its rounding.
            Add(log.Imaginary == 0 ? weight.Real : weight, rate);
            (sum, peak) = (sum + (2 * weight.Real), Math.Max(peak, Size(moved) * Math.Min(1, Size(rate))));
            var negligible = (Negligible * peak) + (4e-16 * atom) + deeperError;
            ended = n % 16 == 0 && Size(Moved(log.Real + Math.Log(Math.Abs(Math.Cos(angle))))) < negligible;
        }

        // What lies beyond the range has so high a rate that it acts as a clock standing still. What lies before it, under an inner
        // clock with a very heavy tail, is endless. The weights' total gives either. Where there are both, Cauchy's theorem tells them
        // apart: the rays weigh as much as the arc that joins their starts.
        var heavy = start <= -LogRange && ClockLaplace.Rough(inner, t, Math.Exp(start)) < 1;
        var missing = ((1 - atom) * (1 - (angle / Math.PI))) - sum;
        var beyond =
            ended ? 0
            : heavy ? (GaussLegendreRule.Integrate(y => Moved(new(start - (step / 2), y)).Real, 0, Math.PI - angle, 8) / Math.PI) - sum
            : missing;
        (Still, Endless) = (atom + beyond, ((1 - atom) * angle / Math.PI) + (heavy ? missing - beyond : 0));
        RangeError =
            deeperError
            + (ended ? 0 : Math.Abs(beyond) * Math.Min(1, 1e12 / Size(rates[^1])))
            + (start > -LogRange ? 0 : Size(rates[0]) * Negligible / leastRate);
    }

    // log γ and its derivative, on a ray that turns onto the real axis near v = 330 and then takes steps that grow geometrically.
    // So far out both exponents are logarithms or small powers, and no singularity is near.
    private static (Complex Log, Complex Slope) Bent(double v, double angle)
    {
        var (turn, growth) = (v > 410 ? 0 : angle / (1 + Math.Exp((v - 330) / 2)), Math.Exp((v - 420) / 8));
        return (new(v + (8 * growth), turn), new(1 + growth, -turn * (1 - (turn / angle)) / 2));
    }

    private readonly record struct Block(
        Vector<double> WeightReal,
        Vector<double> WeightImaginary,
        Vector<double> Real,
        Vector<double> Imaginary,
        Vector<double> Size
    );
}
