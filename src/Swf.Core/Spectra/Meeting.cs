using System.Numerics;
using System.Runtime.InteropServices;
using Swf.Core.Mixtures;
using Swf.Core.Numerics;

namespace Swf.Core.Spectra;

/// <summary>
/// The smoothed law Σⱼ αⱼ(x) βⱼ(x) ϖ(x), from what the past and the future say in each state j of the clock, multiplied at Gauss nodes.
/// Where ϖ is thin a product's coefficients would magnify rounding. So whole powers of x and 1 − x move from ϖ into the polynomial,
/// and leave a beta law with parameters of at most 5/4.
/// </summary>
internal static class Meeting
{
    /// <summary>The most nodes.</summary>
    public const int MostNodes = 2 * Eigenbasis.MostSize;

    /// <summary>The nodes that make the product and its coefficients exact.</summary>
    public static double Nodes(Jacobi prior, int past, int future) => past + future + (prior.Total / 2);

    /// <summary>The law, and a bound on the error that the future's shadow and this product's rounding give it.</summary>
    public static (JacobiSeries Law, double Bound) Of(double[][] past, Expansion future, GaussRule rule)
    {
        var (prior, states, count) = (future.Basis.Jacobi, future.States, Matrix.Padded(rule.Nodes.Length));
        var (length, nodes) = (Math.Max(past[0].Length, future.Length), new double[count]);
        rule.Nodes.CopyTo(nodes, 0);
        var store = Scratch.Rent((length + (2 * states)) * count);
        var (values, before, after) = (
            new Matrix(store, 0, count),
            new Matrix(store, length * count, count),
            new Matrix(store, (length + states) * count, count)
        );
        Recur(prior, nodes, Array.ConvertAll(rule.Weights, Math.Sqrt), length, (n, row) => row.CopyTo(values.Row(n, count)));
        before.SetProduct(new([.. past.SelectMany(row => row)], 0, past[0].Length), values, (states, past[0].Length, count));
        after.SetProduct(future.Rows.Alternate(0), values, (states, future.Length, count));

        // A node is off by a few ulps. Near an end the polynomials magnify that by 1/√x, up to their degree, and more under a tiny θ.
        var most = count / Math.Sqrt(Math.Min(1, Math.Min(prior.A, prior.B)));
        var gains = Array.ConvertAll(nodes, x => 4 * Expansion.Epsilon * Math.Min(most, 1 / Math.Sqrt(Math.Abs(x * (1 - x)))));
        var (masses, rounding, shadow) = (new double[count], 0.0, 0.0);
        for (var state = 0; state < states; state++)
        {
            var (left, right) = (Math.Sqrt(length) * Matrix.Norm(before.Row(state, count)), Math.Sqrt(length) * future.Norm(state));
            for (var a = 0; a < count; a++)
            {
                var (u, v) = (before[state, a], after[state, a]);
                masses[a] += u * v;
                rounding += gains[a] * ((count * Math.Abs(u * v)) + (left * Math.Abs(v)) + (right * Math.Abs(u)));
            }

            for (var n = 0; n < Math.Min(past[0].Length, future.Length); n++)
                shadow += past[state][n] * future.Rows[(2 * state) + 1, n];
        }

        Scratch.Return(store);
        var (mass, reduced) = (Vectors.Sum(masses), new Jacobi(Remainder(prior.A), Remainder(prior.B)));
        var coefficients = new double[past[0].Length + future.Length - 1 + (int)Math.Round(prior.Total - reduced.Total)];
        Recur(reduced, nodes, masses, coefficients.Length, (n, row) => coefficients[n] = Vectors.Sum(row) / mass);
        return (new(reduced, coefficients), mass > 0 ? (Math.Abs(shadow) + rounding) / mass : double.PositiveInfinity);
    }

    private static double Remainder(double theta) => theta - Math.Max(0, Math.Ceiling(theta - 1.25));

    // Shows start · pₙ at the nodes, for each n in turn.
    private static void Recur(Jacobi jacobi, double[] nodes, double[] start, int length, Action<int, double[]> visit)
    {
        var (before, now) = (new double[nodes.Length], new double[nodes.Length]);
        start.CopyTo(now, 0);
        for (var n = 0; n < length; n++, (before, now) = (now, before))
        {
            visit(n, now);
            var x = MemoryMarshal.Cast<double, Vector<double>>(nodes.AsSpan());
            var last = MemoryMarshal.Cast<double, Vector<double>>(before.AsSpan());
            var here = MemoryMarshal.Cast<double, Vector<double>>(now.AsSpan());
            var (diagonal, off, inverse) = (new Vector<double>(jacobi.Diagonal(n)), jacobi.Off(n), 1 / jacobi.Off(n + 1));
            for (var a = 0; a < x.Length; a++)
                last[a] = (((x[a] - diagonal) * here[a]) - (last[a] * off)) * inverse;
        }
    }
}
