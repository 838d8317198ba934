using Swf.Core.Numerics;

namespace Swf.Core.Mixtures;

/// <summary>The levels from Low to High, to be lifted to High within these caps.</summary>
internal sealed record BandPlan(int Low, int High, int[] Caps);

/// <summary>
/// Chooses the levels on which a prediction leaves its result. The choice changes the cost of later steps, never the law.
/// One level is cheapest, unless types are many and counts sparse, when lifting would fill a far larger lattice; or unless
/// the clock often stands still, when only separate layers show that old samples have lost their weight.
/// </summary>
internal static class Banding
{
    private const int NarrowestBand = 24;
    private const double LargestWhole = 2e6;

    /// <summary>The bands, highest first.</summary>
    public static List<BandPlan> Plan(Descent[] descents, bool keepLattice)
    {
        var (top, bottom) = (0, int.MaxValue);
        foreach (var descent in descents)
            (top, bottom) = (Math.Max(top, descent.Top), Math.Min(bottom, descent.Bottom));

        var lattice = keepLattice || IsSparse(Caps(descents, 0, top, 0), bottom, top);
        var plans = new List<BandPlan>();
        for (var high = top; high >= bottom;)
        {
            var low = lattice ? high : Math.Max(bottom, NextEdge(descents, high) + 1);
            Add(plans, descents, low, high);
            high = low - 1;
        }

        return plans;
    }

    /// <summary>Whether descending from every level of the box costs less than descending from one whole level.</summary>
    public static bool IsSparse(ReadOnlySpan<int> caps, int bottom, int top) =>
        caps.Length > 3 && Box.Volume(caps, 0, top) * (top - bottom + 1) / 4 < Box.Simplex(caps.Length + 1, top);

    /// <summary>A band too large for the processor's cache, in pieces that are lifted apart and then joined; the highest first.</summary>
    public static List<BandPlan> Pieces(Descent[] descents, BandPlan band)
    {
        var levels = band.High - band.Low + 1;
        var each = LevelsInAPiece(Box.Volume(band.Caps, band.Low, band.High), levels);
        if (each >= levels)
            return [band];
        var pieces = new List<BandPlan>();
        for (var high = band.High; high >= band.Low; high -= each)
            Add(pieces, descents, Math.Max(band.Low, high - each + 1), high);
        return pieces;
    }

    /// <summary>The weights held at once for a band of this volume: one piece, and the results of all.</summary>
    public static double Held(double volume, int levels) =>
        LevelsInAPiece(volume, levels) is var each ? volume * ((each / (double)levels) + (2.0 / each)) : 0;

    private static int LevelsInAPiece(double volume, int levels) =>
        volume < LargestWhole ? levels : (int)Math.Max(Math.Sqrt(levels), levels * (LargestWhole / 8) / volume);

    private static void Add(List<BandPlan> plans, Descent[] descents, int low, int high)
    {
        if (Array.Exists(descents, d => d.Top >= low && d.Bottom <= high))
            plans.Add(new(low, high, Caps(descents, low, high, high - low)));
    }

    // Edges move with the layers, so what stands still is never lifted. New ones open under a lowest layer that has grown.
    private static int NextEdge(Descent[] descents, int high)
    {
        var edge = -1;
        foreach (var descent in descents)
            edge = descent.Top >= NarrowestBand && descent.Top <= 0.8 * high ? Math.Max(edge, descent.Top) : edge;
        var (lowest, next) = (descents[0], high >= descents[0].Top ? descents[0].Top / 2 : high / 4);
        var opens = edge < 0 && lowest.Top == lowest.Layer.Level && next >= NarrowestBand;
        return opens && Vectors.Sum(lowest.Row.AsSpan(0, next)) > 1e-9 ? next : edge;
    }

    private static int[] Caps(Descent[] descents, int low, int high, int room)
    {
        var caps = new int[descents[0].Caps.Length];
        foreach (var descent in descents)
        {
            for (var i = 0; i < caps.Length && descent.Top >= low && descent.Bottom <= high; i++)
                caps[i] = Math.Max(caps[i], Math.Min(high, descent.Caps[i] + room));
        }

        return caps;
    }
}
