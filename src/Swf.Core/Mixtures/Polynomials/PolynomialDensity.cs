using System.Numerics;
using System.Runtime.CompilerServices;
using static Swf.Core.Numerics.Vectors;

namespace Swf.Core.Mixtures;

/// <summary>
/// A small mixture of three or four types on one level, as its density over Dir(θ): a homogeneous polynomial, changed in place. In this
/// basis a sample is a shift and lifting is Pascal's rule. So is thinning, on the probabilities of ordered samples. The point (i, j, a, b)
/// lies at i·plane + j·row + a on every level; with three types, i is 0.
/// </summary>
internal sealed class PolynomialDensity : IDisposable
{
    private readonly MonomialTables tables;
    private readonly double[] store;
    private readonly int types,
        row,
        plane,
        coefficients,
        ordered,
        stack;
    private int degree,
        level;
    private double mass;

    /// <summary>
    /// The polynomial 1, with room for samples up to the level <paramref name="highest"/> and predictions up to <paramref name="top"/>.
    /// </summary>
    public PolynomialDensity(MonomialTables tables, int highest, int top)
    {
        (this.tables, types, row) = (tables, tables.Theta.Types, Padded(highest + 1) + Width);
        plane = row * (highest + 2);
        var (cube, held) = (plane * (types > 3 ? highest + 2 : 1), 0);
        for (var r = 0; r <= top; r++)
            held += Runs(top - r) * Padded(r + 1);
        var margin = types > 3 ? plane : row;
        store = Scratch.Rent(Scratch.Slack + margin + (2 * cube) + held);
        (coefficients, ordered, stack) = (
            Scratch.Aligned(store) + margin,
            Scratch.Aligned(store) + margin + cube,
            Scratch.Aligned(store) + margin + (2 * cube)
        );
        store.AsSpan(0, ordered).Clear();
        store[coefficients] = 1;

        // The runs of one length, over all levels up to top.
        int Runs(int spare) => types == 3 ? spare + 1 : (spare + 1) * (spare + 2) / 2;
    }

    private static int Width => Vector<double>.Count;

    /// <summary>Takes in a sample, and gives its probability. <see cref="Predict"/> must come before the next.</summary>
    public double Update(Counts sample)
    {
        var (y0, y1, y2, y3) = (types > 3 ? sample[0] : 0, sample[types - 3], sample[types - 2], sample[types - 1]);
        var (rising, factorial) = (tables.Rising, tables.Factorial);
        (level, mass) = (degree + sample.Total, 0);

        // Whole vectors overshoot a run and its neighbours. What they read there is later multiplied by 0, so it must be finite.
        for (var i = 0; i <= Planes(level + 1); i++)
        {
            for (var j = 0; j <= level + 1 - i; j++)
                store.AsSpan(ordered + (i * plane) + (j * row), Padded(level + 1 - i - j) + Width).Clear();
        }

        for (var i = 0; i <= Planes(degree); i++)
        {
            for (var j = 0; j <= degree - i; j++)
            {
                var (r, at) = (degree - i - j, (i * plane) + (j * row));
                var source = store.AsSpan(coefficients + at, r + 1);
                var target = store.AsSpan(ordered + at + (y0 * plane) + (y1 * row) + y2, r + 1);
                var (moment, order, sum) = (Outer(rising, i + y0, j + y1), factorial[i + y0] * factorial[j + y1], 0.0);
                var (first, second) = (rising[^2], rising[^1]);
                for (var a = 0; a < source.Length; a++)
                {
                    var weight = source[a] * moment * (first[a + y2] * second[r - a + y3]);
                    (sum, target[a], source[a]) = (sum + weight, weight * order * (factorial[a + y2] * factorial[r - a + y3]), 0);
                }

                mass += sum;
            }
        }

        return mass / tables.Total[level] * (factorial[sample.Total] / (factorial[y0] * factorial[y1] * factorial[y2] * factorial[y3]));
    }

    /// <summary>Goes down to level 0 and back up, keeping at each level k the share <paramref name="shares"/>[k] of the law.</summary>
    public void Predict(double[] shares)
    {
        var scale = 1 / (mass * tables.Factorial[level]);
        degree = shares.Length - 1;

        // With the number of types a constant, each pass is compiled for it.
        if (types == 3)
            Up(3, shares, scale, Down(3, stack));
        else
            Up(4, shares, scale, Down(4, stack));
    }

    public void Dispose() => Scratch.Return(store);

    private static int Padded(int count) => (count + Width - 1) & -Width;

    // u(m) ← Σᵢ u(m + eᵢ), after pushing u on the stack. Past the end of a run lie numbers that no point reads.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private nint Down(int types, nint end)
    {
        ref var all = ref store[0];
        nint row = this.row,
            plane = this.plane;
        for (var k = level; k >= 0; k--)
        {
            var kept = k <= degree;
            for (var i = 0; i <= (types > 3 ? k : 0); i++)
            {
                for (var j = 0; j <= k - i; j++)
                {
                    ref var u = ref Unsafe.Add(ref all, ordered + (i * plane) + (j * row));
                    for (nint a = 0, r = k - i - j; a < r + (kept ? 1 : 0); a += Width)
                    {
                        var here = At(ref u, a);
                        if (kept)
                        {
                            here.StoreUnsafe(ref all, (nuint)end);
                            end += Width;
                        }

                        here = here + At(ref u, a + 1) + At(ref u, a + row);
                        (types > 3 ? here + At(ref u, a + plane) : here).StoreUnsafe(ref u, (nuint)a);
                    }
                }
            }
        }

        return end;
    }

    // v(m) ← Σᵢ v(m − eᵢ) + share · u(m) · multinomial(m)/μ(m), in the reverse order. Past the end of a run lie zeros.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Up(int types, double[] shares, double scale, nint end)
    {
        ref var all = ref store[0];
        ref var first = ref tables.Inverse[^2][0];
        nint row = this.row,
            plane = this.plane;
        for (var k = 0; k < shares.Length; k++)
        {
            var share = shares[k] * scale * tables.Factorial[k] * tables.Total[k];
            for (var i = types > 3 ? k : 0; i >= 0; i--)
            {
                for (var j = k - i; j >= 0; j--)
                {
                    var (r, factor) = (k - i - j, new Vector<double>(share * Outer(tables.Inverse, i, j)));
                    ref var v = ref Unsafe.Add(ref all, coefficients + (i * plane) + (j * row));
                    ref var second = ref tables.LastInverse[MonomialTables.HighestLevel - r];
                    for (nint a = r & -Width; a >= 0; a -= Width)
                    {
                        var sum = At(ref v, a) + At(ref v, a - 1) + At(ref v, a - row);
                        sum = types > 3 ? sum + At(ref v, a - plane) : sum;
                        Vector
                            .MultiplyAddEstimate(At(ref first, a) * At(ref second, a) * factor, At(ref all, end -= Width), sum)
                            .StoreUnsafe(ref v, (nuint)a);
                    }
                }
            }
        }
    }

    private int Planes(int left) => types > 3 ? left : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Outer(double[][] table, int i, int j) => (types > 3 ? table[0][i] : 1) * table[^3][j];
}
