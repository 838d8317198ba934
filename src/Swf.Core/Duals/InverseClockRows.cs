using System.Numerics;
using Swf.Core.Clocks;
using Swf.Core.Numerics;

namespace Swf.Core.Duals;

/// <summary>Rows under any clock with an inverse stage, from its <see cref="ExponentialMixture"/>. Their error is absolute, and measured.</summary>
internal static class InverseClockRows
{
    private const double Wanted = 2e-13;

    // The rounding in the mixture's own weights, which is the same at every fineness and so does not show in their difference.
    private const double WeightRounding = 5e-14;

    /// <summary>Levels 0 to count − 1; null if no route works.</summary>
    public static DualRow? Of(Stages clock, Resolvent start, int count, double time)
    {
        DualRow? best = null;

        // A narrower sector leaves the rays more room, and so needs fewer nodes, but high levels need a wide one.
        foreach (
            var room in clock.Inner is null ? [0]
            : clock.Outer is null ? [1.2, 0.4, 0.15, 0.05]
            : new[] { 0.37, 0 }
        )
        {
            var row = Refined(ClockLaplace.FinestLevel(clock, time), level => At(clock, start, count, time, (Math.PI / 2) - room, level));
            best = row?.AbsoluteError < (best?.AbsoluteError ?? double.PositiveInfinity) ? row : best;
            if (best?.AbsoluteError < 1e-11 || clock.Inverted!.Regularity != Regularity.CutPlane)
                break;
        }

        return best;
    }

    private static DualRow? Refined(int finest, Func<int, DualRow?> at)
    {
        var (coarse, row) = (at(0), (DualRow?)null);
        for (var level = 1; coarse?.AbsoluteError < 1e-6 && at(level) is { } fine; level++)
        {
            var change = coarse.Values.Zip(fine.Values, (a, b) => Math.Abs(a - b) - (DualRow.Relative * b / 2)).Append(0).Max();
            (coarse, row) = (fine, fine with { AbsoluteError = fine.AbsoluteError + change });
            if (change < Math.Max(Wanted, fine.AbsoluteError) || level >= finest)
                break;
        }

        return row;
    }

    private static DualRow? At(Stages clock, Resolvent start, int count, double time, double sector, int level)
    {
        var mixture = ExponentialMixture.Of(clock, time, sector, start.Spectrum[1] / 100, level);
        var row = clock.Outer is null
            ? Summed(mixture, start, count)
            : ByContour(mixture, ClockLaplace.Atom(clock, time), sector, start, count);
        if (row is null)
            return null;

        // An error that all finenesses share would not show in their difference, but it shows in the sum of a whole row.
        var missing = count > start.Top ? Math.Abs(Vectors.Sum(row.Values) - 1) - DualRow.Relative : 0;
        var error = row.AbsoluteError + mixture.RangeError + (clock.Outer is null ? 0 : WeightRounding);
        return row with { AbsoluteError = missing > count * error ? missing : error };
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

    private static DualRow? ByContour(ExponentialMixture mixture, double atom, double sector, Resolvent start, int count)
    {
        var below = (int)Math.Min(count, start.Top);
        var row = ContourRow.Lenient(new HalfPlaneTransform(mixture.At, atom, 1000, vertical: sector > 1.5), start, below, 1);
        return row is not null && count > below
            ? row with
            {
                Values = [.. row.Values, Math.Max(0, mixture.At(start.Spectrum[start.Top]).Real)],
            }
            : row;
    }
}
