using Swf.Core.Numerics;

namespace Swf.Core.Mixtures;

/// <summary>
/// A prediction's passes for three or more types. Each layer goes down through the bands, leaving its share on every level,
/// and a band is then lifted to its highest level by Horner's rule.
/// </summary>
internal sealed class BoxSweep(Theta theta, Descent[] descents) : IDisposable
{
    private readonly Falling[] falling = Array.ConvertAll(descents, descent => new Falling(descent));

    /// <summary>The layer of each band, highest first.</summary>
    public static List<Layer> Run(Theta theta, Descent[] descents, List<BandPlan> plans)
    {
        using var sweep = new BoxSweep(theta, descents);
        return [.. plans.Select(sweep.Join).Somes()];
    }

    public void Dispose() => Array.ForEach(falling, layer => layer.Dispose());

    private Option<Layer> Join(BandPlan band)
    {
        List<Layer> pieces = [.. Banding.Pieces(descents, band).Select(Collect).Somes()];
        pieces.Reverse();
        return pieces.Count > 1 ? Lifting.ToLayer(theta, pieces, new(band.Caps, band.High), band.High) : pieces.HeadOrNone();
    }

    private Option<Layer> Collect(BandPlan band)
    {
        var (box, offsets) = (new Box(band.Caps, band.High), new int[band.High - band.Low + 2]);
        for (var k = band.Low; k <= band.High; k++)
            offsets[k - band.Low + 1] = offsets[k - band.Low] + box.Size(0, k);
        var store = Scratch.Rent(offsets[^1]);
        store.AsSpan(0, offsets[^1]).Clear();
        Span<double> At(int level) => store.AsSpan(offsets[level - band.Low]..offsets[level - band.Low + 1]);

        for (var i = 0; i < descents.Length; i++)
        {
            for (var k = Math.Min(band.High, descents[i].Top); k >= Math.Max(band.Low, descents[i].Bottom); k--)
                falling[i].Leave(k, box, At(k));
        }

        for (var k = band.Low; k < band.High; k++)
            Stencil.AddUp(box, theta, k, At(k), At(k + 1));
        var weights = At(band.High).ToArray();
        Scratch.Return(store);
        return new Layer(new(new int[theta.Types]), box, band.High, weights).Trimmed();
    }

    /// <summary>A layer's weights, thinned in place to ever lower levels.</summary>
    private sealed class Falling : IDisposable
    {
        private readonly double[] row;
        private readonly Box box;
        private double[] current,
            spare;
        private int level;

        public Falling(Descent descent)
        {
            (row, level, box) = (descent.Row, descent.Layer.Level, new(descent.Caps, descent.Layer.Level));
            var widest = box.Widest(descent.Bottom, level);
            (current, spare) = (Scratch.Rent(widest), Scratch.Rent(widest));
            current.AsSpan(0, box.Size(0, level)).Clear();
            descent.Layer.AddTo(box, current);
        }

        /// <summary>Goes down to a level, and adds its share there to a box that holds its own.</summary>
        public void Leave(int at, Box into, Span<double> target)
        {
            for (; level > at; level--, (current, spare) = (spare, current))
                Stencil.Down(box, level, current, spare);
            if (row[at] > 0 && box.Size(0, at) == target.Length)
                Vectors.AddScaled(current.AsSpan(0, target.Length), row[at], target);
            else if (row[at] > 0)
                Stencil.Add(box, [], at, current, row[at], into, at, target);
        }

        public void Dispose()
        {
            Scratch.Return(current);
            Scratch.Return(spare);
        }
    }
}
