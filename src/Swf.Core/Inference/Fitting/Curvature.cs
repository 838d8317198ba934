using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace Swf.Core.Inference.Fitting;

/// <summary>What the observed information says of a summit. Coordinates on an edge are taken as fixed.</summary>
/// <param name="Covariance">Its inverse, with no direction wider than <see cref="Surface.Widest"/>. It guides profiles and chains.</param>
/// <param name="Ridges">For each direction in which the surface is flat, the coordinates that move along it.</param>
internal sealed record Curvature(Matrix<double> Covariance, List<int[]> Ridges)
{
    // A standard error above 10 in the logarithm.
    private const double Flat = 0.01;

    public static Curvature At(Surface surface, Summit summit)
    {
        var (n, top) = (surface.Dimension, summit.Point);
        var (steps, falls, information) = (new double[n], new double[n], new DenseMatrix(n, n));
        double Fall(int i, int j)
        {
            double[] x = [.. top.X];
            (x[i], x[j]) = (top.X[i] + steps[i], top.X[j] + steps[j]);
            return (2 * top.Value) - surface.At(x).Value - surface.At(Surface.Along(top.X, x, -1)).Value;
        }

        for (var i = 0; i < n; i++)
        {
            var room = Math.Min(top.X[i] - surface.Parameters[i].Least, surface.Parameters[i].Most - top.X[i]);
            steps[i] = 0.02 * summit.Widths[i];

            // Differences of Monte Carlo values would be noise, so there the search's widths stand in.
            falls[i] = room >= steps[i] && surface.Noise == 0 ? Fall(i, i) : double.NaN;
            information[i, i] = double.IsFinite(falls[i]) ? falls[i] / (steps[i] * steps[i]) : Math.Pow(summit.Widths[i], -2);
            for (var j = 0; j < i; j++)
            {
                var mixed = double.IsFinite(falls[i] + falls[j]) ? (Fall(i, j) - falls[i] - falls[j]) / (2 * steps[i] * steps[j]) : 0;
                information[i, j] = information[j, i] = double.IsFinite(mixed) ? mixed : 0;
            }
        }

        var (evd, covariance, ridges) = (information.Evd(Symmetricity.Symmetric), new DenseMatrix(n, n), new List<int[]>());
        for (var k = 0; k < n; k++)
        {
            var (value, direction) = (evd.D[k, k], evd.EigenVectors.Column(k));
            covariance.Add(direction.OuterProduct(direction) / Math.Max(value, Math.Pow(Surface.Widest, -2)), covariance);
            if (value < Flat)
                ridges.Add([.. Enumerable.Range(0, n).Where(i => Math.Abs(direction[i]) > 0.2)]);
        }

        return new(covariance, ridges);
    }
}
