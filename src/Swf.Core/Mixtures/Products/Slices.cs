namespace Swf.Core.Mixtures;

/// <summary>
/// A layer's weights by the count of one type above its floor; each slice is a <see cref="GradedLattice"/> level of the other types.
/// </summary>
internal sealed class Slices : IDisposable
{
    private readonly double[] weights;
    private readonly int[] starts;

    public Slices(Layer layer, int type, GradedLattice lattice)
    {
        starts = new int[layer.Cap(type) + 2];
        for (var a = 0; a < Count; a++)
            starts[a + 1] = starts[a] + lattice.Size(layer.Depth - a);
        weights = Scratch.Rent(starts[^1]);
        weights.AsSpan(0, starts[^1]).Clear();

        // A run trades the last type for the one before. That moves it across the slices, if it is by one of those, and otherwise
        // within one.
        var (others, across) = (new int[lattice.Free], layer.Box.Step(type));
        for (var run = layer.Runs(); run.MoveNext();)
        {
            for (var j = 0; j < others.Length; j++)
                others[j] = run.Start[j < type ? j : j + 1];
            var (point, slice) = (lattice.IndexOf(others), run.Start[type]);
            foreach (var weight in layer.Weights.AsSpan(run.Offset, run.Length))
            {
                weights[starts[slice] + point] = weight;
                (point, slice) = (across == 0 ? lattice.Above[((point + 1) * others.Length) - 1] : point, slice + across);
            }
        }
    }

    public int Count => starts.Length - 1;

    public Span<double> this[int count] => weights.AsSpan(starts[count], starts[count + 1] - starts[count]);

    public void Dispose() => Scratch.Return(weights);
}
