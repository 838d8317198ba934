using MathNet.Numerics;
using Swf.Core.Numerics;

namespace Swf.Core.Duals;

/// <summary>
/// Exact draws of the plain dual's level from infinity, at any time, at a cost that does not depend on it.
/// A low level comes from a table at a slightly earlier time, and a few deaths. A high one is the quantile of a normal variate:
/// an expansion places it, and where that is too near a whole number to be sure, the exact distribution function decides.
/// </summary>
internal sealed class EntranceSampler(Spectrum spectrum)
{
    private const int Spacing = 4,
        Tables = 40,
        Guides = 512;

    // Above this, a level that the expansion misplaces by one changes the law of the shares by under 1e-18.
    private const double HighestChecked = 1 << 30;

    // Each is made when first needed and never changed; threads that race make the same one.
    private readonly Table?[] tables = new Table?[Tables];
    private double[]? earliest;

    /// <summary>An operational time after which the level is 0, but for a probability under 1e-17.</summary>
    public double Forgetting => 100 / Math.Min(spectrum[1], 1);

    /// <summary>What the draws at one time share.</summary>
    public Plan For(double time)
    {
        var level = time < 1e-300 ? double.PositiveInfinity : EntranceDistribution.MeanLevel(spectrum, time);
        if (level >= Spacing * Tables)
            return double.IsFinite(level) ? Expansion(time, level) : new() { Centre = level };
        var index = (int)(level / Spacing);
        return new() { Time = time, Low = tables[index] ??= Tabulate(EntranceDistribution.TimeOf(spectrum, Spacing * (index + 1))) };
    }

    /// <summary>The same for a time that will be drawn at very often: a table of its own spares the deaths, and costs 0.2 ms.</summary>
    public Plan ForMany(double time) =>
        For(time) is { Low: not null } && time < Forgetting ? new() { Time = time, Low = Tabulate(time) } : For(time);

    /// <summary>The level, which is infinite at time 0.</summary>
    public double Draw(Rng rng, in Plan plan)
    {
        if (plan.Low is { } table)
        {
            var u = rng.Uniform();
            int i = table.Guide[(int)(u * Guides)];
            while (u > table.AtMost[i])
                i++;
            return Descend(rng, i, plan.Time - table.Time);
        }

        if (double.IsInfinity(plan.Centre))
            return plan.Centre;
        var z = rng.Normal();
        double whole = Math.Floor(plan.Centre),
            place = plan.Place(z),
            step = Math.Ceiling(place),
            doubt = plan.Doubt(z);
        return (step - place > doubt && step - place < 1 - doubt) || whole > HighestChecked
            ? whole + step
            : Decide((int)Math.Max(0, whole + Math.Round(place)), plan.Time, z, between: doubt < 0.5);
    }

    /// <summary>The level after a time, from a finite one, death by death.</summary>
    public int Descend(Rng rng, int level, double time)
    {
        while (time > 0 && level > 0 && (time -= rng.Exponential() / spectrum[level]) > 0)
            level--;
        return level;
    }

    // The least k with P(level ≤ k) ≥ Φ(z); it may be known to be this level or the next.
    private int Decide(int level, double time, double z, bool between)
    {
        var tail = SpecialFunctions.Erfc(Math.Abs(z) / Math.Sqrt(2)) / 2;
        bool Reaches(int k) =>
            EntranceDistribution.At(spectrum, k, time) is var (atMost, above) && (z < 0 ? atMost >= tail : above <= tail);
        if (between)
            return Reaches(level) ? level : level + 1;
        while (!Reaches(level))
            level++;
        while (level > 0 && Reaches(level - 1))
            level--;
        return level;
    }

    /// <summary>The table at a time: the earliest law, carried on by a positive product.</summary>
    internal Table Tabulate(double time)
    {
        var start = EntranceDistribution.TimeOf(spectrum, Spacing * Tables);
        var law = earliest ??= Probabilities(start);
        var algebra = new RowAlgebra(spectrum, law.Length - 1);
        var atMost = time > start ? algebra.Multiply(law, Generator.Plain(algebra).Exp(time - start)) : [.. law];
        for (var k = 1; k < atMost.Length; k++)
            atMost[k] += atMost[k - 1];
        atMost[^1] = 1;
        var guide = new short[Guides];
        for (int g = 0, k = 0; g < Guides; guide[g++] = (short)k)
        {
            while (atMost[k] * Guides < g)
                k++;
        }

        return new(time, guide, atMost);
    }

    // The level's variance is at most its mean, so under 1e-17 lies beyond this reach.
    private double[] Probabilities(double time)
    {
        const int Middle = Spacing * Tables,
            Reach = 125;
        var (law, below) = (new double[Middle + Reach], (AtMost: 0.0, Above: 1.0));
        for (var k = Middle - Reach; k < law.Length; k++)
        {
            var next = EntranceDistribution.At(spectrum, k, time);
            (law[k], below) = (k < Middle ? next.AtMost - below.AtMost : below.Above - next.Above, next);
        }

        return law;
    }

    // The Cornish-Fisher quantile of the time to come down to k, equated to t and solved for k, as a cubic in z.
    // In units of 1/λ the time's r-th cumulant is (r−1)! Iᵣ, with Iᵣ = λ(x)ʳ ∫ₓ^∞ λ⁻ʳ; g is λ′/λ.
    private Plan Expansion(double time, double x)
    {
        var h = (spectrum.Total - 1) / 2;
        double y = x + h,
            s = h / y * (h / y),
            width = x / y * (x + (2 * h)),
            g = 2 / width;
        double Integral(int r, double previous)
        {
            if (s > 0.1)
                return width * (1 - (((2 * r) - 3) * previous / y)) / ((2 * r - 2) * s);
            var sum = 1.0;
            for (var (n, term) = (0, 1.0); term > 1e-12; n++)
                sum += term *= s * (n + 0.5) / (n + r + 0.5);
            return width * sum / ((2 * r) - 1);
        }

        double v = Integral(2, s > 0.1 ? spectrum[x] * time : 0),
            i3 = Integral(3, v),
            skew = 2 * i3 / v,
            kurtosis = 6 * Integral(4, i3) / v,
            sigma = Math.Sqrt(v);
        double gv = g * v,
            square = ((gv - 1) / 2) + (skew / 6),
            constant = -skew / 6,
            pull = gv - 0.5,
            bend = (skew - 2) / 6;
        var cubic = (pull * square) - (((2 * gv * gv) - (gv * v / y)) / 6) + (gv / 2) - 0.125 + bend + (kurtosis / 24) - (skew * skew / 18);
        var linear = (pull * constant) - bend - (kurtosis / 8) + (5 * skew * skew / 36);
        return new()
        {
            Time = time,
            Centre = x,
            Constant = x - Math.Floor(x) - 0.5 + constant,
            Linear = sigma + (linear / sigma),
            Square = square,
            Cubic = cubic / sigma,
        };
    }

    /// <summary>A table, or the cubic that gives the level less the whole part of <see cref="Centre"/>.</summary>
    internal struct Plan
    {
        public double Time,
            Centre,
            Constant,
            Linear,
            Square,
            Cubic;
        public Table? Low;

        public readonly double Place(double z) => Constant + (z * (Linear + (z * (Square + (z * Cubic)))));

        /// <summary>Over twice the most by which the cubic errs, for |θ| up to 1e6 and |z| up to 8.5; a test holds it to that.</summary>
        public readonly double Doubt(double z) => (0.15 + (0.03 * z * z * z * z)) / Centre;
    }

    /// <summary>
    /// The distribution function at one time, and for each slice of the unit interval the level at which a search begins.
    /// </summary>
    internal sealed record Table(double Time, short[] Guide, double[] AtMost);
}
