using System.Numerics;

namespace Swf.Core.Numerics;

/// <summary>
/// The real number Units / 2^Bits, for the few places where doubles cancel. Each function errs by at most a few units
/// times the larger of 1 and its value; callers add guard bits for that. No well-kept package has exp and log at any precision.
/// </summary>
internal sealed record Fixed(BigInteger Units, int Bits)
{
    public static Fixed operator +(Fixed a, Fixed b) => a with { Units = a.Units + b.Units };

    public static Fixed operator -(Fixed a, Fixed b) => a with { Units = a.Units - b.Units };

    public static Fixed operator *(Fixed a, Fixed b) => a with { Units = (a.Units * b.Units) >> a.Bits };

    public static Fixed operator /(Fixed a, Fixed b) => a with { Units = (a.Units << a.Bits) / b.Units };

    public static Fixed operator +(Fixed a, double b) => a + Of(b, a.Bits);

    public static Fixed operator *(Fixed a, double b) => a * Of(b, a.Bits);

    public static Fixed operator /(Fixed a, double b) => a / Of(b, a.Bits);

    /// <summary>A double, exactly if the bits reach its last one.</summary>
    public static Fixed Of(double x, int bits) =>
        new(x != 0 && Math.ILogB(x) - 52 is var e ? new BigInteger(Math.ScaleB(x, -e)) << (bits + e) : 0, bits);

    public Fixed Like(double x) => Of(x, Bits);

    public double ToDouble() =>
        (int)Math.Max(0, Units.GetBitLength() - 64) is var shift ? Math.ScaleB((double)(Units >> shift), shift - Bits) : 0;

    /// <summary>Taylor's series at x/2ˢ, squared s times.</summary>
    public Fixed Exp()
    {
        if (ToDouble() < -Bits)
            return Like(0);
        var halvings = (int)(Math.Sqrt(Bits) / 2) + (int)Math.Max(0, Units.GetBitLength() - Bits);
        var bits = Bits + halvings + 16;
        BigInteger x = Units << 16,
            sum = BigInteger.One << bits,
            term = sum;
        for (var n = 1; BigInteger.Abs(term) > 1; n++)
            sum += term = ((term * x) >> bits) / n;
        for (var i = 0; i < halvings; i++)
            sum = (sum * sum) >> bits;
        return this with { Units = sum >> (bits - Bits) };
    }

    /// <summary>Halley's iteration from the logarithm at a third of the precision.</summary>
    public Fixed Log()
    {
        if (Units < BigInteger.One << Bits)
            return Like(0) - (Like(1) / this).Log();
        var coarse = (Bits / 3) + 16;
        var guess =
            Bits < 110
                ? Like(Math.Log(ToDouble()))
                : this with
                {
                    Units = new Fixed(Units >> (Bits - coarse), coarse).Log().Units << (Bits - coarse),
                };
        var power = guess.Exp();
        return guess + ((this - power) * 2 / (this + power));
    }

    public Fixed Pow(double exponent) => Units.IsZero ? this : (Log() * exponent).Exp();
}
