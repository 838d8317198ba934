using System.Numerics;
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
        LogRange = 660;

    private readonly Subordinator? outer;
    private readonly List<Complex> weights = [],
        rates = [];

    private Block[]? blocks;

    private ExponentialMixture(Subordinator? outer) => this.outer = outer;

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
        var (mixture, clock) = (new ExponentialMixture(stages.Outer), stages.Inverted!);
        if (stages.Inner is { } inner)
        {
            mixture.AlongRays(clock, inner, t, sector, Negligible * stages.Exponent(least), level);
            return mixture;
        }

        var terms = InverseLaplace.Terms(clock, t) << level;
        for (var k = 0; k < terms; k++)
        {
            var (gamma, weight) = LaplaceInversion.LineNode(t, k);
            mixture.Add(weight * LaplaceInversion.Window(k / (double)terms) / gamma, clock.Exponent(gamma));
        }

        return mixture;
    }

    public Complex At(Complex z)
    {
        z = outer?.Exponent(z) ?? z;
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
        var deeper = inner.Inverted is null ? null : Of(inner, t, Math.PI - angle, Math.Exp(start), level);
        Complex InnerLaplace(Complex z) => deeper?.At(z) ?? Exp(-t * inner.Outer!.Exponent(z));

        var (atom, sum, v) = (ClockLaplace.Atom(inner, t), 0.0, start);
        for (var (n, peak) = (0, 0.0); v < LogRange; v = start + (++n * step))
        {
            var gamma = Exp(new(v, angle));
            var (moved, rate) = (InnerLaplace(-gamma) - atom, clock.Exponent(gamma));
            Add(moved * new Complex(0, -step / (2 * Math.PI)), rate);
            (sum, peak) = (sum + (moved.Imaginary * step / Math.PI), Math.Max(peak, Size(moved) * Math.Min(1, Size(rate))));
            if (n % 16 == 0 && Size(InnerLaplace(-gamma.Real) - atom) < (Negligible * peak) + (4e-16 * atom) + (deeper?.RangeError ?? 0))
                break;
        }

        // What lies beyond the range has so high a rate that it acts as a clock standing still.
        var beyond = v < LogRange ? 0 : ((1 - atom) * (1 - (angle / Math.PI))) - sum;
        (Still, Endless) = (atom + beyond, (1 - atom) * angle / Math.PI);
        RangeError =
            (deeper?.RangeError ?? 0)
            + (Math.Abs(beyond) * Math.Min(1, 1e12 / Size(rates[^1])))
            + (start > -LogRange ? 0 : Size(rates[0]) * Negligible / leastRate);
    }

    private readonly record struct Block(
        Vector<double> WeightReal,
        Vector<double> WeightImaginary,
        Vector<double> Real,
        Vector<double> Imaginary,
        Vector<double> Size
    );
}
