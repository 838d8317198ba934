using Swf.Core.Mixtures;
using Swf.Core.Numerics;

namespace Swf.Core.Processes;

/// <summary>A point of the simplex.</summary>
public sealed record Shares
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
        var (given, sum) = (new Shares(values.ToArray()), Vectors.Sum(values));
        static Checked CheckShare(double x) => x is >= 0 and <= 1 ? Valid : SwfError.Invalid($"a share must lie between 0 and 1, not {x}");
        var total = Math.Abs(sum - 1) <= 1e-9 ? Valid : SwfError.Invalid($"its shares sum to {sum:G12}, not 1");
        return (given.values.CheckAll(CheckShare) | total)
            .Then(() => new Shares(Array.ConvertAll(given.values, value => value / sum)))
            .MapLeft(fault => SwfError.Invalid($"the point {given} is off the simplex: {fault.Message}"));
    }

    /// <inheritdoc/>
    public bool Equals(Shares? other) => other is not null && Values.SequenceEqual(other.Values);

    /// <inheritdoc/>
    public override int GetHashCode() => Sequences.Hash(Values);

    /// <summary>The shares, as (0.25, 0.75).</summary>
    public override string ToString() => $"({values.Listed()})";

    internal Checked CheckTypes(Theta theta) =>
        values.Length == theta.Types ? Valid : SwfError.Invalid($"the point {this} has {values.Length} types, but theta has {theta.Types}");

    /// <summary>log Dir(θ) here, with respect to the first K − 1 shares. It is NaN where one factor is 0 and another infinite.</summary>
    internal double LogStationaryDensity(Theta theta) =>
        LogGamma.Of(theta.Total)
        + values.Select((x, i) => (theta[i] == 1 ? 0 : (theta[i] - 1) * Math.Log(x)) - LogGamma.Of(theta[i])).Sum();
}
