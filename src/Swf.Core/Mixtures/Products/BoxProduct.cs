using System.Numerics;
using Swf.Core.Numerics;

namespace Swf.Core.Mixtures;

/// <summary>The kernel of a <see cref="Product"/>: each pair of layers is convolved, run by run, into the layer where they meet.</summary>
internal sealed class BoxProduct(Mixture left, Mixture right)
{
    // While log μ spans less than this, a plain convolution loses at most e⁻²⁰⁰ of the largest term to underflow.
    private const double PlainRange = 480;

    private readonly Theta theta = left.Theta;

    public double Level => (double)left.Level + right.Level;

    /// <summary>The weights held at once.</summary>
    public double Held =>
        IsPair
            ? 3.0 * (left.Layers[0].Weights.Length + right.Layers[0].Weights.Length)
            : Targets.Sum(target => 3 * Box.Widest(target.Caps, target.Depth, target.Depth));

    private bool IsPair => theta.Types == 2 && left.Layers.Length == 1 && right.Layers.Length == 1;

    private Target[] Targets =>
        field ??=
        [
            .. from a in left.Layers.Select(layer => new Factor(theta, layer))
            from b in Rights
            group new Pair(a, b) by new Counts([.. Counts.Add(a.Layer.Floor.Values, b.Layer.Floor.Values), a.Layer.Depth + b.Layer.Depth])
            into meeting
            select new Target(new(meeting.Key.Values[..^1].ToArray()), meeting.Key[theta.Types], [.. meeting]),
        ];

    private Factor[] Rights => field ??= Array.ConvertAll(right.Layers, layer => new Factor(theta, layer));

    public Conditioned Run()
    {
        if (IsPair)
            return PairProduct.Of(theta, left.Layers[0], right.Layers[0]);
        Array.Sort(Targets, (x, y) => (x.Floor.Total + x.Depth).CompareTo(y.Floor.Total + y.Depth));
        var logs = Array.ConvertAll(Targets, LogSums);
        var peak = logs.Max(LogWeights.Peak);
        return Mixture.Normalised(
            theta,
            [.. Targets.Select((target, i) => new Layer(target.Floor, target.Box, target.Depth, LogWeights.Exp(logs[i], peak)))],
            peak
        );
    }

    private double[] LogSums(Target target)
    {
        var moments = LogMoments(theta, target.Floor, target.Box, target.Depth);
        var (sums, peak) = (new double[moments.Length], target.Pairs.Max(pair => pair.Left.Peak + pair.Right.Peak));
        foreach (var (a, b) in target.Pairs)
        {
            var (scale, lefts, rights) = (Math.Exp(a.Peak + b.Peak - peak), a.Scaled, b.Scaled);
            target.Meet(a, b, (outer, inner, at) => Vectors.Convolve(lefts.AsSpan(outer), rights.AsSpan(inner), scale, sums.AsSpan(at)));
        }

        for (var i = 0; i < sums.Length; i++)
            sums[i] = Math.Log(sums[i]) + peak + moments[i];

        // Terms under 1e-300 vanish from the plain sums, and the largest μ may raise them: then go by logarithms.
        return LogWeights.Peak(moments) + peak - LogWeights.Peak(sums) < PlainRange ? sums : ByLogarithms(target, moments);
    }

    // Laws that contradict each other have no term that a double could hold, so the terms are taken relative to the largest.
    private static double[] ByLogarithms(Target target, double[] moments)
    {
        var (sums, peak) = (new double[moments.Length], double.NegativeInfinity);
        void ForEachLeft(Action<double, ReadOnlySpan<double>, int> visit)
        {
            foreach (var (a, b) in target.Pairs)
                target.Meet(a, b, (outer, inner, at) =>
                {
                    foreach (var log in a.Logs.AsSpan(outer))
                        visit(log, b.Logs.AsSpan(inner), at++);
                });
        }

        ForEachLeft((log, rights, at) => peak = Math.Max(peak, log + Highest(rights, moments.AsSpan(at))));
        ForEachLeft((log, rights, at) => AddExp(log - peak, rights, moments.AsSpan(at), sums.AsSpan(at)));
        return Array.ConvertAll(sums, sum => Math.Log(sum) + peak);
    }

    /// <summary>log μ(floor + m) for each point m of a level.</summary>
    private static double[] LogMoments(Theta theta, Counts floor, Box box, int depth)
    {
        var tables = new double[theta.Types][];
        for (var type = 0; type < tables.Length; type++)
        {
            tables[type] = new double[Math.Min(box.Caps[type], depth) + 1];
            for (var m = box.Caps.Length == 2 ? Math.Max(0, depth - box.Caps[1 - type]) : 0; m < tables[type].Length; m++)
                tables[type][m] = LogGamma.Rising(theta[type], floor[type] + m);
        }

        return Separable.Plus(new(box, depth), new double[box.Size(0, depth)], tables, -LogGamma.Rising(theta.Total, floor.Total + depth));
    }

    private static double Highest(ReadOnlySpan<double> rights, ReadOnlySpan<double> shifts)
    {
        var highest = double.NegativeInfinity;
        for (var i = 0; i < rights.Length; i++)
            highest = rights[i] + shifts[i] is var log && log > highest ? log : highest;
        return highest;
    }

    // sums[i] += exp(left + rights[i] + shifts[i])
    private static void AddExp(double left, ReadOnlySpan<double> rights, ReadOnlySpan<double> shifts, Span<double> sums)
    {
        var i = 0;
        for (; i + Vector<double>.Count <= rights.Length; i += Vector<double>.Count)
        {
            var log = new Vector<double>(left) + new Vector<double>(rights[i..]) + new Vector<double>(shifts[i..]);
            if (Vector.GreaterThanAny(log, new(-700)))
                (new Vector<double>(sums[i..]) + Vectors.Flush(Vector.Exp(Vector.Max(log, new(-700))))).CopyTo(sums[i..]);
        }

        for (; i < rights.Length; i++)
            sums[i] += Vectors.Flush(Math.Exp(left + rights[i] + shifts[i]));
    }

    /// <summary>A layer's w/μ, as logarithms and scaled by its largest. They are made only once the product is within the limits.</summary>
    private sealed class Factor(Theta theta, Layer layer)
    {
        private double? peak;

        public Layer Layer => layer;

        public double[] Logs => field ??= LogWeights.Over(layer.Weights, LogMoments(theta, layer.Floor, layer.Box, layer.Depth));

        public double Peak => peak ??= LogWeights.Peak(Logs);

        public double[] Scaled => field ??= LogWeights.Exp([.. Logs], Peak);
    }

    private sealed record Pair(Factor Left, Factor Right);

    /// <summary>One layer of the product, and the pairs of layers that meet in it.</summary>
    private sealed record Target(Counts Floor, int Depth, Pair[] Pairs)
    {
        public int[] Caps { get; } =
            [.. Enumerable.Range(0, Floor.Types).Select(type => Pairs.Max(pair => pair.Left.Layer.Cap(type) + pair.Right.Layer.Cap(type)))];

        public Box Box => field ??= new(Caps, Depth);

        /// <summary>Visits each pair of runs, with the place where their first points meet.</summary>
        public void Meet(Factor a, Factor b, Action<Range, Range, int> visit)
        {
            var (box, point) = (Box, new int[Caps.Length]);
            for (var outer = a.Layer.Runs(); outer.MoveNext();)
            {
                for (var inner = b.Layer.Runs(); inner.MoveNext();)
                {
                    for (var j = 0; j < point.Length; j++)
                        point[j] = outer.Start[j] + inner.Start[j];
                    visit(outer.Range, inner.Range, box.IndexOf(point, Depth));
                }
            }
        }
    }
}
