using static Swf.Core.Spectra.Expansion;

namespace Swf.Core.Spectra;

/// <summary>Prediction under a subordinator: cₙ ← exp(−t ψ(λₙ)) cₙ. The error that a sample allows for also covers this step's.</summary>
internal static class Damping
{
    /// <summary>A coefficient that falls by this exponent is far below the rounding of the sample before.</summary>
    private const double Forgotten = 40;

    /// <summary>How many coefficients outlive a gap, if fewer than these tables have.</summary>
    public static int Survivors(Eigenbasis basis, double gap)
    {
        var (low, high) = (0, basis.Size + 1);
        while (high - low > 1)
            (low, high) = (low + high) / 2 is var n && gap * basis.Rates[n] > Forgotten ? (low, n) : (n, high);
        return high > basis.Size ? int.MaxValue : high;
    }

    /// <summary>The factor of each coefficient in these tables that outlives a gap.</summary>
    public static double[] Factors(Eigenbasis basis, double gap) =>
        Array.ConvertAll(basis.Rates[..Math.Min(basis.Size, Survivors(basis, gap))], rate => Math.Exp(-gap * rate));

    public static void Damp(this Expansion law, double[] factors)
    {
        law.Resize(Math.Min(law.Length, factors.Length));
        var coefficients = law.Rows.Row(0, law.Length);
        var shadow = law.Rows.Row(1, law.Length);
        for (var (n, length) = (0, law.Length); n < length; n++)
            (coefficients[n], shadow[n]) = (coefficients[n] * factors[n], shadow[n] * factors[n]);
        law.Errors[0] = Epsilon * law.Norm(0);
        law.Trim();
    }
}
