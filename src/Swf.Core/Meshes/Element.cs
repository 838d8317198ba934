using Swf.Core.Numerics;
using Swf.Core.Spectra;

namespace Swf.Core.Meshes;

/// <summary>
/// The polynomials of one <see cref="Degree"/> on [0, 1], held by their values at the Lobatto nodes of the weight t^(α−1). The nodes
/// include both ends, and their weights integrate exactly up to degree 2 · Degree − 1.
/// </summary>
internal sealed class Element
{
    public const int Degree = 15;

    private readonly double[] barycentric;

    // The inner nodes are Gauss's for t^α (1 − t), and the ends' weights are closed forms (Gautschi 2000).
    private Element(double power)
    {
        var (jacobi, inner) = (new Jacobi(power + 1, 2), Enumerable.Range(0, Degree - 1));
        var rule = GaussRule.Of([.. inner.Select(jacobi.Diagonal)], [.. inner.Select(jacobi.Off)]);
        var sorted = rule
            .Nodes.Zip(rule.Weights, (t, w) => (T: t, W: w / ((power + 1) * (power + 2) * t * (1 - t))))
            .OrderBy(n => n.T)
            .ToArray();
        var ratio = inner.Aggregate(1.0, (product, k) => product * (k + 1) / (power + k + 1));
        Power = power;
        Nodes = [0, .. sorted.Select(node => node.T), 1];
        Weights = [ratio * ratio * Degree / (power * (power + Degree)), .. sorted.Select(node => node.W), 1 / (Degree * (Degree + power))];
        barycentric = Array.ConvertAll(Nodes, t => 1 / Nodes.Aggregate(1.0, (product, s) => s == t ? product : product * (t - s)));
        Slopes = [.. Enumerable.Range(0, Degree + 1).Select(SlopesAt)];
    }

    public static Element Plain { get; } = new(1);

    /// <summary>α.</summary>
    public double Power { get; }

    public double[] Nodes { get; }

    public double[] Weights { get; }

    /// <summary>[k][j] is the derivative at node k of the polynomial that is 1 at node j, and 0 at the others.</summary>
    public double[][] Slopes { get; }

    /// <summary>
    /// For densities like t^(θ−1) at 0. Whole powers beyond the first are left to the polynomial, so that no weight is tiny.
    /// </summary>
    public static Element AtEnd(double theta) => new(theta - Math.Max(0, Math.Ceiling(theta) - 2));

    /// <summary>Each node's polynomial at t.</summary>
    public double[] Basis(double t)
    {
        var terms = new double[Degree + 1];
        if (Array.FindIndex(Nodes, node => Math.Abs(t - node) < 1e-200) is >= 0 and var hit)
            terms[hit] = 1;
        else
            for (var k = 0; k <= Degree; k++)
                terms[k] = barycentric[k] / (t - Nodes[k]);
        var sum = Vectors.Sum(terms);
        return Array.ConvertAll(terms, term => term / sum);
    }

    /// <summary>The polynomial with these values, at t.</summary>
    public double Value(double[] values, double t)
    {
        var (above, below) = (0.0, 0.0);
        for (var k = 0; k <= Degree; k++)
        {
            if (Math.Abs(t - Nodes[k]) < 1e-200)
                return values[k];
            var term = barycentric[k] / (t - Nodes[k]);
            (above, below) = (above + (term * values[k]), below + term);
        }

        return above / below;
    }

    /// <summary>The integral of t^(α−1) times that polynomial, from 0 to a point that is given by its logarithm.</summary>
    public double Integral(double[] values, double logEnd)
    {
        var (end, sum) = (Math.Exp(logEnd), 0.0);
        for (var k = 0; k <= Degree; k++)
            sum += Weights[k] * Value(values, end * Nodes[k]);
        return Math.Exp(Power * logEnd) * sum;
    }

    private double[] SlopesAt(int k)
    {
        double[] row = [.. Nodes.Select((t, j) => j == k ? 0 : barycentric[j] / (barycentric[k] * (Nodes[k] - t)))];
        row[k] = -Vectors.Sum(row);
        return row;
    }
}
