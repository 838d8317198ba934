namespace Swf.Core.Clocks;

internal static class ExponentRoots
{
    /// <summary>The least real z, not below the abscissa, with ψ(z) ≥ <paramref name="value"/> ≤ 0.</summary>
    public static double Reaches(this Subordinator clock, double value)
    {
        if (value == 0)
            return 0;
        var abscissa = clock.Abscissa;
        if (abscissa == 0 || double.IsNegativeInfinity(value))
            return abscissa;

        // Bisection on the bits of −z, which are ordered as the doubles are: any scale takes 64 steps.
        var (inside, outside) = (0L, BitConverter.DoubleToInt64Bits(-abscissa));
        while (outside - inside > 1)
        {
            var middle = inside + ((outside - inside) / 2);
            (inside, outside) = clock.Exponent(-BitConverter.Int64BitsToDouble(middle)) >= value ? (middle, outside) : (inside, middle);
        }

        return -BitConverter.Int64BitsToDouble(inside);
    }
}
