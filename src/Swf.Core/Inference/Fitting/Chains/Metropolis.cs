using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;
using Swf.Core.Numerics;

namespace Swf.Core.Inference.Fitting;

/// <summary>The coordinates of each kept draw, the share of proposals accepted, and how many could not be computed.</summary>
internal sealed record Chain(double[][] Draws, double Acceptance, int Refused);

/// <summary>
/// Random-walk Metropolis. The proposal learns its shape and size in the warm-up, and is then fixed. The current point keeps its
/// likelihood, so an unbiased estimate leaves the posterior exact (pseudo-marginal: Andrieu and Roberts 2009).
/// </summary>
internal static class Metropolis
{
    /// <summary>One chain from near a centre. The likelihood is given a fresh seed at each call.</summary>
    public static Chain Run(
        Parameter[] parameters,
        Func<double[], long, double> logLikelihood,
        double[] centre,
        Matrix<double> covariance,
        int warmUp,
        int draws,
        Seed seed
    )
    {
        var (rng, n, shape) = (new Rng(seed), parameters.Length, covariance.Cholesky().Factor);
        var (path, accepted, refused, size) = (new double[warmUp + draws][], 0, 0, 2.38 / Math.Sqrt(n));
        Point Propose(double[] from, double scale)
        {
            var x = (new DenseVector(from) + (shape * DenseVector.Create(n, _ => scale * rng.Normal()))).ToArray();
            var prior = parameters.Select((parameter, i) => parameter.LogPrior(x[i])).Sum();
            var likelihood = double.IsFinite(prior) ? logLikelihood(x, (long)rng.Bits()) : 0;
            refused += double.IsFinite(likelihood) ? 0 : 1;
            return new(x, prior + likelihood);
        }

        // Starts are overdispersed, as R-hat needs.
        var current = new Point(centre, double.NegativeInfinity);
        for (var attempt = 0; attempt < 50 && double.IsInfinity(current.Value); attempt++)
            current = Propose(centre, 2) is var start && double.IsFinite(start.Value) ? start : current;

        for (int step = 0, update = 50; step < path.Length; step++)
        {
            (accepted, refused) = step == warmUp ? (0, 0) : (accepted, refused);
            var proposal = Propose(current.X, size);
            var accept = proposal.Value - current.Value > -rng.Exponential();
            (current, accepted) = accept ? (proposal, accepted + 1) : (current, accepted);
            path[step] = current.X;
            if (step >= warmUp)
                continue;

            // Robbins-Monro towards a quarter accepted. Noise lowers acceptance at any size, so the size has a floor.
            size = Math.Max(0.8 / Math.Sqrt(n), size * Math.Exp(((accept ? 1 : 0) - 0.25) / Math.Sqrt(step + 10)));
            if (step == update && 10 * step <= 9 * warmUp)
                (shape, update) = (Blend(covariance, path[(step / 4)..step]).Cholesky().Factor, 2 * update);
        }

        return new(path[warmUp..], (double)accepted / draws, refused);
    }

    /// <summary>The draws' covariance, shrunk towards the first guess so that it stays positive definite.</summary>
    private static Matrix<double> Blend(Matrix<double> guess, double[][] draws)
    {
        var (rows, weight) = (DenseMatrix.OfRowArrays(draws), 5.0 * guess.RowCount);
        var mean = rows.ColumnSums() / draws.Length;
        var centred = rows.MapIndexed((_, j, x) => x - mean[j], Zeros.Include);
        return (centred.TransposeThisAndMultiply(centred) + (weight * guess)) / (draws.Length + weight);
    }
}
