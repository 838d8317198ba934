using System.Numerics;
using Swf.Core.Clocks;
using Swf.Core.Numerics;

namespace Swf.Core.Duals;

/// <summary>
/// The paper's Option B: the subordinated dual's level from infinity, by comparing a uniform with the alternating series.
/// At a fixed operational time the terms rise and then fall, and the sum lies between 0 and the first term, so every two
/// successive partial sums enclose it. That is linear in Φ and so holds for every clock: no index needs finding.
/// </summary>
internal sealed class SeriesSampler
{
    private const int FirstBits = 64,
        Guard = 512,
        MostTerms = 3000;

    private readonly Subordinator clock;
    private readonly Spectrum spectrum;
    private readonly double time;
    private readonly ulong[] thresholds;

    private SeriesSampler(Subordinator clock, Spectrum spectrum, double time, int[] ends)
    {
        (this.clock, this.spectrum, this.time) = (clock, spectrum, time);
        thresholds = [.. Distribution(ends, FirstBits).Select(units => (ulong)BigInteger.Clamp(units, 0, ulong.MaxValue))];
    }

    /// <summary>The clock as a subordinator, if its series converges.</summary>
    public static Either<SwfError, Subordinator> Accept(Clock clock) =>
        clock is Subordinator { Regularity: not Regularity.Unknown, Growth: > 0 } levy
            ? levy
            : new SwfError(
                ErrorKind.NoExactSampler,
                "the series sampler needs a built-in subordinator with a drift or a stable-like part, "
                    + $"and for {clock} its series does not converge; use the clock method"
            );

    public static Either<SwfError, SeriesSampler> Of(Subordinator clock, Spectrum spectrum, double time) =>
        Ends(clock, spectrum, time, FirstBits, MostTerms).Case is int[] ends
            ? new SeriesSampler(clock, spectrum, time, ends)
            : SwfError.Limit(
                $"over a step of {time} the series sampler needs more than {MostTerms} terms; use the clock method, exact at any step"
            );

    public int Draw(Rng rng)
    {
        var u = rng.Bits();
        var level = Array.BinarySearch(thresholds, u) is var found && found < 0 ? ~found : found;
        return level < thresholds.Length && thresholds[level] - u > 2 && (level == 0 ? u > 2 : u - thresholds[level - 1] > 2)
            ? level
            : Refine(rng, u);
    }

    /// <summary>Draws more bits of the uniform, and sums to more bits, until the comparison is certain.</summary>
    internal int Refine(Rng rng, BigInteger u)
    {
        for (var bits = 2 * FirstBits; ; bits += FirstBits)
        {
            u = (u << FirstBits) + rng.Bits();
            var sums = Distribution((int[])Ends(clock, spectrum, time, bits, int.MaxValue), bits);
            var level = sums.FindIndex(sum => sum + 2 >= u);
            if (level >= 0 && sums[level] - u > 2)
                return level;
        }
    }

    // For each level that matters, the first term that can be left out; found in doubles, whose logarithms do not cancel.
    private static Option<int[]> Ends(Subordinator clock, Spectrum spectrum, double time, int bits, int mostTerms)
    {
        var (ends, logLaplace, negligible) = (new List<int>(), new List<double>(), -(bits + 20) * Math.Log(2));
        for (var m = 0; ; m++)
        {
            var (j, log) = (m, LogGamma.Multiset(m + spectrum.Total, m));
            for (; ; log += Math.Log(SpectralSeries.Ratio(j++, m, spectrum.Total)))
            {
                while (logLaplace.Count <= j)
                    logLaplace.Add(-time * clock.Exponent(spectrum[logLaplace.Count]));
                if (log + logLaplace[j] < negligible)
                    break;
                if (j >= mostTerms)
                    return None;
            }

            ends.Add(j);

            // Chernoff's bound on the levels above.
            var (start, z) = (new Resolvent(spectrum, double.PositiveInfinity), spectrum[m + 1] / 2);
            if (start.Log(m + 1, -z, out _).Real + Math.Log(spectrum[m + 1]) - (time * clock.Exponent(z)) < negligible || j == m)
                return ends.ToArray();
        }
    }

    /// <summary>P(level ≤ m) · 2^bits for each m, within 2.</summary>
    private List<BigInteger> Distribution(int[] ends, int bits)
    {
        // The coefficients reach 2^size, so that many more bits of Φ count.
        double LogGrowth(int j, int m) => Math.Max(0, Math.Log(SpectralSeries.Ratio(j, m, spectrum.Total)));
        var size = ends.Select(
            (end, m) => LogGamma.Multiset(m + spectrum.Total, m) + Enumerable.Range(m, end - m).Sum(j => LogGrowth(j, m))
        ).Max();
        var theta = Fixed.Of(spectrum.Total, bits + Guard + (int)(size / Math.Log(2)));
        Fixed Laplace(int j) => j == 0 ? theta.Like(1) : (clock.Exponent((theta + (j - 1)) * (j / 2.0)) * -time).Exp();
        BigInteger[] laplace = [.. Enumerable.Range(0, ends.Max()).Select(j => Laplace(j).Units)];

        // θ is a double, so (n + θ) · unit is a short whole number, and each ratio of coefficients is exact.
        var shift = Math.Max(0, 52 - Math.ILogB(spectrum.Total));
        BigInteger unit = BigInteger.One << shift,
            whole = Fixed.Of(spectrum.Total, shift).Units,
            leading = BigInteger.One << (bits + Guard),
            total = 0;
        BigInteger Plus(int n) => (n * unit) + whole;
        var sums = new List<BigInteger>();
        for (var m = 0; m < ends.Length; m++)
        {
            for (var (j, a) = (m, leading); j < ends[m]; j++)
            {
                total += a * laplace[j];
                a =
                    j == m
                        ? -a * Plus((2 * j) + 1) / unit
                        : -a * (Plus((2 * j) + 1) * Plus(m + j - 1)) / ((j + 1 - m) * unit * Plus((2 * j) - 1));
            }

            sums.Add(total >> (theta.Bits + Guard));
            leading = leading * Plus(2 * m) * Plus((2 * m) + 1) / ((m + 1) * unit * Plus(m));
        }

        return sums;
    }
}
