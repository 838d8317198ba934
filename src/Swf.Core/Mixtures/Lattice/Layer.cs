using Swf.Core.Numerics;

namespace Swf.Core.Mixtures;

/// <summary>
/// The part of a mixture that lies on one level: the components Dir(θ + floor + m), for m in one level of a box.
/// Its arrays are never written after it is made.
/// </summary>
/// <param name="Floor">What every component has at least.</param>
/// <param name="Box">The points above the floor.</param>
/// <param name="Depth">The level within the box.</param>
/// <param name="Weights">In the box's order.</param>
internal sealed record Layer(Counts Floor, Box Box, int Depth, double[] Weights)
{
    public double Mass { get; } = Vectors.Sum(Weights);

    public int Level => Floor.Total + Depth;

    /// <summary>The count of type 0 in the first weight.</summary>
    public int FirstCount => Floor[0] + Box.First(0, Depth);

    /// <summary>The greatest count of each type.</summary>
    public int[] Ceiling
    {
        get
        {
            var ceiling = Floor.Values.ToArray();
            for (var i = 0; i < ceiling.Length; i++)
                ceiling[i] += Cap(i);
            return ceiling;
        }
    }

    public static Layer Point(Counts point, double weight) => new(point, new(new int[point.Types], 0), 0, [weight]);

    /// <summary>The greatest count of one type above the floor.</summary>
    public int Cap(int type) => Math.Min(Box.Caps[type], Depth);

    public Runs Runs() => new(Box, Depth);

    /// <summary>The weight of each count of one type, from the floor up.</summary>
    public double[] Marginal(int type)
    {
        var marginal = new double[Cap(type) + 1];
        var step = Box.Step(type);
        for (var run = Runs(); run.MoveNext();)
        {
            for (var i = 0; i < run.Length; i++)
                marginal[run.Start[type] + (step * i)] += Weights[run.Offset + i];
        }

        return marginal;
    }

    /// <summary>The same layer in the least box that holds its positive weights; none if there are none.</summary>
    public Option<Layer> Trimmed()
    {
        var (caps, last) = (new int[Floor.Types], Box.RunType);
        for (var run = Runs(); run.MoveNext();)
        {
            var weights = Weights.AsSpan(run.Offset, run.Length);
            if (Vectors.LastPositive(weights) is var end && end < 0)
                continue;
            for (var j = 0; j <= last; j++)
                caps[j] = Math.Max(caps[j], run.Start[j] + (j == last ? end : 0));
            caps[last + 1] = Math.Max(caps[last + 1], run.Start[last + 1] - Vectors.FirstPositive(weights));
        }

        if (Mass == 0 || caps.AsSpan().SequenceEqual(Box.Caps))
            return Mass == 0 ? None : this;
        var box = new Box(caps, Depth);
        var kept = new double[box.Size(0, Depth)];
        for (var run = new Runs(box, Depth); run.MoveNext();)
            Weights.AsSpan(Box.IndexOf(run.Start, Depth), run.Length).CopyTo(kept.AsSpan(run.Offset));
        return new Layer(Floor, box, Depth, kept);
    }

    /// <summary>Adds the weights to the same level of a box without a floor. Points outside that box are left out.</summary>
    public void AddTo(Box box, Span<double> target) => Stencil.Add(Box, Floor.Values, Depth, Weights, 1, box, Level, target);
}
