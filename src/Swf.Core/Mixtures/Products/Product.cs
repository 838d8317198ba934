using System.Numerics;
using Swf.Core.Numerics;

namespace Swf.Core.Mixtures;

/// <summary>
/// Joins independent evidence about the same shares: the density f·g/Dir(θ), in which Dir(θ+m+n) has weight
/// Σ w(m) v(n) μ(m+n)/(μ(m) μ(n)), with μ(m) = Π(θᵢ)_{mᵢ}/(|θ|)_{|m|}. Up to the factors μ, that is a convolution.
/// </summary>
public static class Product
{
    // While log μ spans less than this, a plain convolution loses at most e⁻²⁰⁰ of the largest term to underflow.
    private const double PlainRange = 480;

    /// <summary>The normalised product, and the logarithm of ∫ f·g/Dir(θ).</summary>
    public static Either<SwfError, Conditioned> Multiply(this Mixture left, Mixture right) =>
        left.Theta == right.Theta
            ? Check(left, right, Work(left, right)).Then(() => Of(left, right))
            : SwfError.Invalid($"the two laws have different theta");

    /// <summary>That the product is within the limits, if it takes this much work.</summary>
    internal static Checked Check(Mixture left, Mixture right, double work) =>
        Limits
            .CheckLevel((double)left.Level + right.Level, Counts.MaxTotal)
            .Bind(_ => Limits.CheckSize(Targets(left.Layers, right.Layers).Sum(t => 3 * Box.Widest(t.Caps, t.Depth, t.Depth)), work));

    internal static Conditioned Of(Mixture left, Mixture right) =>
        left is { Theta.Types: 2, Layers: [var a] } && right.Layers is [var b] ? PairProduct.Of(left.Theta, a, b) : Join(left, right);

    internal static double Work(Mixture left, Mixture right)
    {
        var work = 0.0;
        foreach (var a in left.Layers)
        {
            foreach (var b in right.Layers)
                work += Work(left.Theta.Types, a.Weights.Length, a.Depth, b.Weights.Length, b.Depth);
        }

        return work;
    }

    /// <summary>The cost of one pair of layers. With many types the runs are short, and each pair of them costs as much as 30 products.</summary>
    internal static double Work(int types, double leftSize, double leftLevel, double rightSize, double rightLevel) =>
        leftSize * rightSize * (1 + (30.0 * (types - 1) * (types - 1) / ((leftLevel + types) * (rightLevel + types))));

    private static Target[] Targets(Layer[] lefts, Layer[] rights)
    {
        var targets = new Dictionary<Counts, Target>();
        for (var i = 0; i < lefts.Length; i++)
        {
            for (var j = 0; j < rights.Length; j++)
            {
                var (floor, depth) = (
                    new Counts(Counts.Add(lefts[i].Floor.Values, rights[j].Floor.Values)),
                    lefts[i].Depth + rights[j].Depth
                );
                var key = new Counts([.. floor.Values, depth]);
                if (!targets.TryGetValue(key, out var target))
                    targets[key] = target = new(floor, depth);
                target.Include(lefts, i, rights, j);
            }
        }

        return [.. targets.Values];
    }

    private static Conditioned Join(Mixture left, Mixture right)
    {
        var (theta, targets) = (left.Theta, Targets(left.Layers, right.Layers));
        var (lefts, rights) = (
            Array.ConvertAll(left.Layers, l => new Factor(theta, l)),
            Array.ConvertAll(right.Layers, l => new Factor(theta, l))
        );
        Array.Sort(targets, (a, b) => (a.Floor.Total + a.Depth).CompareTo(b.Floor.Total + b.Depth));
        var (logs, peak) = (Array.ConvertAll(targets, target => target.LogWeights(theta, lefts, rights)), double.NegativeInfinity);
        foreach (var layer in logs)
            peak = Math.Max(peak, LogWeights.Peak(layer));
        var layers = new List<Layer>();
        for (var i = 0; i < targets.Length; i++)
        {
            LogWeights.Exp(logs[i], peak);
            layers.Add(new(targets[i].Floor, new(targets[i].Caps, targets[i].Depth), targets[i].Depth, logs[i]));
        }

        return Mixture.Normalised(theta, layers, peak);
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

        var logs = new double[box.Size(0, depth)];
        LogWeights.AddTables(new(box, depth), tables, -LogGamma.Rising(theta.Total, floor.Total + depth), logs);
        return logs;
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

    /// <summary>A layer's w/μ, as logarithms and scaled by its largest.</summary>
    private sealed class Factor
    {
        public Factor(Theta theta, Layer layer)
        {
            (Layer, Logs) = (layer, LogMoments(theta, layer.Floor, layer.Box, layer.Depth));
            for (var i = 0; i < Logs.Length; i++)
                Logs[i] = Math.Log(layer.Weights[i]) - Logs[i];
            (Peak, Scaled) = (LogWeights.Peak(Logs), [.. Logs]);
            LogWeights.Exp(Scaled, Peak);
        }

        public Layer Layer { get; }

        public double[] Logs { get; }

        public double Peak { get; }

        public double[] Scaled { get; }
    }

    /// <summary>One layer of the product, and the pairs of layers that meet in it.</summary>
    private sealed class Target(Counts floor, int depth)
    {
        private readonly List<int[]> indices = [];

        public Counts Floor => floor;

        public int Depth => depth;

        public int[] Caps { get; } = new int[floor.Types];

        public void Include(Layer[] lefts, int left, Layer[] rights, int right)
        {
            indices.Add([left, right]);
            var (a, b) = (lefts[left], rights[right]);
            for (var i = 0; i < Caps.Length; i++)
                Caps[i] = Math.Max(Caps[i], Math.Min(a.Box.Caps[i], a.Depth) + Math.Min(b.Box.Caps[i], b.Depth));
        }

        public double[] LogWeights(Theta theta, Factor[] lefts, Factor[] rights)
        {
            var pairs = indices.ConvertAll(Factor[] (pair) => [lefts[pair[0]], rights[pair[1]]]);
            var box = new Box(Caps, depth);
            var (moments, peak) = (LogMoments(theta, floor, box, depth), double.NegativeInfinity);
            foreach (var pair in pairs)
                peak = Math.Max(peak, pair[0].Peak + pair[1].Peak);

            // Terms under 1e-300 vanish from the plain sums, and the largest μ may raise them: then go by logarithms.
            var sums = new double[moments.Length];
            foreach (var pair in pairs)
            {
                var scale = Math.Exp(pair[0].Peak + pair[1].Peak - peak);
                Meet([pair], box, (a, outer, b, inner, at) =>
                    Vectors.Convolve(a.Scaled.AsSpan(outer), b.Scaled.AsSpan(inner), scale, sums.AsSpan(at))
                );
            }

            for (var i = 0; i < sums.Length; i++)
                sums[i] = Math.Log(sums[i]) + peak + moments[i];
            return Mixtures.LogWeights.Peak(moments) + peak - Mixtures.LogWeights.Peak(sums) < PlainRange
                ? sums
                : ByLogarithms(pairs, box, moments);
        }

        // Laws that contradict each other have no term that a double could hold, so the terms are taken relative to the largest.
        private double[] ByLogarithms(List<Factor[]> pairs, Box box, double[] moments)
        {
            var (sums, peak) = (new double[moments.Length], double.NegativeInfinity);
            Meet(pairs, box, (a, outer, b, inner, at) =>
            {
                foreach (var left in a.Logs.AsSpan(outer))
                    peak = Math.Max(peak, left + Highest(b.Logs.AsSpan(inner), moments.AsSpan(at++)));
            });
            Meet(pairs, box, (a, outer, b, inner, at) =>
            {
                foreach (var left in a.Logs.AsSpan(outer))
                    AddExp(left - peak, b.Logs.AsSpan(inner), moments.AsSpan(at), sums.AsSpan(at++));
            });
            return Array.ConvertAll(sums, sum => Math.Log(sum) + peak);
        }

        // Visits each pair of runs, with the place where their first points meet.
        private void Meet(List<Factor[]> pairs, Box box, Action<Factor, Range, Factor, Range, int> visit)
        {
            var point = new int[Caps.Length];
            foreach (var pair in pairs)
            {
                for (var outer = pair[0].Layer.Runs(); outer.MoveNext();)
                {
                    for (var inner = pair[1].Layer.Runs(); inner.MoveNext();)
                    {
                        for (var j = 0; j < point.Length; j++)
                            point[j] = outer.Start[j] + inner.Start[j];
                        visit(
                            pair[0],
                            outer.Offset..(outer.Offset + outer.Length),
                            pair[1],
                            inner.Offset..(inner.Offset + inner.Length),
                            box.IndexOf(point, depth)
                        );
                    }
                }
            }
        }
    }
}
