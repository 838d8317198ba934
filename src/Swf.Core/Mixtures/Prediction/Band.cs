using Swf.Core.Numerics;

namespace Swf.Core.Mixtures;

/// <summary>Collects weights on consecutive levels, and lifts them to the highest by Horner's rule.</summary>
internal sealed class Band : IDisposable
{
    private readonly Box box;
    private readonly int[] offsets;
    private readonly double[] store;

    /// <param name="caps">The box, which must leave room for lifting.</param>
    /// <param name="low">The lowest level.</param>
    /// <param name="high">The highest level.</param>
    public Band(int[] caps, int low, int high)
    {
        (box, Low, High, offsets) = (new(caps, high), low, high, new int[high - low + 2]);
        for (var k = low; k <= high; k++)
            offsets[k - low + 1] = offsets[k - low] + box.Size(0, k);
        store = Scratch.Rent(offsets[^1]);
        store.AsSpan(0, offsets[^1]).Clear();
    }

    public int Low { get; }

    public int High { get; }

    /// <summary>Adds a level of a box that lies within this one.</summary>
    public void Add(Box from, int level, ReadOnlySpan<double> source, double factor)
    {
        var target = At(level);
        if (from.Size(0, level) == target.Length)
            Vectors.AddScaled(source[..target.Length], factor, target);
        else
            Stencil.Add(from, [], level, source, factor, box, level, target);
    }

    public Layer? Lift(Theta theta)
    {
        for (var k = Low; k < High; k++)
            Stencil.AddUp(box, theta, k, At(k), At(k + 1));
        return new Layer(new(new int[theta.Types]), box, High, At(High).ToArray()).Trimmed();
    }

    public void Dispose() => Scratch.Return(store);

    private Span<double> At(int level) => store.AsSpan(offsets[level - Low], offsets[level - Low + 1] - offsets[level - Low]);
}
