namespace Swf.Core.Mixtures;

/// <summary>
/// Numbers lattice points by all counts but the last, in order of their sum. A point then keeps its number from level to level, and
/// each level is a first part of the list.
/// </summary>
internal sealed class GradedLattice
{
    // before[j][t] counts the choices of the counts from j on that sum to less than t.
    private readonly int[][] before;

    /// <param name="free">The number of types less one.</param>
    /// <param name="top">The highest level.</param>
    public GradedLattice(int free, int top)
    {
        (Free, before) = (free, new int[free][]);
        for (var j = free - 1; j >= 0; j--)
        {
            before[j] = new int[top + 2];
            for (var t = 0; t <= top; t++)
                before[j][t + 1] = before[j][t] + (j == free - 1 ? 1 : before[j + 1][t + 1]);
        }

        var size = Size(top);
        (Counts, Above, Below, Sums) = (new int[size * free], new int[size * free], new int[size * free], new int[size]);
        for (var p = 0; p < size; p++)
        {
            for (var j = 0; j < free && Sums[p] < top; j++)
            {
                Counts[(p * free) + j]++;
                var point = Counts.AsSpan(p * free, free);
                var above = Above[(p * free) + j] = IndexOf(point);
                point.CopyTo(Counts.AsSpan(above * free));
                (Below[(above * free) + j], Sums[above]) = (p, Sums[p] + 1);
                Counts[(p * free) + j]--;
            }
        }
    }

    /// <summary>The number of counts that are listed for each point.</summary>
    public int Free { get; }

    /// <summary>Point p's count of type j, at p·Free + j.</summary>
    public int[] Counts { get; }

    /// <summary>Likewise, the point with one more of type j.</summary>
    public int[] Above { get; }

    /// <summary>Likewise, the point with one fewer; 0 where there is none.</summary>
    public int[] Below { get; }

    /// <summary>The sum of each point's listed counts.</summary>
    public int[] Sums { get; }

    /// <summary>The number of points on a level from −1 up.</summary>
    public int Size(int level) => before[0][level + 1];

    public int IndexOf(ReadOnlySpan<int> counts)
    {
        var (index, sum) = (0, 0);
        for (var j = Free - 1; j >= 0; j--)
            index += before[j][sum += counts[j]];
        return index;
    }
}
