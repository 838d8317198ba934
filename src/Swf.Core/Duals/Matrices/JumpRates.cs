using Swf.Core.Clocks;
using Swf.Core.Clocks.Families;
using Swf.Core.Numerics;

namespace Swf.Core.Duals;

/// <summary>
/// Subordinates a generator G by Phillips' formula, bG + ∫ (exp(uG) − I) π(du), whose terms off the diagonal are positive.
/// </summary>
internal static class JumpRates
{
    private const int Moments = 50;

    /// <summary>The generator of the dual under <paramref name="clock"/>.</summary>
    /// <remarks>A user's clock has only its contour integrals, which keep rates down to 1e-12 of their sum; none if they fail.</remarks>
    public static Option<Generator> Of(Subordinator clock, RowAlgebra algebra) =>
        clock.Regularity != Regularity.Unknown
            ? Subordinate(clock, Generator.Plain(algebra))
            : ContourRow
                .Lenient(
                    new RateTransform(clock), new(algebra.Spectrum, algebra.Top), algebra.Top, clock.Exponent(algebra.Spectrum[algebra.Top])
                )
                .Map(rates => Sum(algebra, [(1, rates.Values)]));

    private static Option<Generator> Subordinate(Subordinator clock, Generator basis) =>
        clock switch
        {
            SumClock(var left, var right) =>
                from a in Subordinate(left, basis)
                from b in Subordinate(right, basis)
                select Sum(basis.Algebra, [(1, a.Rates), (1, b.Rates)]),
            ComposedSubordinator(var outer, var inner) => Subordinate(outer, basis).Bind(moved => Subordinate(inner, moved)),
            _ => ByContours(clock, basis) || clock.Decomposition.Bind(parts => ByParts(parts, basis)),
        };

    private static Option<Generator> ByContours(Subordinator clock, Generator basis) =>
        basis is { IsPlain: true, Algebra: var algebra } && !clock.IsDrift
            ? SubordinatorContours.Rates(clock, new(algebra.Spectrum, algebra.Top)).Map(rates => Sum(algebra, [(1, rates)]))
            : None;

    private static Option<Generator> ByParts(JumpParts parts, Generator basis)
    {
        Option<double[]> Jump(Subordinator size) =>
            basis.IsPlain ? SubordinatorRows.Row(size, basis.Algebra, 1) : Subordinate(size, basis).Map(moved => moved.Exp(1));
        var compounds = parts.Compounds.Select(jumps => Jump(jumps.Size).Map(row => (jumps.Rate, row))).Somes().ToArray();
        return compounds.Length == parts.Compounds.Length
            ? Sum(
                basis.Algebra, [(parts.Drift, basis.Rates), .. parts.PowerLaws.Select(law => (1.0, ByDoubling(law, basis))), .. compounds]
            )
            : None;
    }

    private static Generator Sum(RowAlgebra algebra, (double Factor, double[] Row)[] terms)
    {
        var rates = new double[algebra.Top + 1];
        foreach (var (factor, row) in terms)
            Vectors.AddScaled(row.AsSpan(0, algebra.Top), factor, rates);
        return new(algebra, rates);
    }

    /// <summary>
    /// ∫ exp(uG) c e^(−qu) u^(−1−α) du, octave by octave. With E = exp(a(G − q)) and Nₚ = ∫₀¹ exp(av(G − q)) (1 − v)ᵖ dv,
    /// the octave (a, 2a) gives c a (2a)^(−1−α) Σₚ (1+α)ₚ/p! 2⁻ᵖ E Nₚ, and Nₚ(2a) = 2^(−p−1) [Σⱼ C(p,j) Nⱼ + E Nₚ].
    /// The sum over p drops a relative 1e-13. The first a is so small that one event in it is all that counts.
    /// </summary>
    internal static double[] ByDoubling(PowerLaw jumps, Generator basis)
    {
        var (alpha, q, algebra) = (jumps.Index, jumps.Tempering, basis.Algebra);
        var scale = Math.Min(jumps.Cutoff, 1 / (basis.Leaving + q));
        var octaves = 44 + (int)Math.Log2(algebra.Top) + (double.IsFinite(jumps.Cutoff) ? (int)Math.Log2(jumps.Cutoff / scale) : 0);
        var a = Math.ScaleB(double.IsFinite(jumps.Cutoff) ? jumps.Cutoff : scale, -octaves);

        var (transition, rates, moments) = (basis.Step(a), new double[algebra.Top + 1], new double[Moments][]);
        Vectors.AddScaled(basis.Rates, jumps.Scale * Math.Pow(a, 1 - alpha) / (1 - alpha), rates);
        for (var p = 0; p < Moments; p++)
        {
            moments[p] = new double[rates.Length];
            Vectors.AddScaled(basis.Rates, a / ((p + 1) * (p + 2)), moments[p]);
            moments[p][^1] = (1 - (a * (basis.Leaving + q) / (p + 2))) / (p + 1);
        }

        for (; a < jumps.Cutoff && q * a < 800; a *= 2)
        {
            if (q == 0 && Vectors.LastPositive(transition) == 0)
            {
                // Every longer jump reaches level 0.
                rates[0] -= jumps.Scale * Math.Pow(a, -alpha) * Elementary.ExpM1(-alpha * Math.Log(jumps.Cutoff / a)) / alpha;
                break;
            }

            var (moved, tempering) = (algebra.Multiply(moments, transition), Math.Exp(-q * a));
            var weight = tempering * jumps.Scale * Math.Pow(2 * a, -alpha) / 2;
            for (var p = 0; p < Moments; weight *= (1 + alpha + p) / (2 * ++p))
                Vectors.AddScaled(moved[p], weight, rates);
            (moments, transition) = (Doubled(moments, moved, tempering), basis.Square(transition));
        }

        return rates;
    }

    private static double[][] Doubled(double[][] moments, double[][] moved, double tempering)
    {
        for (var p = 0; p < Moments; p++)
        {
            var weight = Math.ScaleB(1, -p - 1);
            Vectors.Scale(moved[p], tempering * weight);
            for (var j = 0; j <= p; weight *= (p - j) / (double)++j)
                Vectors.AddScaled(moments[j], weight, moved[p]);
        }

        return moved;
    }
}
