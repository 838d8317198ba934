using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using LanguageExt;
using Swf.Core;
using Swf.Core.Clocks;
using CoreClock = Swf.Core.Clocks.Clock;

namespace Swf;

/// <summary>
/// The random clock on which the diffusion runs. A subordinator is given by its Laplace exponent ψ, with
/// E exp(−λ C(t)) = exp(−t ψ(λ)). Clocks are immutable, and compare by value.
/// </summary>
public sealed class Clock : IEquatable<Clock>
{
    internal Clock(CoreClock value) => Value = value;

    /// <summary>C(t) = t: the plain Wright-Fisher diffusion.</summary>
    public static Clock Identity { get; } = new(Subordinator.Identity);

    /// <summary>Whether the increments are independent and stationary, so that the shares are a Markov process.</summary>
    public bool IsSubordinator => Value is Subordinator;

    /// <summary>Whether the clock is built of drifts alone, and so runs at a constant speed.</summary>
    public bool IsDrift => Value is Subordinator { IsDrift: true };

    internal CoreClock Value { get; }

    /// <summary>The sum of two independent subordinators.</summary>
    public static Clock operator +(Clock left, Clock right) => Sum(left, right);

    /// <summary>Whether the two are built alike, of equal parameters.</summary>
    public static bool operator ==(Clock? left, Clock? right) => left?.Value == right?.Value;

    /// <summary>Whether they are not.</summary>
    public static bool operator !=(Clock? left, Clock? right) => !(left == right);

    /// <summary>C(t) = bt: ψ(λ) = bλ.</summary>
    public static Clock Drift(double b) => From(Subordinator.Drift(b));

    /// <summary>Jumps of size 1 at rate c: ψ(λ) = c(1 − e^−λ).</summary>
    public static Clock Poisson(double c) => From(Subordinator.Poisson(c));

    /// <summary>Jumps of every size, with a heavy tail: ψ(λ) = λ^α, for 0 &lt; α &lt; 1.</summary>
    public static Clock Stable(double alpha) => From(Subordinator.Stable(alpha));

    /// <summary>Gamma increments of shape at and rate b: ψ(λ) = a log(1 + λ/b).</summary>
    public static Clock Gamma(double a, double b) => From(Subordinator.Gamma(a, b));

    /// <summary>Inverse Gaussian increments: ψ(λ) = δ(√(2λ + γ²) − γ).</summary>
    public static Clock InverseGaussian(double delta, double gamma) => From(Subordinator.InverseGaussian(delta, gamma));

    /// <summary>The tempered stable subordinator: ψ(λ) = (λ + q)^α − q^α.</summary>
    public static Clock Tempered(double alpha, double q) => From(Subordinator.Tempered(alpha, q));

    /// <summary>The truncated tempered stable subordinator, with Lévy density e^(−qu) u^(−1−α) on (0, r].</summary>
    public static Clock Truncated(double alpha, double q, double r) => From(Subordinator.Truncated(alpha, q, r));

    /// <summary>The sum of two independent subordinators.</summary>
    public static Clock Sum(Clock left, Clock right) =>
        From(Subordinator.Sum(AsSubordinator(left, "a sum"), AsSubordinator(right, "a sum")));

    /// <summary>outer(inner(t)), for independent clocks.</summary>
    public static Clock Compose(Clock outer, Clock inner) => new(CoreClock.Compose(Unwrap(outer), Unwrap(inner)).OrThrow());

    /// <summary>
    /// The time at which a strictly increasing subordinator first passes t. It stalls, and gives the shares a long memory.
    /// </summary>
    public static Clock Inverse(Clock subordinator) => new(CoreClock.Inverse(AsSubordinator(subordinator, "inverse")).OrThrow());

    /// <summary>Your own subordinator.</summary>
    /// <param name="name">What messages call it. Its text is the name in angle brackets, which does not parse.</param>
    /// <param name="exponent">ψ(z) for Re z ≥ 0: a pure function, analytic there, and safe to call from any thread.</param>
    /// <param name="sampler">Optionally a draw of C(t), which must take all its randomness from the generator it is given.</param>
    public static Clock Custom(string name, Func<Complex, Complex> exponent, Func<double, Random, double>? sampler = null)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(exponent);
        double Checked(double time, Func<ulong> bits) =>
            sampler(time, new BorrowedRandom(bits)) is var draw && draw >= 0
                ? draw
                : throw new SwfArgumentException(
                    FormattableString.Invariant($"the sampler of {name} gave {draw} at time {time}; a clock cannot fall")
                );
        return From(Subordinator.Custom(name, exponent, sampler is null ? null : Checked));
    }

    /// <summary>Reads a clock such as <c>drift(0.1)+gamma(a=5,b=2)</c>.</summary>
    /// <exception cref="SwfArgumentException">The text is no clock; the message gives the position.</exception>
    public static Clock Parse(string spec)
    {
        ArgumentNullException.ThrowIfNull(spec);
        return new(CoreClock.Parse(spec).OrThrow());
    }

    /// <summary>Reads a clock, without throwing.</summary>
    public static bool TryParse(string? spec, [NotNullWhen(true)] out Clock? clock) =>
        (clock = spec is not null && CoreClock.Parse(spec).Case is CoreClock value ? new(value) : null) is not null;

    /// <summary>The text that <see cref="Parse"/> reads back as an equal clock.</summary>
    public override string ToString() => Value.ToString();

    /// <inheritdoc/>
    public bool Equals(Clock? other) => Value == other?.Value;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Clock);

    /// <inheritdoc/>
    public override int GetHashCode() => Value.GetHashCode();

    internal static CoreClock Unwrap(Clock clock)
    {
        ArgumentNullException.ThrowIfNull(clock);
        return clock.Value;
    }

    internal static Subordinator AsSubordinator(Clock clock, string purpose) =>
        Unwrap(clock) as Subordinator ?? throw new SwfArgumentException($"{purpose} needs a subordinator, and {clock} is not one");

    private static Clock From(Either<SwfError, Subordinator> result) => new(result.OrThrow());
}
