namespace Swf.Core.Numerics;

/// <summary>The n nodes and weights that integrate every polynomial of degree under 2n as a measure does.</summary>
internal sealed record GaussRule(double[] Nodes, double[] Weights)
{
    /// <summary>
    /// For a law whose orthonormal polynomials have x pₙ = off[n+1] pₙ₊₁ + diagonal[n] pₙ + off[n] pₙ₋₁. The nodes are that matrix's
    /// eigenvalues (Golub and Welsch 1969), and each weight is 1/Σ pₙ², which is 0 where that overflows.
    /// </summary>
    public static GaussRule Of(double[] diagonal, double[] off)
    {
        var nodes = Eigenvalues([.. diagonal], [.. off.AsSpan(1), 0]);
        var (before, now, sums) = (new double[nodes.Length], Array.ConvertAll(nodes, _ => 1.0), Array.ConvertAll(nodes, _ => 1.0));
        for (var n = 0; n + 1 < nodes.Length; n++)
        {
            for (var (a, inverse) = (0, 1 / off[n + 1]); a < nodes.Length; a++)
            {
                (before[a], now[a]) = (now[a], (((nodes[a] - diagonal[n]) * now[a]) - (off[n] * before[a])) * inverse);
                sums[a] += now[a] * now[a];
            }
        }

        return new(nodes, Array.ConvertAll(sums, sum => double.IsFinite(sum) ? 1 / sum : 0));
    }

    /// <summary>The rule of so many nodes for this discrete measure, which must have more, by Stieltjes' procedure.</summary>
    public GaussRule Reduced(int count)
    {
        var (mass, scale) = (Weights.Sum(), Nodes.Max());
        var (diagonal, off) = (new double[count], new double[count + 1]);
        var (before, now) = (new double[Nodes.Length], Array.ConvertAll(Weights, weight => Math.Sqrt(weight / mass)));
        var scaled = Array.ConvertAll(Nodes, node => node / scale);
        for (var n = 0; n < count; n++, (before, now) = (now, before))
        {
            var squares = 0.0;
            for (var a = 0; a < now.Length; a++)
                diagonal[n] += scaled[a] * now[a] * now[a];
            for (var a = 0; a < now.Length; squares += before[a] * before[a], a++)
                before[a] = ((scaled[a] - diagonal[n]) * now[a]) - (off[n] * before[a]);
            off[n + 1] = Math.Sqrt(squares);
            for (var a = 0; a < now.Length; a++)
                before[a] /= off[n + 1];
        }

        var rule = Of(diagonal, off[..count]);
        return new(Array.ConvertAll(rule.Nodes, node => Math.Abs(node) * scale), Array.ConvertAll(rule.Weights, weight => weight * mass));
    }

    // The implicit QL method, with Wilkinson's shift. MathNet's solver is dense, and so cubic. e[n] joins n and n + 1.
    private static double[] Eigenvalues(double[] d, double[] e)
    {
        for (int top = 0, sweeps = 0; top < d.Length && sweeps < 60 * d.Length; sweeps++)
        {
            var end = top;
            while (end + 1 < d.Length && Math.Abs(e[end]) > 1e-17 * (Math.Abs(d[end]) + Math.Abs(d[end + 1])))
                end++;
            if (end == top)
            {
                top++;
                continue;
            }

            var half = (d[top + 1] - d[top]) / (2 * e[top]);
            var pivot = d[end] - d[top] + (e[top] / (half + Math.CopySign(double.Hypot(half, 1), half)));
            var (sin, cos, moved) = (1.0, 1.0, 0.0);
            for (var i = end - 1; i >= top; i--)
            {
                var (bulge, link) = (sin * e[i], cos * e[i]);
                var length = e[i + 1] = Math.Sqrt((bulge * bulge) + (pivot * pivot));
                (sin, cos) = length > 0 ? (bulge / length, pivot / length) : (0, 1);
                var lower = d[i + 1] - moved;
                var turn = ((d[i] - lower) * sin) + (2 * cos * link);
                (moved, pivot) = (sin * turn, (cos * turn) - link);
                d[i + 1] = lower + moved;
            }

            (d[top], e[top], e[end]) = (d[top] - moved, pivot, 0);
        }

        return d;
    }
}
