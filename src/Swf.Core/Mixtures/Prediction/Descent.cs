using System.Runtime.CompilerServices;
using Swf.Core.Numerics;

namespace Swf.Core.Mixtures;

/// <summary>One layer on its way down the lattice, leaving the share q(m,k) of itself at each level k.</summary>
internal sealed class Descent(Layer layer, double[] row, int top) : IDisposable
{
    private Box? box;
    private double[] current = [],
        spare = [];
    private int level = layer.Level;

    public Layer Layer => layer;

    public double[] Row => row;

    /// <summary>The highest level that is kept.</summary>
    public int Top => top;

    /// <summary>The lowest level that is reached.</summary>
    public int Bottom { get; } = Vectors.FirstPositive(row);

    public int[] Caps { get; } = layer.Ceiling;

    /// <summary>Whether anything of the layer stays at this level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Leaves(int level) => level <= top && row[level] > 0;

    /// <summary>Goes down through a band, adding to each of its levels.</summary>
    public void Through(Band band)
    {
        box ??= Begin();
        for (var lowest = Math.Max(band.Low, Bottom); ; level--)
        {
            if (level <= band.High && Leaves(level))
                band.Add(box, level, current, row[level]);
            if (level <= lowest)
                return;
            Stencil.Down(box, level, current, spare);
            (current, spare) = (spare, current);
        }
    }

    public void Dispose()
    {
        Scratch.Return(current);
        Scratch.Return(spare);
        (current, spare) = ([], []);
    }

    private Box Begin()
    {
        var (space, widest) = (new Box(Caps, level), 0);
        for (var k = Bottom; k <= level; k++)
            widest = Math.Max(widest, space.Size(0, k));
        (current, spare) = (Scratch.Rent(widest), Scratch.Rent(widest));
        current.AsSpan(0, space.Size(0, level)).Clear();
        layer.AddTo(space, current);
        return space;
    }
}
