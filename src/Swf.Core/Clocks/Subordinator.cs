using System.Numerics;
using Swf.Core.Clocks.Families;
using Swf.Core.Numerics;

namespace Swf.Core.Clocks;

/// <summary>A clock with independent, stationary increments: E exp(−λ C(t)) = exp(−t ψ(λ)).</summary>
public abstract record Subordinator : Clock
{
    // So far beyond any parameter, a family's exponent is a power or a logarithm, plus a constant.
    private const double Far = 1e80;

    private protected Subordinator() { }

    /// <summary>C(t) = t, which gives the plain Wright-Fisher diffusion.</summary>
    public static Subordinator Identity { get; } = new DriftClock(1);

    /// <summary>ψ is analytic where Re z exceeds this number, which is at most 0.</summary>
    internal abstract double Abscissa { get; }

    /// <summary>How ψ behaves off the real line.</summary>
    internal abstract Regularity Regularity { get; }

    /// <summary>ψ(∞), the rate at which the clock leaves 0. It is infinite just when the clock is strictly increasing.</summary>
    internal virtual double TotalRate => double.PositiveInfinity;

    /// <summary>β, the limit of ψ(λ)/λ.</summary>
    internal virtual double DriftRate => 0;

    /// <summary>The power of λ with which ψ grows.</summary>
    internal abstract double Growth { get; }

    internal virtual bool HasSampler => true;

    /// <summary>
    /// Its drift and its jumps, if they are known. Its inverse then has an exact sampler, and its rows a route that cannot fail.
    /// </summary>
    internal virtual Option<JumpParts> Decomposition => None;

    /// <summary>Whether the clock is built of drifts alone.</summary>
    internal bool IsDrift =>
        this
            is DriftClock
                or SumClock { Left.IsDrift: true, Right.IsDrift: true }
                or ComposedSubordinator { Outer.IsDrift: true, Inner.IsDrift: true };

    /// <summary>ψ(λ) = bλ.</summary>
    public static Either<SwfError, Subordinator> Drift(double b) => DriftClock.Definition.Create(b);

    /// <summary>Jumps of size 1 at rate c: ψ(λ) = c(1 − e^−λ).</summary>
    public static Either<SwfError, Subordinator> Poisson(double c) => PoissonClock.Definition.Create(c);

    /// <summary>ψ(λ) = λ^α.</summary>
    public static Either<SwfError, Subordinator> Stable(double alpha) => StableClock.Definition.Create(alpha);

    /// <summary>ψ(λ) = a log(1 + λ/b).</summary>
    public static Either<SwfError, Subordinator> Gamma(double a, double b) => GammaClock.Definition.Create(a, b);

    /// <summary>ψ(λ) = δ(√(2λ + γ²) − γ).</summary>
    public static Either<SwfError, Subordinator> InverseGaussian(double delta, double gamma) =>
        InverseGaussianClock.Definition.Create(delta, gamma);

    /// <summary>ψ(λ) = (λ + q)^α − q^α.</summary>
    public static Either<SwfError, Subordinator> Tempered(double alpha, double q) => TemperedClock.Definition.Create(alpha, q);

    /// <summary>The Lévy density e^(−qu) u^(−1−α) on (0, r].</summary>
    public static Either<SwfError, Subordinator> Truncated(double alpha, double q, double r) =>
        TruncatedClock.Definition.Create(alpha, q, r);

    /// <summary>The sum of two independent subordinators.</summary>
    public static Either<SwfError, Subordinator> Sum(Subordinator left, Subordinator right) =>
        CheckParts(left.Parts + right.Parts).Then<Subordinator>(() => SumClock.Of(left, right));

    /// <summary>outer(inner(t)), for independent subordinators.</summary>
    public static Either<SwfError, Subordinator> Compose(Subordinator outer, Subordinator inner) =>
        CheckParts(outer.Parts + inner.Parts).Then<Subordinator>(() => new ComposedSubordinator(outer, inner));

    /// <summary>Your own subordinator. Its text is the name in angle brackets, which does not parse.</summary>
    /// <param name="name">What messages call it.</param>
    /// <param name="exponent">ψ(z) for Re z ≥ 0.</param>
    /// <param name="sampler">Optionally a draw of C(t), from t and a source of uniform 64-bit words.</param>
    public static Either<SwfError, Subordinator> Custom(
        string name,
        Func<Complex, Complex> exponent,
        Func<double, Func<ulong>, double>? sampler = null
    ) => CustomClock.Check(name, exponent).Then<Subordinator>(() => new CustomClock(name, exponent, sampler));

    /// <summary>The Laplace exponent ψ(λ), for λ ≥ 0.</summary>
    public double Exponent(double lambda) => Exponent(new Complex(lambda, 0)).Real;

    /// <summary>ψ(z), for Re z > <see cref="Abscissa"/> and wherever <see cref="Regularity"/> continues it.</summary>
    internal abstract Complex Exponent(Complex z);

    /// <summary>ψ(λ) at any precision, for λ > 0.</summary>
    internal abstract Fixed Exponent(Fixed lambda);

    /// <summary>
    /// An exact draw of C(t), for a finite t > 0. Any value above the cap may stand for another. NaN if it would take too long.
    /// </summary>
    internal abstract double Increment(Rng rng, double time, double cap);

    /// <summary>
    /// log C(t) from log t, either of which may be far below that of the least double. NaN if the draw is lost to underflow.
    /// </summary>
    internal virtual double LogIncrement(Rng rng, double logTime) =>
        Increment(rng, Math.Exp(logTime), double.PositiveInfinity) is var step
        && (step >= Duration.Least || (step == 0 && double.IsFinite(TotalRate)))
            ? Math.Log(step)
            : double.NaN;

    /// <summary>log ψ(z) from log z, which may be far above that of the largest double. Not for a user's clock.</summary>
    internal virtual Complex LogExponent(Complex logZ)
    {
        var beyond = logZ - Math.Log(Far);
        if (beyond.Real < 0)
            return Elementary.Log(Exponent(Elementary.Exp(logZ)));
        var ((value, slope), rise) = (Tangent(Far), Growth * beyond);
        return rise.Real > 300
            ? Math.Log(Far * slope / Growth) + rise
            : Elementary.Log(value + (Far * slope * (Growth == 0 ? beyond : Elementary.ExpM1(rise) / Growth)));
    }

    /// <summary>ψ(x) and ψ′(x) on the real line, by a complex step.</summary>
    internal (double Value, double Slope) Tangent(double x)
    {
        var step = 1e-30 * (Math.Abs(x) + 1e-60);
        var psi = Exponent(new Complex(x, step));
        return (psi.Real, psi.Imaginary / step);
    }

    /// <summary>log(Φₜ(λ) − Φₜ(∞)), for a strictly increasing clock or a Poisson one.</summary>
    internal virtual double LogMoved(double time, double lambda) => -time * Exponent(lambda);

    /// <summary>The terms of a sum; otherwise the clock itself.</summary>
    internal virtual IEnumerable<Subordinator> Summands() => [this];

    internal Checked CheckStrictlyIncreasing(string purpose) =>
        double.IsFinite(TotalRate)
            ? SwfError.Invalid(
                $"{purpose} needs a strictly increasing subordinator, and {this} stands still between its jumps; add a drift"
            )
            : Valid;
}
