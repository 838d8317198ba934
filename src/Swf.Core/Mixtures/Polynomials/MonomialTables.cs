using Swf.Core.Numerics;

namespace Swf.Core.Mixtures;

/// <summary>
/// Tables that turn the coefficient of xᵐ into the probability of m, and back: (θᵢ)ₐ/sᵃ and a!/tᵃ. The divisors bring both to about 1 at
/// the highest level, so that neither (|θ|)ₐ/sᵃ nor a!/tᵃ falls below e⁻⁶⁰.
/// </summary>
internal sealed class MonomialTables
{
    public const int MostTypes = 4,
        HighestLevel = 160;

    /// <summary>A table's length, with room for a vector to overshoot.</summary>
    public const int Length = HighestLevel + 17;

    public MonomialTables(Theta theta)
    {
        var scale = Math.Exp(LogGamma.Rising(theta.Total, HighestLevel) / HighestLevel);
        (Theta, Total, Factorial) = (theta, Powers(theta.Total, scale), Powers(1, HighestLevel / Math.E));
        (Rising, Inverse) = (new double[theta.Types][], new double[theta.Types][]);
        for (var type = 0; type < theta.Types; type++)
        {
            (Rising[type], Inverse[type]) = (Powers(theta[type], scale), new double[Length]);
            for (var a = 0; a < Length; a++)
                Inverse[type][a] = Math.Min(1 / (Rising[type][a] * Factorial[a]), double.MaxValue);
        }

        for (var b = 0; b <= HighestLevel; b++)
            LastInverse[HighestLevel - b] = Inverse[^1][b];
    }

    public Theta Theta { get; }

    /// <summary>(θᵢ)ₐ/sᵃ, by type.</summary>
    public double[][] Rising { get; }

    /// <summary>(|θ|)ₐ/sᵃ.</summary>
    public double[] Total { get; }

    /// <summary>a!/tᵃ.</summary>
    public double[] Factorial { get; }

    /// <summary>1 over the product of <see cref="Rising"/> and <see cref="Factorial"/>, by type.</summary>
    public double[][] Inverse { get; }

    /// <summary>The last type's <see cref="Inverse"/> from the highest level down, and then zeros.</summary>
    public double[] LastInverse { get; } = new double[Length];

    private static double[] Powers(double start, double scale)
    {
        var table = new double[Length];
        table[0] = 1;
        for (var a = 1; a < Length; a++)
            table[a] = table[a - 1] * ((start + (a - 1)) / scale);
        return table;
    }
}
