namespace Swf.Core.Clocks;

/// <summary>Solves ψ(z) = value on the real line.</summary>
internal static class ExponentRoots
{
    /// <summary>The least z, not below the abscissa, with ψ(z) ≥ <paramref name="value"/> ≤ 0.</summary>
    public static double Reaches(this Subordinator clock, double value)
    {
        if (value == 0)
            return 0;
        var abscissa = clock.Abscissa;
        return abscissa == 0 || double.IsNegativeInfinity(value) ? abscissa : -Last(-abscissa, x => clock.Exponent(-x) >= value);
    }

    /// <summary>The greatest z up to 1e300 with ψ(z) ≤ <paramref name="value"/> ≥ 0.</summary>
    public static double Root(this Subordinator clock, double value) => Last(1e300, x => clock.Exponent(x) <= value);

    // Bisection on the bits of x ≥ 0, which are ordered as the doubles are: any scale takes 64 steps.
    private static double Last(double limit, Func<double, bool> holds)
    {
        var (inside, outside) = (0L, BitConverter.DoubleToInt64Bits(limit));
        while (outside - inside > 1)
        {
            var middle = inside + ((outside - inside) / 2);
            (inside, outside) = holds(BitConverter.Int64BitsToDouble(middle)) ? (middle, outside) : (inside, middle);
        }

        return BitConverter.Int64BitsToDouble(inside);
    }
}
