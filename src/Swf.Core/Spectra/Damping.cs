using System.Numerics;
using System.Runtime.InteropServices;
using static Swf.Core.Spectra.Expansion;

namespace Swf.Core.Spectra;

/// <summary>Prediction under a subordinator: cₙ ← exp(−t ψ(λₙ)) cₙ. The error that a sample allows for also covers this step's.</summary>
internal static class Damping
{
    /// <summary>A coefficient that falls by this exponent is far below the rounding of the sample before.</summary>
    private const double Forgotten = 45;

    /// <summary>How many coefficients outlive a gap, if fewer than these tables have.</summary>
    public static int Survivors(Eigenbasis basis, double gap)
    {
        var (low, high) = (0, basis.Size + 1);
        while (high - low > 1)
            (low, high) = (low + high) / 2 is var n && gap * basis.Rates[n] > Forgotten ? (low, n) : (n, high);
        return high > basis.Size ? int.MaxValue : high;
    }

    public static void Damp(this Expansion law, double gap)
    {
        var (rates, length) = (law.Basis.Rates, Math.Min(law.Length, Survivors(law.Basis, gap)));
        law.Resize(length);
        var coefficients = MemoryMarshal.Cast<double, Vector<double>>(law.Rows.Row(0, length));
        var shadow = MemoryMarshal.Cast<double, Vector<double>>(law.Rows.Row(1, length));
        for (var i = 0; i < shadow.Length; i++)
        {
            var kept = Vector.Exp(Vector.MaxNative(new Vector<double>(rates, i * Vector<double>.Count) * -gap, new(-2 * Forgotten)));
            (coefficients[i], shadow[i]) = (coefficients[i] * kept, shadow[i] * kept);
        }

        law.Errors[0] = Epsilon * law.Norm(0);
        law.Trim();
    }
}
