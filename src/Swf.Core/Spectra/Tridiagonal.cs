using System.Numerics;
using Swf.Core.Numerics;

namespace Swf.Core.Spectra;

/// <summary>A matrix with three diagonals, whose size is a whole number of vectors. It acts on columns that have a 0 at each end.</summary>
internal sealed class Tridiagonal(double[] below, double[] middle, double[] above)
{
    /// <summary>The largest sum of a row's absolute values.</summary>
    public double Norm { get; } = middle.Select((entry, n) => Math.Abs(below[n]) + Math.Abs(entry) + Math.Abs(above[n])).Max();

    public static Tridiagonal Of(int size, Func<int, (double Below, double Middle, double Above)> row)
    {
        var rows = Enumerable.Range(0, size).Select(row).ToArray();
        return new([.. rows.Select(one => one.Below)], [.. rows.Select(one => one.Middle)], [.. rows.Select(one => one.Above)]);
    }

    public Tridiagonal Transposed() => new([0, .. above[..^1]], middle, [.. below[1..], 0]);

    /// <summary>Sets the product to factor · this · source, adds it to the sum, and gives its squared length.</summary>
    public double Multiply(double[] source, double factor, double[] product, double[] sum)
    {
        var squares = Vector<double>.Zero;
        ref double a = ref below[0],
            b = ref middle[0],
            c = ref above[0],
            x = ref source[0];
        for (nint n = 0; n < middle.Length; n += Vector<double>.Count)
        {
            var value = Vector.MultiplyAddEstimate(
                Vectors.At(ref a, n),
                Vectors.At(ref x, n),
                Vectors.At(ref b, n) * Vectors.At(ref x, n + 1)
            );
            value = factor * Vector.MultiplyAddEstimate(Vectors.At(ref c, n), Vectors.At(ref x, n + 2), value);
            value.StoreUnsafe(ref product[0], (nuint)n + 1);
            (Vectors.At(ref sum[0], n + 1) + value).StoreUnsafe(ref sum[0], (nuint)n + 1);
            squares = Vector.MultiplyAddEstimate(value, value, squares);
        }

        return Vector.Sum(squares);
    }
}
