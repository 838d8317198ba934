namespace Swf.Cli.Page;

/// <summary>
/// Where a count falls in its forecast: between P(Y &lt; y) and P(Y ≤ y). Spread evenly between the two, it is uniform on [0, 1]
/// if the model is right, however small the sample.
/// </summary>
internal sealed record Rank(double Time, double Below, double UpTo)
{
    /// <summary>The largest sample that is ranked, since the cost grows with its size.</summary>
    public const int LargestSample = 1_000_000;

    /// <summary>The rank of each of these types' counts, under the law of the shares just before the sample.</summary>
    public static Rank[] Of(Posterior forecast, IReadOnlyList<double> theta, Sample sample, int[] types)
    {
        // One type's count depends on a component only through that type's entry and the level.
        var laws = Array.ConvertAll(types, _ => new Dictionary<(int Own, int Others), double>());
        foreach (var component in forecast.Components.Where(component => component.Weight > 1e-14))
        {
            var level = component.Counts.Sum();
            foreach (var (law, own) in laws.Zip(types.Select(type => component.Counts[type])))
                law[(own, level - own)] = law.GetValueOrDefault((own, level - own)) + component.Weight;
        }

        var size = sample.Counts.Sum();
        return [.. types.Zip(laws, (type, law) =>
            {
                double others = theta.Where((_, k) => k != type).Sum(),
                    below = 0,
                    at = 0;
                foreach (
                    var (a, b, weight) in Few(
                        [.. law.Select(term => (theta[type] + term.Key.Own, others + term.Key.Others, term.Value))],
                        size
                    )
                )
                {
                    var tail = BetaBinomial(size, sample.Counts[type], a, b);
                    (below, at) = (below + (weight * tail.Below), at + (weight * tail.At));
                }

                return new Rank(sample.Time, Math.Min(below, 1), Math.Min(below + at, 1));
            })];
    }

    /// <summary>The part of this rank that is at most p.</summary>
    public double PartUpTo(double p) =>
        p <= 0 ? 0
        : p >= UpTo ? 1
        : p <= Below ? 0
        : (p - Below) / (UpTo - Below);

    // Too many terms are replaced by an even selection in order of their means, which moves a rank by about 0.01 at most.
    private static (double A, double B, double Weight)[] Few((double A, double B, double Weight)[] terms, int size)
    {
        var most = Math.Max(100, 1_000_000 / size);
        if (terms.Length <= most)
            return terms;
        var (kept, mass, taken) = (new List<(double, double, double)>(), 0.0, 0.0);
        foreach (var (a, b, weight) in terms.OrderBy(term => term.A / (term.A + term.B)))
        {
            if (Math.Round((mass += weight) * most) is var due && due > taken)
                kept.Add((a, b, (due - taken) / most));
            taken = due;
        }

        return [.. kept];
    }

    // By ratios outwards from the mean, where no term is small enough to underflow the rest. A tail is cut only if it keeps falling.
    private static (double Below, double At) BetaBinomial(int n, int y, double a, double b)
    {
        var start = (int)Math.Round(n * (a / (a + b)));
        double below = 0,
            at = 0,
            total = 0,
            term = 1;
        void Add(int k) => (below, at, total) = (below + (k < y ? term : 0), at + (k == y ? term : 0), total + term);
        double Ratio(int k) => (n - k) * (a + k) / ((k + 1.0) * (b + (n - k - 1)));
        Add(start);
        for (var k = start; k < n && (b < 1 || term > 1e-16 * total); Add(++k))
            term *= Ratio(k);
        term = 1;
        for (var k = start; k > 0 && (a < 1 || term > 1e-16 * total); Add(--k))
            term /= Ratio(k - 1);
        return (below / total, at / total);
    }
}
