using Swf.Core.Mixtures;
using Swf.Core.Numerics;

namespace Swf.Core.Processes;

/// <summary>A point of the simplex.</summary>
public sealed class Shares
{
    private readonly double[] values;

    private Shares(double[] values) => this.values = values;

    /// <summary>The share of each type.</summary>
    public ReadOnlySpan<double> Values => values;

    /// <summary>The share of one type.</summary>
    public double this[int type] => values[type];

    /// <summary>Checks and copies a share for each type. They must sum to 1 within 1e-9, and are then scaled to do so.</summary>
    public static Either<SwfError, Shares> Create(ReadOnlySpan<double> values)
    {
        foreach (var value in values)
        {
            if (!(value is >= 0 and <= 1))
                return SwfError.Invalid($"the point {Show(values)} is off the simplex: a share must lie between 0 and 1, not {value}");
        }

        var sum = Vectors.Sum(values);
        return Math.Abs(sum - 1) <= 1e-9
            ? new Shares(Array.ConvertAll(values.ToArray(), value => value / sum))
            : SwfError.Invalid($"the point {Show(values)} is off the simplex: its shares sum to {sum:G12}, not 1");
    }

    internal SwfError? Mismatch(Theta theta) =>
        values.Length == theta.Types
            ? null
            : SwfError.Invalid($"the point {Show(values)} has {values.Length} types, but theta has {theta.Types}");

    /// <summary>log Dir(θ) here, with respect to the first K − 1 shares. It is NaN where one factor is 0 and another infinite.</summary>
    internal double LogStationaryDensity(Theta theta)
    {
        var log = LogGamma.Of(theta.Total);
        for (var i = 0; i < values.Length; i++)
            log += (theta[i] == 1 ? 0 : (theta[i] - 1) * Math.Log(values[i])) - LogGamma.Of(theta[i]);
        return log;
    }

    private static string Show(ReadOnlySpan<double> values) =>
        $"({string.Join(", ", values.ToArray().Select(value => Invariant($"{value}")))})";
}
