namespace Swf.Core.Mixtures;

internal static class Lifting
{
    /// <summary>
    /// The sum of layers, given by rising level, as weights on one level of a box. It is exact within the box however small
    /// that is, since a point draws only on the points below it.
    /// </summary>
    public static double[] Sum(Theta theta, List<Layer> layers, Box box, int level)
    {
        var widest = 0;
        for (var k = layers[0].Level; k <= level; k++)
            widest = Math.Max(widest, box.Size(0, k));
        var (sum, next) = (new double[widest], new double[widest]);
        for (int k = layers[0].Level, i = 0; ; k++)
        {
            while (i < layers.Count && layers[i].Level == k)
                layers[i++].AddTo(box, sum);
            if (k == level)
                return sum.AsSpan(0, box.Size(0, k)).ToArray();
            next.AsSpan(0, box.Size(0, k + 1)).Clear();
            Stencil.AddUp(box, theta, k, sum, next);
            (sum, next) = (next, sum);
        }
    }
}
