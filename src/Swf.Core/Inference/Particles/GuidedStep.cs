using System.Runtime.CompilerServices;
using Swf.Core.Mixtures;
using Swf.Core.Numerics;

namespace Swf.Core.Inference.Particles;

/// <summary>
/// One particle's move and weight, in O(K). A particle is a point n of the dual's lattice, so the shares are integrated out.
/// If m of infinitely many lineages outlive the gap, n falls to l, of level k, with probability
/// Π C(nᵢ,lᵢ) · m₍ₖ₎ (|θ|+k)_{|n|−k} / (m+|θ|)_{|n|}. The proposal thins each type binomially, at the odds that put its mean at
/// the mode of that probability times the next sample's; it is the wider of the two, so the weights are bounded.
/// </summary>
internal sealed class GuidedStep
{
    private const int LongestTable = 1 << 15;
    private const double NormalFrom = 4.5,
        RootTwoPi = 2.5066282746310002;

    private readonly Theta theta;
    private readonly double[] smoothed;
    private readonly Rising[] types;
    private readonly Rising total,
        factorial;

    /// <param name="theta">θ.</param>
    /// <param name="most">The greatest count that will be met.</param>
    public GuidedStep(Theta theta, int most)
    {
        var length = Math.Min(most + 256, LongestTable);
        (this.theta, total, factorial, types) = (theta, new(theta.Total, length), new(1, length), new Rising[theta.Types]);

        // A tiny θ makes the weight of l = 0 tiny, and must not make the odds huge.
        smoothed = Array.ConvertAll(theta.Values.ToArray(), value => value + 0.5);
        for (var i = 0; i < types.Length; i++)
            types[i] = i > 0 && theta[i] == theta[i - 1] ? types[i - 1] : new(theta[i], Math.Min(length, 32 * LongestTable / types.Length));
    }

    /// <summary>The logarithm of a sample's multinomial coefficient, which <see cref="Move"/> leaves out.</summary>
    public double LogOrderings(Counts sample)
    {
        var log = factorial.Of(0, sample.Total);
        foreach (var count in sample.Values)
            log -= factorial.Of(0, count);
        return log;
    }

    /// <summary>log μ(n+c)/μ(n): the probability, under Dir(θ+n), of one ordering of the counts c.</summary>
    public double LogMoment(ReadOnlySpan<int> n, ReadOnlySpan<int> c)
    {
        var (log, level, size) = (0.0, 0, 0);
        for (var i = 0; i < n.Length; (level, size, i) = (level + n[i], size + c[i], i + 1))
            log += types[i].Of(n[i], c[i]);
        return log - total.Of(level, size);
    }

    /// <summary>Writes l + y, and returns the logarithm of the importance weight.</summary>
    public double Move(Rng rng, ReadOnlySpan<int> n, double m, Counts sample, Span<int> next)
    {
        var y = sample.Values;
        var (level, log) = (0, 0.0);
        foreach (var count in n)
            level += count;
        if (m == 0 || level == 0)
            next.Clear();
        else if (m > 1e16 * level * (level + theta.Total))
            n.CopyTo(next);
        else
            log = Thin(rng, n, level, m, sample, next);

        log += LogMoment(next, y);
        for (var i = 0; i < y.Length; i++)
            next[i] += y[i];
        return log;
    }

    private double Thin(Rng rng, ReadOnlySpan<int> n, int level, double m, Counts sample, Span<int> l)
    {
        // At the mode the odds are (m−k)/(|θ|+k+|y|) · (θᵢ+lᵢ+yᵢ)/(θᵢ+lᵢ). One Newton step from the prior's k gives the first factor.
        var y = sample.Values;
        double all = m + level + theta.Total,
            k = m * level / all,
            spare = m * (m + theta.Total) / all,
            rest = theta.Total + k + sample.Total;
        var odds = spare / rest;
        if (sample.Total > 0)
        {
            double excess = -k,
                share = spare / (spare + rest),
                pull = (1 / spare) + (1 / rest);
            for (var i = 0; i < n.Length; i++)
                excess += Mode(share, n[i], y[i], i);

            // The slope of the mode's level in the log-odds, as if all types were one.
            var mode = Math.Clamp(k + excess, 0, level);
            var slope = mode * (level - mode) / (level + ((level - mode) * sample.Total / (mode + sample.Total + 1)));
            odds *= Math.Exp(Math.Clamp(-excess * pull / (1 + (slope * pull)), -2, 2));
        }

        double p = odds / (1 + odds),
            log = 0,
            widths = 1;
        var kept = 0;

        // The roots come first, in a loop without branches, so that they overlap.
        Span<double> shapes = stackalloc double[2 * n.Length];
        for (var i = 0; i < n.Length; i++)
        {
            var mode = shapes[2 * i] = Mode(p, n[i], y[i], i);
            shapes[(2 * i) + 1] = Math.Sqrt(mode * (n[i] - mode) / n[i]);
        }

        for (var i = 0; i < n.Length; kept += l[i++])
        {
            double mode = shapes[2 * i],
                width = shapes[(2 * i) + 1];
            if (!(width > NormalFrom))
            {
                log += Binomially(rng, n[i], odds * (1 + (y[i] / (smoothed[i] + mode))), out l[i]);
                continue;
            }

            // A rounded normal is far cheaper. Its density before rounding gives an equally unbiased weight.
            var z = rng.Normal();
            var drawn = double.ConvertToIntegerNative<int>(Math.Floor(mode + (width * z) + 0.5));
            l[i] = (uint)drawn <= (uint)n[i] ? drawn : 0;
            log += l[i] == drawn ? (z * z / 2) + factorial.Of(n[i] - drawn, drawn) - factorial.Of(0, drawn) : double.NegativeInfinity;
            if ((widths *= width * RootTwoPi) > 1e200)
                (log, widths) = (log + Math.Log(widths), 1);
        }

        return kept > m
            ? double.NegativeInfinity
            : log + (widths > 1 ? Math.Log(widths) : 0) + factorial.Of(m - kept, kept) + total.Of(kept, level - kept) - total.Of(m, level);
    }

    // Returns log C(n,l) less the log-probability of l.
    private static double Binomially(Rng rng, int n, double odds, out int l)
    {
        var lesser = odds < 1 ? odds : 1 / odds;
        var few = n == 0 ? 0 : (int)rng.Binomial(n, lesser / (1 + lesser));
        l = odds < 1 ? few : n - few;
        return n == 0 ? 0 : (n * Math.Log(1 + lesser)) - (few == 0 ? 0 : few * Math.Log(lesser));
    }

    // The l with p (n − l)(a + l + y) = (1 − p) l (a + l).
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Mode(double p, int n, int y, int type)
    {
        double a = smoothed[type],
            half = ((p * (n - y)) - a) / 2;
        return half + Math.Sqrt((half * half) + (p * n * (a + y)));
    }

    /// <summary>log (a + from)ₙ, from a table where it reaches.</summary>
    private sealed class Rising
    {
        private readonly double a;
        private readonly double[] table;

        public Rising(double a, int length)
        {
            (this.a, table) = (a, new double[length]);
            for (var n = 1; n < length; n++)
                table[n] = n % 64 == 0 ? LogGamma.Rising(a, n) : table[n - 1] + Math.Log(a + (n - 1));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Of(int from, int n) => from + n < table.Length ? table[from + n] - table[from] : LogGamma.Rising(a + from, n);

        public double Of(double from, int n) =>
            from + n < table.Length ? table[(int)from + n] - table[(int)from] : LogGamma.Rising(a + from, n);
    }
}
