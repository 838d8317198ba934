using System.Globalization;

namespace Swf.Core.Processes;

/// <summary>The law of the first of two shares at the origin. Its text parses back to it.</summary>
public abstract record InitialLaw
{
    private protected InitialLaw() { }

    /// <summary>Dirichlet(θ), or the model's own mixture of such laws. This one serves any number of types.</summary>
    public static InitialLaw Neutral { get; } = new NeutralLaw();

    /// <summary>The stationary law under the selection at the origin: Beta(θ) × exp(4σ(hx + (½−h)x²)), normalised.</summary>
    public static InitialLaw Stationary { get; } = new StationaryLaw();

    /// <summary>The uniform law.</summary>
    public static InitialLaw Uniform { get; } = new BetaLaw(1, 1);

    /// <summary>Beta(a, b).</summary>
    public static Either<SwfError, InitialLaw> Beta(double a, double b) =>
        a is >= 1e-9 and <= 1e9 && b is >= 1e-9 and <= 1e9
            ? new BetaLaw(a, b)
            : SwfError.Invalid($"an initial beta law needs two parameters from 1e-9 to 1e9, not {a} and {b}");

    /// <summary>A known share.</summary>
    public static Either<SwfError, InitialLaw> At(double share) =>
        share is >= 0 and <= 1 ? new PointLaw(share) : SwfError.Invalid($"an initial share must lie between 0 and 1, not {share}");

    /// <summary>Reads neutral, uniform, stationary, beta(a,b) or at(x).</summary>
    public static Either<SwfError, InitialLaw> Parse(string text) =>
        text.ToLowerInvariant().Split(['(', ')'], StringSplitOptions.TrimEntries) switch
        {
            ["neutral"] => Neutral,
            ["uniform"] => Uniform,
            ["stationary"] => Stationary,
            ["beta", var list, ""] when Numbers(list) is [var a, var b] => Beta(a, b),
            ["at", var list, ""] when Numbers(list) is [var share] => At(share),
            _ => SwfError.Invalid($"'{text}' is not neutral, uniform, stationary, beta(a,b) or at(x)"),
        };

    /// <inheritdoc/>
    public sealed override string ToString() =>
        this switch
        {
            BetaLaw(1, 1) => "uniform",
            BetaLaw(var a, var b) => Invariant($"beta({a},{b})"),
            PointLaw(var share) => Invariant($"at({share})"),
            StationaryLaw => "stationary",
            _ => "neutral",
        };

    private static double[] Numbers(string list) =>
        Array.ConvertAll(
            list.Split(','),
            item => double.TryParse(item, NumberStyles.Float, CultureInfo.InvariantCulture, out var x) ? x : double.NaN
        );
}

internal sealed record NeutralLaw : InitialLaw;

internal sealed record StationaryLaw : InitialLaw;

internal sealed record BetaLaw(double A, double B) : InitialLaw;

internal sealed record PointLaw(double Share) : InitialLaw;
