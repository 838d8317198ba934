using System.Numerics;
using Swf.Core.Numerics;

namespace Swf.Core.Duals;

/// <summary>
/// A row in O(1) an entry. Through its saddle point an entry's contour integral hardly cancels, however small the entry is,
/// and neighbouring levels share a contour.
/// </summary>
internal sealed class ContourRow
{
    /// <summary>The absolute error that <see cref="Lenient"/> allows in a row of probabilities.</summary>
    public const double Floor = 1e-12;

    private const double FirstStep = 0.045,
        FinestStep = 2e-4;
    private const double LogNegligible = -680;

    private readonly RowTransform transform;
    private readonly Resolvent resolvent;
    private readonly double[] entries;
    private readonly int first,
        end;

    private ContourRow(RowTransform transform, Resolvent resolvent, int end, int first = 0) =>
        (this.transform, this.resolvent, this.first, this.end, entries) = (transform, resolvent, first, end, new double[end - first]);

    /// <summary>Levels 0 to count − 1, each to 1e-9 relative or 1e-290 absolute; none if one falls short.</summary>
    public static Option<double[]> Entries(
        RowTransform transform, Resolvent resolvent, int count, Option<SpectralSeries> series = default
    ) =>
        new ContourRow(transform, resolvent, count).Fill(series, 0).Map(row => row.Values);

    /// <summary>
    /// The same, but an entry that falls short may instead err by <see cref="Floor"/> times the row's <paramref name="scale"/>.
    /// </summary>
    public static Option<DualRow> Lenient(
        RowTransform transform,
        Resolvent resolvent,
        int count,
        double scale,
        Option<SpectralSeries> series = default
    ) => new ContourRow(transform, resolvent, count).Fill(series, Floor * scale);

    /// <summary>One entry, through its own saddle point; none if it falls short.</summary>
    public static Option<double> Entry(RowTransform transform, Resolvent resolvent, int k) =>
        new ContourRow(transform, resolvent, k + 1, k) is var row && row.Block(k, k, 0) > k ? row.entries[0] : None;

    private Option<DualRow> Fill(Option<SpectralSeries> series, double floor)
    {
        var error = DualRow.Underflow;
        for (int k = 0, reach = 0; k < end;)
        {
            var entry =
                k + 1 == resolvent.Top ? transform.NextToTop(resolvent.Spectrum, k + 1)
                : series.Case is SpectralSeries sum ? sum.Entry(k)
                : double.NaN;
            if (entry > 0)
            {
                entries[k++] = entry;
                continue;
            }

            // A contour serves levels on both sides of the one it is made for, so aim ahead.
            var aim = Math.Min(end - 1, k + (int)Math.Min(2 * reach / 5, Math.Min(k / 2, (resolvent.Top - k) / 3)));
            var next = aim > k ? Block(k, aim, 0) : k;
            if (next == k && (next = Block(k, k, 0)) == k && entry != 0)
            {
                if (floor == 0 || (next = Block(k, k, floor)) == k)
                    return None;
                error = 2 * floor;
            }

            (reach, k) = (entries[k] > 0 ? next - k : 0, Math.Max(next, k + 1));
        }

        return new DualRow(entries, error);
    }

    private int Block(int k, int aim, double floor)
    {
        var (low, high) = transform.Crossing(resolvent.Spectrum, k);
        var saddle = Saddle.Find(
            c => WithResolvent(transform.Guide(c), aim) - (aim > k || transform.RepelsFromLow ? Math.Log(c - low) : 0),
            low,
            high
        );
        if (SkipNegligible(k, saddle.Point) is var next && next > k)
            return next;

        // Below its rounding error A rises and falls by chance, which says nothing of the contour.
        var integrand = transform.Integrand(saddle.Point, k);
        double LogRounding(Complex s) => Math.Log(1.1e-16 * (4 + transform.Noise) * transform.Cancelled(s, k));
        double LogSize(Complex s) =>
            integrand(s) is var (logWeight, x) ? Math.Max(logWeight.Real, LogRounding(s)) + resolvent.Log(aim, x, out _).Real : 0;
        foreach (var contour in Hyperbola.Through(saddle, transform.Bends, LogSize))
        {
            for (var step = FirstStep; step > FinestStep; step /= 2)
            {
                if (ContourSweep.Start(transform, resolvent, k, contour, step).Case is not ContourSweep sweep)
                    break;
                next = Math.Max(next, k + sweep.Fill(entries.AsSpan(k - first), k, floor));
                if (next > aim || !sweep.WantsFinerStep)
                    break;
            }

            if (next > k || aim > k)
                break;
        }

        return next;
    }

    private double WithResolvent((double Log, double X) weight, int k) => weight.Log + resolvent.Log(k, weight.X, out _).Real;

    // Chernoff's bound at one point c clears a whole run of levels.
    private int SkipNegligible(int k, double c)
    {
        var (spectrum, envelope) = (resolvent.Spectrum, transform.Envelope(c));
        var x = envelope.X;
        if (!(spectrum[k] + x > 0))
            return k;
        var bound = WithResolvent(envelope, k) + Math.Log(spectrum[k] + Math.Max(x, 0));
        if (x <= 0)
            return bound < LogNegligible ? end : k;
        while (k < end && bound < LogNegligible)
            bound += Math.Log(1 + (x / spectrum[++k]));
        return k;
    }
}
