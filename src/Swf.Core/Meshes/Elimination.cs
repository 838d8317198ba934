using System.Numerics;
using Swf.Core.Numerics;

namespace Swf.Core.Meshes;

/// <summary>
/// The factors LU of z − G, for a generator G, within its band. Each pivot comes from its row's sum, as in Grassmann, Taksar and Heyman
/// (1985), so it keeps its digits however small z is.
/// </summary>
internal sealed class Elimination<T>
    where T : struct, INumberBase<T>
{
    // Row i runs from firsts[i]. It holds L before the diagonal, the pivot's inverse on it, and U after it.
    private readonly T[][] rows;
    private readonly int[] firsts;

    public Elimination(Sheet generator, T z)
    {
        (rows, firsts) = (new T[generator.Size][], new int[generator.Size]);
        var sums = new T[generator.Size];
        for (var i = 0; i < rows.Length; i++)
        {
            var (from, to) = generator.Range(i);
            var row = rows[i] = new T[to - from];
            (firsts[i], sums[i]) = (from, z);
            for (var j = from; j < to; j++)
                row[j - from] = T.CreateTruncating(-generator.Entries[i, j]);
            for (var k = from; k < i; k++)
            {
                var factor = row[k - from] *= Inverse(k);
                Subtract(Upper(k), factor, row.AsSpan(k + 1 - from));
                sums[i] -= factor * sums[k];
            }

            var pivot = sums[i];
            foreach (var entry in Upper(i))
                pivot -= entry;
            row[i - from] = T.One / pivot;
        }
    }

    /// <summary>x ← x (z − G)⁻¹, as for a law.</summary>
    public void SolveRow(Span<T> x)
    {
        for (var i = 0; i < rows.Length; i++)
            Subtract(Upper(i), x[i] *= Inverse(i), x[(i + 1)..]);
        for (var i = rows.Length - 1; i > 0; i--)
            Subtract(Lower(i), x[i], x[firsts[i]..]);
    }

    /// <summary>x ← (z − G)⁻¹ x, as for a function.</summary>
    public void SolveColumn(Span<T> x)
    {
        for (var i = 0; i < rows.Length; i++)
            x[i] -= Dot(Lower(i), x[firsts[i]..]);
        for (var i = rows.Length - 1; i >= 0; i--)
            x[i] = (x[i] - Dot(Upper(i), x[(i + 1)..])) * Inverse(i);
    }

    /// <summary>(z − G)⁻¹, for a real z.</summary>
    public Sheet Resolvent()
    {
        var x = Sheet.Identity(rows.Length);
        for (var i = 0; i < rows.Length; i++)
        {
            for (var k = firsts[i]; k < i; k++)
                Vectors.AddScaled(x[k][..(k + 1)], -double.CreateTruncating(rows[i][k - firsts[i]]), x[i]);
            Sheet.Scale(x[i], 1);
        }

        for (var i = rows.Length - 1; i >= 0; i--)
        {
            for (var j = i + 1; j < firsts[i] + rows[i].Length; j++)
                Vectors.AddScaled(x[j], -double.CreateTruncating(rows[i][j - firsts[i]]), x[i]);
            Sheet.Scale(x[i], double.CreateTruncating(Inverse(i)));
        }

        return x;
    }

    private static void Subtract(ReadOnlySpan<T> source, T factor, Span<T> target)
    {
        for (var j = 0; j < source.Length; j++)
            target[j] -= factor * source[j];
    }

    private static T Dot(ReadOnlySpan<T> left, ReadOnlySpan<T> right)
    {
        var sum = T.Zero;
        for (var j = 0; j < left.Length; j++)
            sum += left[j] * right[j];
        return sum;
    }

    private T Inverse(int i) => rows[i][i - firsts[i]];

    private ReadOnlySpan<T> Lower(int i) => rows[i].AsSpan(0, i - firsts[i]);

    private ReadOnlySpan<T> Upper(int i) => rows[i].AsSpan(i + 1 - firsts[i]);
}
