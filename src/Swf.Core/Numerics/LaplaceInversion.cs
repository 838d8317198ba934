using System.Numerics;
using MathNet.Numerics;
using static Swf.Core.Numerics.Elementary;

namespace Swf.Core.Numerics;

/// <summary>f(t) from its Laplace transform F. A shift at F's rightmost singularity keeps the relative accuracy of a small f.</summary>
internal static class LaplaceInversion
{
    /// <summary>The fewest terms with which <see cref="Line"/> isolates t from the origin.</summary>
    public const int FewestTerms = 144;

    private const double Apex = 2,
        Step = 0.16,
        HalfPeriod = 3,
        Aliasing = 33;
    private const int MostTerms = 1 << 18;

    private static readonly (Complex Node, Complex Weight)[] PlainRule = ParabolaRule(Step, 28),
        CoarseRule = ParabolaRule(Step / 4, 240),
        FineRule = ParabolaRule(Step / 8, 480);

    /// <summary>
    /// The trapezoid rule on γ = shift + 2(1+iu)²/t, for F analytic off the real axis left of the shift, with no pole there
    /// of high order. Step and length leave e⁻³⁶ of the terms' size; rounding leaves a little more.
    /// </summary>
    public static Estimate Parabola(Func<Complex, Complex> transform, double t, double shift) => Sum(transform, t, shift, PlainRule);

    /// <summary>The same with far more nodes, for poles of high order, and checked against half as many.</summary>
    public static Estimate FineParabola(Func<Complex, Complex> transform, double t, double shift)
    {
        var (coarse, fine) = (Sum(transform, t, shift, CoarseRule), Sum(transform, t, shift, FineRule));
        return fine with { Error = fine.Error + Math.Abs(fine.Value - coarse.Value) };
    }

    /// <summary>
    /// Fourier's series on a vertical line, which needs F only right of the shift. A smooth window makes it converge
    /// exponentially wherever f is smooth, and as a power at a kink. The terms double until the sum settles.
    /// </summary>
    public static Estimate Line(Func<Complex, Complex> transform, double t, double shift, int terms)
    {
        var (values, previous, size) = (new List<double>(), double.NaN, 0.0);
        for (terms = Math.Min(terms, MostTerms / 2); ; terms *= 2)
        {
            while (values.Count < terms)
            {
                var (node, weight) = LineNode(t, values.Count);
                var term = 2 * weight * transform(node + shift);
                values.Add(term.Real);
                size = Math.Sqrt((size * size) + (Size(term) * Size(term)));
            }

            var sum = 0.0;
            for (var k = 0; k < terms; k++)
                sum += values[k] * Window(k / (double)terms);
            var (change, rounding) = (Math.Abs(sum - previous), 4e-15 * size);
            if (change <= (1e-11 * Math.Abs(sum)) + rounding || 2 * terms > MostTerms)
                return new Estimate(sum, change + rounding).Times(Math.Exp(shift * t));
            previous = sum;
        }
    }

    /// <summary>
    /// What <see cref="Line"/> takes in from a period later, for an f that from t on is at most this value and at most exp(shift · t).
    /// </summary>
    public static double Aliased(double value, double t, double shift) =>
        Math.Exp(Math.Min(Math.Log(value) - (2 * HalfPeriod * shift * t), shift * t) - Aliasing);

    /// <summary>The k-th node γ and weight w of Fourier's series: f(t) ≈ Σ w F(γ) · window, plus the conjugate terms.</summary>
    public static (Complex Node, Complex Weight) LineNode(double t, int k) =>
        (
            new Complex(Aliasing / 2, k * Math.PI) / (HalfPeriod * t),
            Exp(new Complex(Aliasing / 2, k % (2 * HalfPeriod) * Math.PI) / HalfPeriod) / (2 * HalfPeriod * t * (k == 0 ? 2 : 1))
        );

    /// <summary>Falls from 1 at 0 to 0 at 1, and is flat to 1e-16 at both ends. Its Fourier transform is Gaussian.</summary>
    public static double Window(double x) => SpecialFunctions.Erfc(11.6 * (x - 0.5)) / 2;

    private static Estimate Sum(Func<Complex, Complex> transform, double t, double shift, (Complex Node, Complex Weight)[] rule)
    {
        double sum = 0,
            size = 0;
        foreach (var (node, weight) in rule)
        {
            var term = weight * transform(shift + (node / t));
            (sum, size) = (sum + term.Real, size + Size(term));
        }

        return new Estimate(sum, (6e-16 * size) + (2e-16 * Math.Abs(shift * t * sum))).Times(Math.Exp(shift * t) / t);
    }

    // The nodes lie between whole steps, so none is real.
    private static (Complex Node, Complex Weight)[] ParabolaRule(double step, int count) =>
        [
            .. from k in Enumerable.Range(0, count)
            let root = new Complex(1, (k + 0.5) * step)
            select (Apex * root * root, Exp(Apex * root * root) * root * (2 * Apex * step / Math.PI)),
        ];
}
