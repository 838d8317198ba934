namespace Swf.Core.Numerics;

/// <summary>A number, and an estimate of its absolute error that errs on the high side.</summary>
public sealed record Estimate(double Value, double Error)
{
    internal static Estimate Unknown => new(0, double.PositiveInfinity);

    internal static Estimate Exact(double value) => new(value, 0);

    /// <summary>A closed form, which only rounding touches.</summary>
    internal static Estimate Rounded(double value, double ulps = 8) => new(value, Math.Abs(value) * ulps * 1.1e-16);

    internal static Estimate Sum(IEnumerable<Estimate> terms) => terms.Aggregate(Exact(0), (sum, term) => sum.Plus(term));

    internal bool Within(double relative) => Error <= (relative * Math.Abs(Value)) + 1e-300;

    internal Estimate Plus(Estimate other) => new(Value + other.Value, Error + other.Error);

    internal Estimate Times(double factor) => new(Value * factor, Error * Math.Abs(factor));

    internal Estimate Or(Estimate other) => Error <= other.Error || double.IsNaN(other.Error) ? this : other;

    internal Estimate Clamped(double high = double.PositiveInfinity) => this with { Value = Math.Clamp(Value, 0, high) };

    /// <summary>This, unless it has neither five digits nor an absolute error under 1e-12.</summary>
    internal Either<SwfError, Estimate> Vouched(string subject) =>
        double.IsFinite(Value) && (Within(1e-5) || Error <= 1e-12)
            ? this
            : SwfError.Limit(
                $"{subject} cannot be computed to five digits here: the best estimate is {Value:G6}, with an error of {Error:0.0e0}"
            );
}
