using System.Runtime.CompilerServices;
using Swf.Core.Numerics;

namespace Swf.Core.Mixtures;

/// <summary>
/// Numbers the lattice points 0 ≤ m ≤ caps of each level, in lexicographic order. A block (j, r) holds the points whose
/// types j to K−1 total r; a block of the last two types is a run, which is contiguous in the count of type K−2.
/// </summary>
internal sealed class Box
{
    private readonly int[] reach;

    // below[j][r] counts the points in the blocks (j, 0) to (j, r−1). It may wrap around: differences that fit are still exact.
    private readonly int[][] below;

    /// <param name="caps">The largest count of each type; kept, not copied.</param>
    /// <param name="top">The highest level that will be asked for.</param>
    public Box(int[] caps, int top)
    {
        (Caps, reach, below) = (caps, new int[caps.Length + 1], new int[caps.Length - 1][]);
        for (var j = caps.Length - 1; j >= 0; j--)
        {
            reach[j] = (int)Math.Min((long)reach[j + 1] + caps[j], int.MaxValue);
            if (j == 0 || j > RunType)
                continue;
            below[j] = new int[top + 2];
            for (var r = 0; r <= top; r++)
                below[j][r + 1] = unchecked(below[j][r] + Size(j, r));
        }
    }

    public int[] Caps { get; }

    /// <summary>K − 2, the type along which runs lie.</summary>
    public int RunType => Caps.Length - 2;

    /// <summary>What a type's count gains from one point of a run to the next.</summary>
    public int Step(int type) => type < RunType ? 0 : type == RunType ? 1 : -1;

    /// <summary>The least count of type j in block (j, r).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int First(int j, int r) => Math.Max(0, r - reach[j + 1]);

    /// <summary>The greatest count of type j in block (j, r).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Last(int j, int r) => Math.Min(r, Caps[j]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Size(int j, int r) => r > reach[j] ? 0 : Offset(j, r, Last(j, r) + 1);

    /// <summary>Where, within block (j, r), the points with this count of type j begin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Offset(int j, int r, int count) =>
        j == RunType ? count - First(j, r) : unchecked(below[j + 1][r - First(j, r) + 1] - below[j + 1][r - count + 1]);

    /// <summary>Where a point lies within its level.</summary>
    public int IndexOf(ReadOnlySpan<int> point, int level)
    {
        var index = 0;
        for (var j = 0; j <= RunType; level -= point[j++])
            index += Offset(j, level, point[j]);
        return index;
    }

    /// <summary>The most points in any one of these levels.</summary>
    public int Widest(int bottom, int top)
    {
        var widest = 0;
        for (var level = bottom; level <= top; level++)
            widest = Math.Max(widest, Size(0, level));
        return widest;
    }

    /// <summary>A bound on the number of points in any one of these levels. Near its far corner a box narrows as it does near 0.</summary>
    public static double Widest(ReadOnlySpan<int> caps, int bottom, int top)
    {
        double product = 1,
            largest = 1,
            corner = 0;
        foreach (var cap in caps)
            (product, largest, corner) = (product * (Math.Min(cap, top) + 1), Math.Max(largest, Math.Min(cap, top) + 1), corner + cap);
        return Math.Min(product / largest, Simplex(caps.Length, Math.Clamp(corner - bottom, 0, top)));
    }

    /// <summary>A bound on the number of points in all these levels.</summary>
    public static double Volume(ReadOnlySpan<int> caps, int bottom, int top)
    {
        var product = 1.0;
        foreach (var cap in caps)
            product *= Math.Min(cap, top) + 1;
        return Math.Min(Math.Min(product, Simplex(caps.Length + 1, top)), Widest(caps, bottom, top) * (top - bottom + 1));
    }

    /// <summary>The number of points in a whole level, C(level + K − 1, K − 1).</summary>
    public static double Simplex(int types, double level) => Math.Exp(LogGamma.Multiset(level + 1, types - 1));
}
