using System.Numerics;
using Swf.Core.Clocks;
using Swf.Core.Clocks.Families;
using Swf.Core.Numerics;

namespace Swf.Core.Duals;

/// <summary>
/// Rows under any clock with an inverse stage. Before its first kink a lone inverse has contours, which keep the relative accuracy.
/// The rest come from the clock's <see cref="ExponentialMixture"/>, with an absolute error that is measured.
/// </summary>
internal static class InverseClockRows
{
    private const double Wanted = 2e-13;

    // The rounding in the mixture's own weights, which is the same at every fineness and so does not show in their difference.
    private const double WeightRounding = 5e-14;

    /// <summary>Levels 0 to count − 1; none if no route works.</summary>
    public static Option<DualRow> Of(Stages clock, Resolvent start, int count, double time) =>
        (clock.Outer.Case, (Subordinator)clock.Inverted) switch
        {
            // b · inverse(S) is the inverse of S at 1/b of its speed, which has the quicker routes.
            (Subordinator { IsDrift: true, DriftRate: var b }, var slowed) =>
                Of(new(None, new ComposedSubordinator(slowed, new DriftClock(1 / b)), clock.Inner), start, count, time),
            (not Subordinator, var inverted) when clock.Inner.IsNone =>
                BeforeKinks(inverted, start, count, time) || ByMixture(clock, start, count, time),
            _ => ByMixture(clock, start, count, time),
        };

    internal static Option<DualRow> ByMixture(Stages clock, Resolvent start, int count, double time)
    {
        // A narrower sector leaves the rays more room, and so needs fewer nodes, but high levels need a wide one.
        double[] rooms =
            clock.Inner.IsNone ? [0]
            : clock.Outer.IsNone ? [1.2, 0.4, 0.15, 0.05]
            : [0.37, 0];

        // Just past a kink the series must resolve the distance to it, so a row that would be refused gets three more doublings.
        var (finest, spare) = (ClockLaplace.FinestLevel(clock, time), clock.Inner.IsNone ? 3 : 0);
        Option<DualRow> Within(double room) =>
            Refined(finest, spare, level => At(clock, start, count, time, (Math.PI / 2) - room, level));
        static double Error(Option<DualRow> row) => row.Match(found => found.AbsoluteError, double.PositiveInfinity);
        Option<DualRow> Better(Option<DualRow> best, double room) =>
            Error(best) >= 1e-11 && Within(room) is var row && Error(row) < Error(best) ? row : best;
        var tried = ((Subordinator)clock.Inverted).Regularity == Regularity.CutPlane ? rooms : rooms[..1];
        return tried.Aggregate(Option<DualRow>.None, Better);
    }

    // The mixture's terms have the size of Φ at an exponential time, even where Φ itself has fallen far below that.
    internal static HalfPlaneTransform Transform(ExponentialMixture mixture, Stages clock, double time, double sector) =>
        new(mixture.At, ClockLaplace.Atom(clock, time), z => ClockLaplace.Rough(clock, time, z), 1000, vertical: sector > 1.5);

    private static Option<DualRow> BeforeKinks(Subordinator inverted, Resolvent start, int count, double time) =>
        from delays in Delays.Of(inverted, time)
        where delays.Jumps == 0 || time <= 1
        from entries in ContourRow.Entries(new InverseTransform(delays, time), start, count)
        select new DualRow(entries);

    private static Option<DualRow> Refined(int finest, int spare, Func<int, Option<DualRow>> at)
    {
        Option<DualRow> After(DualRow coarse, int level) =>
            from fine in coarse.AbsoluteError < 1e-6 || spare > 0 ? at(level) : None
            let change = coarse.Values.Zip(fine.Values, (a, b) => Math.Abs(a - b) - (DualRow.Relative * b / 2)).Append(0).Max()
            let row = fine with { AbsoluteError = fine.AbsoluteError + change }
            let isLast = spare > 0 && row.AbsoluteError >= 1e-5
                ? level >= finest + spare
                : level >= finest || change < Math.Max(Wanted, fine.AbsoluteError)
            select isLast ? row : After(fine, level + 1).IfNone(row);
        return at(0).Bind(coarsest => After(coarsest, 1));
    }

    // An error that all finenesses share would not show in their difference, but it shows in the sum of a whole row.
    private static Option<DualRow> At(Stages clock, Resolvent start, int count, double time, double sector, int level)
    {
        var mixture = ExponentialMixture.Of(clock, time, sector, start.Spectrum[1] / 100, level);
        var found = clock.Outer.IsNone
            ? Summed(mixture, start, count)
            : ByContour(mixture, Transform(mixture, clock, time, sector), start, count);
        return from row in found
               let missing = count > start.Top ? Math.Abs(Vectors.Sum(row.Values) - 1) - DualRow.Relative : 0
               let error = row.AbsoluteError + mixture.RangeError + (clock.Outer.IsNone ? 0 : WeightRounding)
               select row with { AbsoluteError = missing > count * error ? missing : error };
    }

    // At an exponential time of rate x the plain dual's law is x ρₓ.
    private static DualRow Summed(ExponentialMixture mixture, Resolvent start, int count)
    {
        var (values, rates, size) = (new double[count], start.Spectrum.UpTo(count), 0.0);
        foreach (var (weight, x) in mixture.Terms)
        {
            var first = 2 * weight * Elementary.Exp(start.Log(count - 1, x, out _));
            double real = first.Real,
                imaginary = first.Imaginary,
                largest = 0,
                scale = 1 / (1 + Elementary.Size(x)),
                b = x.Imaginary * scale;

            // Downwards a term only falls, unless its rate is so low that level 0 takes nearly all.
            var negligible = scale < 0.5 ? 1e-40 : 0;
            for (var k = count - 1; k >= 0 && Math.Abs(real) + Math.Abs(imaginary) is var term && !(term < negligible); k--)
            {
                (values[k], largest) = (values[k] + real, term > largest ? term : largest);
                if (k <= 1)
                {
                    // λ₀ = 0, and the square of the rate alone may underflow.
                    var last = new Complex(real, imaginary) / x * rates[k];
                    (real, imaginary) = (last.Real, last.Imaginary);
                    continue;
                }

                var a = (rates[k - 1] + x.Real) * scale;
                var factor = rates[k] * scale / ((a * a) + (b * b));
                (real, imaginary) = (((real * a) + (imaginary * b)) * factor, ((imaginary * a) - (real * b)) * factor);
            }

            size += largest;
        }

        values[0] += mixture.Endless;
        values[^1] += count > start.Top ? mixture.Still : 0;
        return new(Array.ConvertAll(values, q => Math.Max(q, 0)), (2e-16 * size) + 1e-30);
    }

    private static Option<DualRow> ByContour(ExponentialMixture mixture, RowTransform transform, Resolvent start, int count)
    {
        var below = (int)Math.Min(count, start.Top);
        double[] top = count > below ? [Math.Clamp(mixture.At(start.Spectrum[start.Top]).Real, 0, 1)] : [];
        return ContourRow.Lenient(transform, start, below, 1).Map(row => row with { Values = [.. row.Values, .. top] });
    }
}
