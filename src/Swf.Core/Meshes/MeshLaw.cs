using Swf.Core.Mixtures;
using Swf.Core.Numerics;
using static Swf.Core.Meshes.Element;

namespace Swf.Core.Meshes;

/// <summary>
/// The law of a share, as masses at nodes that sum to 1. Some may be negative, as the weights of a rule of integration can be.
/// </summary>
internal abstract class NodalLaw(Nodes nodes, double[] masses, bool isMirrored) : ShareLaw
{
    public Nodes Nodes => nodes;

    public double[] Masses => masses;

    public override double Mean => Math.Clamp(Expect(i => Shares[i]), 0, 1);

    public override double Variance => Mean is var mean ? Math.Max(0, Expect(i => (Shares[i] - mean) * (Shares[i] - mean))) : 0;

    /// <summary>The law of the other share.</summary>
    public abstract NodalLaw Mirrored { get; }

    public override IEnumerable<(double, double, double)> Terms => masses.Select((mass, i) => (Shares[i], 0.0, mass));

    /// <summary>Whether its share is the nodes' y.</summary>
    protected bool IsMirrored => isMirrored;

    private double[] Shares => isMirrored ? nodes.Y : nodes.X;

    /// <summary>The mean of a function of the node.</summary>
    public double Expect(Func<int, double> value)
    {
        var sum = 0.0;
        for (var i = 0; i < masses.Length; i++)
            sum += masses[i] * value(i);
        return sum;
    }
}

/// <summary>A share that is known.</summary>
internal sealed class KnownShare(Nodes node, bool isMirrored = false) : NodalLaw(node, [1], isMirrored)
{
    public override NodalLaw Mirrored => new KnownShare(Nodes, !IsMirrored);

    public override double Density(double x) => x == Mean ? double.PositiveInfinity : 0;

    public override double Quantile(double p, bool above) => Mean;

    public override Func<double, double, double> Tail(bool upper) => (logX, _) => logX >= Math.Log((upper ? Mirrored : this).Mean) ? 1 : 0;
}

/// <summary>A law on a mesh. In each cell its density in t is t^(α−1) times a polynomial.</summary>
internal sealed class MeshLaw(Mesh mesh, double[] masses, bool isMirrored = false) : NodalLaw(mesh.Nodes, masses, isMirrored)
{
    public override NodalLaw Mirrored => new MeshLaw(mesh, Masses, !IsMirrored);

    public override double Density(double x)
    {
        var (first, second) = IsMirrored ? (1 - x, x) : (x, 1 - x);
        var cell = mesh.CellOf(first, second);
        var t = cell.Local(first, second);
        return cell.Element.Value(Polynomial(cell), t) is > 0 and var value ? Math.Pow(t, cell.Element.Power - 1) * value / cell.Width : 0;
    }

    public override Func<double, double, double> Tail(bool upper)
    {
        var polynomials = Array.ConvertAll(mesh.Cells, Polynomial);
        var totals = Array.ConvertAll(mesh.Cells, cell => cell.Element.Weights.Zip(polynomials[cell.Place], (w, q) => w * q).Sum());
        var fromAbove = upper != IsMirrored;
        return (logNear, logFar) =>
        {
            var (logX, logY) = fromAbove ? (logFar, logNear) : (logNear, logFar);
            var (x, y) = (Math.Exp(logX), Math.Exp(logY));
            var cell = mesh.CellOf(x, y);
            var logT = cell.IsEnd ? Math.Min(0, (cell.IsUpper ? logY : logX) - Math.Log(cell.Width)) : Math.Log(cell.Local(x, y));
            var part = cell.Element.Integral(polynomials[cell.Place], logT);
            var whole = Vectors.Sum(fromAbove ? totals.AsSpan(cell.Place + 1) : totals.AsSpan(0, cell.Place));
            return Math.Clamp(whole + (cell.IsUpper == fromAbove ? part : totals[cell.Place] - part), 0, 1);
        };
    }

    private double[] Polynomial(Cell cell)
    {
        var values = new double[Degree + 1];
        for (var k = 0; k <= Degree; k++)
            values[k] = Masses[cell.Index(k)] / mesh.Measure[cell.Index(k)] * cell.Measure(k) / cell.Element.Weights[k];
        return values;
    }
}
