using System.Runtime.CompilerServices;
using Swf.Core.Numerics;

namespace Swf.Core.Mixtures;

/// <summary>
/// Mixtures of the same types, one in each lane, taken down and up a <see cref="GradedLattice"/> in place. The weights of a law
/// lifted to level n are the probabilities of a sample of size n from it, so ∫ f·g/Dir(θ) = Σₘ f(m) P(m | g)/P(m) needs no pairs
/// of components.
/// </summary>
internal sealed class Overlaps<T> : IDisposable
    where T : struct, ILanes<T>
{
    private readonly GradedLattice lattice;
    private readonly double[] theta,
        store,
        falls,
        rises,
        shares,
        scales = new double[T.Count];
    private readonly int weights,
        stack,
        size;
    private readonly double total;

    /// <param name="lattice">The lattice, up to at least these two levels.</param>
    /// <param name="theta">θ of its types.</param>
    /// <param name="top">The highest level of any lane's mixture.</param>
    /// <param name="size">The size of the largest sample.</param>
    public Overlaps(GradedLattice lattice, double[] theta, int top, int size)
    {
        (this.lattice, this.theta, this.size, total) = (lattice, theta, size, Vectors.Sum(theta));
        var (points, held) = (lattice.Size(Math.Max(top, size)), 0);
        for (var k = 0; k <= Math.Min(top, size); k++)
            held += lattice.Size(k);
        store = Scratch.Rent(Scratch.Slack + ((points + held) * T.Count));
        (weights, stack) = (Scratch.Aligned(store), Scratch.Aligned(store) + (points * T.Count));

        (falls, rises) = (new double[points * lattice.Free], new double[lattice.Size(size) * lattice.Free]);
        shares = new double[(size + 1) * T.Count];
        for (var i = 0; i < falls.Length; i++)
            falls[i] = lattice.Counts[i] + 1;
        for (int i = 0, j = 0; i < rises.Length; i++, j = j + 1 == lattice.Free ? 0 : j + 1)
            rises[i] = lattice.Counts[i] == 0 ? 0 : theta[j] + (lattice.Counts[i] - 1);
    }

    /// <summary>
    /// Makes lane i the law of the largest sample from slice first + i, which lies on the level top − i and has its point p at places[p].
    /// Such a sample shares k ancestors with the slice's lineages, and the rest of it follows Pólya's urn.
    /// </summary>
    public void Sample(Slices slices, int first, int top, int[] places)
    {
        var (lanes, end) = (Math.Min(T.Count, slices.Count - first), stack);
        store.AsSpan(weights, lattice.Size(top) * T.Count).Clear();
        Array.Clear(shares);
        for (var k = top; k >= 0; k--)
        {
            if (top - k is var lane && lane < lanes)
            {
                var slice = slices[first + lane];
                for (var p = 0; p < slice.Length; p++)
                    store[weights + (places[p] * T.Count) + lane] = slice[p];
                ShareAncestors(k, lane);
            }

            if (k <= size)
            {
                store.AsSpan(weights, lattice.Size(k) * T.Count).CopyTo(store.AsSpan(end));
                end += lattice.Size(k) * T.Count;
            }

            Down(k, []);
        }

        store.AsSpan(weights, lattice.Size(size) * T.Count).Clear();
        for (var k = 0; k <= size; k++)
            Up(k, k <= top ? end -= lattice.Size(k) * T.Count : -1);
    }

    /// <summary>Sums the lanes' weights on this level against the given ones, and then removes one lineage at random.</summary>
    public T Down(int level, ReadOnlySpan<double> against)
    {
        var (free, sums) = (lattice.Free, !against.IsEmpty);
        ref var w = ref store[weights];
        ref var above = ref lattice.Above[0];
        ref var fall = ref falls[0];
        var (scale, sum, other) = (T.Of(1.0 / Math.Max(level, 1)), default(T), default(T));
        var listed = lattice.Sums.AsSpan(0, lattice.Size(level - 1));
        for (var p = 0; p < listed.Length; p++)
        {
            var here = T.Load(ref w, p * T.Count);
            if (sums)
                (sum, other) = (other, here.Times(T.Of(against[p]), sum));
            (Neighbours(free, here * T.Of(level - listed[p]), ref w, ref above, ref fall, p) * scale).Store(ref w, p * T.Count);
        }

        for (var p = listed.Length; p < against.Length; p++)
            (sum, other) = (other, T.Load(ref w, p * T.Count).Times(T.Of(against[p]), sum));
        return sum + other;
    }

    public void Dispose() => Scratch.Return(store);

    // Lifts the sum to this level, and adds the share of what the descent left at `saved`.
    private void Up(int level, int saved)
    {
        var free = lattice.Free;
        ref var w = ref store[weights];
        ref var left = ref store[Math.Max(saved, 0)];
        ref var below = ref lattice.Below[0];
        ref var rise = ref rises[0];
        var (scale, last) = (T.Of(level == 0 ? 0 : 1 / (total + (level - 1))), theta[^1]);
        var share = T.Load(ref shares[0], level * T.Count) * T.Load(ref scales[0], 0);
        var listed = lattice.Sums.AsSpan(0, lattice.Size(level));
        for (var p = listed.Length - 1; p >= 0; p--)
        {
            var lifted =
                Neighbours(free, T.Load(ref w, p * T.Count) * T.Of(last + (level - 1 - listed[p])), ref w, ref below, ref rise, p) * scale;
            (saved < 0 ? lifted : T.Load(ref left, p * T.Count).Times(share, lifted)).Store(ref w, p * T.Count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Neighbours(int free, T sum, ref double w, ref int places, ref double factors, nint p)
    {
        sum = T.Load(ref w, Unsafe.Add(ref places, p * free) * T.Count).Times(T.Of(Unsafe.Add(ref factors, p * free)), sum);
        if (free > 1)
            sum = T.Load(ref w, Unsafe.Add(ref places, (p * free) + 1) * T.Count).Times(T.Of(Unsafe.Add(ref factors, (p * free) + 1)), sum);
        for (var j = 2; j < free; j++)
            sum = T.Load(ref w, Unsafe.Add(ref places, (p * free) + j) * T.Count).Times(T.Of(Unsafe.Add(ref factors, (p * free) + j)), sum);
        return sum;
    }

    // r lineages and a sample of n share k ancestors with probability C(r,k) n₍ₖ₎ (|θ|+k)ᵣ₋ₖ / (|θ|+n)ᵣ: by ratios, from its mode outwards.
    private void ShareAncestors(int r, int lane)
    {
        var (most, sum) = (Math.Min(r, size), 1.0);
        var mode = Math.Min(most, (int)((r + 1.0) * (size + 1.0) / (r + size + 1 + total)));
        var row = shares.AsSpan(lane);
        row[mode * T.Count] = 1;
        for (var (k, term) = (mode, 1.0); k < most && term > Vectors.Tiny; k++, sum += term)
            row[(k + 1) * T.Count] = term *= (double)(r - k) * (size - k) / ((k + 1) * (total + k));
        for (var (k, term) = (mode - 1, 1.0); k >= 0 && term > Vectors.Tiny; k--, sum += term)
            row[k * T.Count] = term *= (k + 1) * (total + k) / ((double)(r - k) * (size - k));
        scales[lane] = 1 / sum;
    }
}
