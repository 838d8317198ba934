using System.Runtime.CompilerServices;
using Swf.Core.Numerics;

namespace Swf.Core.Mixtures;

/// <summary>One layer's way down the lattice: it leaves the share q(m,k) of itself at each level k.</summary>
/// <param name="Layer">The layer, on level m.</param>
/// <param name="Row">q(m,·).</param>
/// <param name="Top">The highest level that is kept.</param>
internal sealed record Descent(Layer Layer, double[] Row, int Top)
{
    /// <summary>The lowest level that is reached.</summary>
    public int Bottom { get; } = Vectors.FirstPositive(Row);

    public int[] Caps { get; } = Layer.Ceiling;

    /// <summary>Whether anything of the layer stays at this level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Leaves(int level) => level <= Top && Row[level] > 0;
}
