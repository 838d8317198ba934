using System.Buffers;
using Swf.Core.Numerics;

namespace Swf.Core.Mixtures;

/// <summary>
/// A prediction's passes for two types, where a level is one <see cref="Strip{T}"/>. What the descent leaves at each level goes on a
/// stack, which the ascent takes off. A band too large for the cache is lifted in pieces, and these are then joined.
/// </summary>
internal sealed class PairSweep<T> : IDisposable
    where T : struct, ILanes<T>
{
    private const int LargestWhole = 1 << 20,
        CachedWeights = 1 << 17,
        FewestLevelsInAPiece = 32;

    private readonly Theta theta;
    private readonly Descent[] descents;
    private readonly Strip<T>[] strips;
    private readonly int[] present;

    private PairSweep(Theta theta, Descent[] descents)
    {
        (this.theta, this.descents) = (theta, descents);
        (strips, present) = (new Strip<T>[descents.Length], new int[descents.Length]);
        for (var i = 0; i < strips.Length; i++)
            (strips[i] = new(descents[i].Layer.Level, descents[i].Layer.Level)).Add(descents[i].Layer);
    }

    /// <summary>The layer of each band, highest first.</summary>
    public static List<Layer> Run(Theta theta, Descent[] descents, List<BandPlan> plans)
    {
        using var sweep = new PairSweep<T>(theta, descents);
        var layers = new List<Layer>(plans.Count);
        foreach (var plan in plans)
        {
            if (sweep.Collect(plan).Case is Layer layer)
                layers.Add(layer);
        }

        return layers;
    }

    /// <summary>The sum of layers, given by rising level, on one level; exact within the caps, and none if nothing is left of it.</summary>
    public static Option<Layer> Lift(Theta theta, List<Layer> layers, int[] caps, int level)
    {
        using var sum = new Strip<T>(layers[0].Level, level);
        for (var i = 0; ; sum.Up(theta, [], 0))
        {
            while (i < layers.Count && layers[i].Level == sum.Level)
                sum.Add(layers[i++]);
            sum.Confine(caps);
            if (sum.Level == level)
                return sum.ToLayer();
        }
    }

    public void Dispose()
    {
        foreach (var strip in strips)
            strip.Dispose();
    }

    // Pieces of √levels hold the least memory, which matters more than the cache once a band is huge.
    private static int Capacity(long width, int levels) =>
        (int)(
            width * levels <= LargestWhole
                ? width * levels
                : Math.Max(CachedWeights, width * (width * levels > 1 << 29 ? Math.Sqrt(levels) : FewestLevelsInAPiece))
        );

    private Option<Layer> Collect(BandPlan band)
    {
        var (levels, width) = (band.High - band.Low + 1, Math.Min(band.Caps[0], band.Caps[1]) + (2 * T.Count));
        var (pieces, capacity) = (new List<Layer>(1), Capacity(width, levels));
        var (stack, windows) = (Scratch.Rent(capacity + Scratch.Slack), ArrayPool<int>.Shared.Rent(2 * levels));
        for (var high = band.High; high >= band.Low;)
        {
            var (held, end) = (0, Scratch.Aligned(stack));
            for (var full = end + capacity; high - held >= band.Low && end + width <= full; held++)
                end += windows[2 * held] = Push(high - held, stack.AsSpan(end, width), out windows[(2 * held) + 1]);

            using var sum = new Strip<T>(high - held, high);
            for (var i = held - 1; i >= 0; i--)
                sum.Up(theta, stack.AsSpan(end -= windows[2 * i], windows[2 * i]), windows[(2 * i) + 1]);
            if (sum.ToLayer().Case is Layer piece)
                pieces.Add(piece);
            high -= held;
        }

        Scratch.Return(stack);
        ArrayPool<int>.Shared.Return(windows);
        pieces.Reverse();
        return pieces.Count == 0 ? None
            : pieces is [var only] && only.Level == band.High ? only
            : Lift(theta, pieces, band.Caps, band.High);
    }

    // Brings every layer that leaves something at this level through it, and gives the length of their sum, which begins at the
    // count `start`.
    private int Push(int level, Span<double> room, out int start)
    {
        var (from, to, count) = (int.MaxValue, 0, 0);
        for (var i = 0; i < strips.Length; i++)
        {
            if (!descents[i].Leaves(level))
                continue;
            var strip = strips[i];
            while (strip.Level > level)
                strip.Down();
            if (!strip.IsEmpty)
                (from, to, present[count++]) = (Math.Min(from, strip.From), Math.Max(to, strip.To), i);
        }

        var row = room[..Math.Max(0, to - from)];
        for (var i = 0; i < count; i++)
        {
            var (strip, share) = (strips[present[i]], descents[present[i]].Row[level]);
            if (i == 0 && strip.To - strip.From == row.Length)
            {
                strip.DownWriting(share, row);
                continue;
            }

            if (i == 0)
                row.Clear();
            strip.DownAdding(share, row[(strip.From - from)..]);
        }

        start = from;
        return row.Length;
    }
}
