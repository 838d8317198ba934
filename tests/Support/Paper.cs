using MathNet.Numerics;
using Lattice = System.Collections.Generic.Dictionary<string, (int[] Point, double Weight)>;

namespace Swf.Tests;

/// <summary>
/// The readable twin of the fast code: the paper's formulas as written, with the corrections in docs/mathematics.md.
/// Its alternating sum is good to about 1e-12 absolute up to a dozen lineages, and useless past forty.
/// </summary>
/// <param name="theta">θ.</param>
/// <param name="laplace">Φₜ(λ), of t and λ.</param>
internal sealed class Paper(double[] theta, Func<double, double, double> laplace)
{
    private readonly double total = theta.Sum();

    public Lattice Stationary => Collect([(new int[theta.Length], 1.0)]);

    public static Lattice Collect(IEnumerable<(int[] Point, double Weight)> terms) =>
        terms.GroupBy(term => string.Join(',', term.Point)).ToDictionary(g => g.Key, g => (g.First().Point, g.Sum(term => term.Weight)));

    /// <summary>q(m,k) = Σⱼ (−1)^(j−k) Φₜ(λⱼ) a(j,k) m₍ⱼ₎/(m+|θ|)ⱼ.</summary>
    public double Dual(int m, int k, double t) =>
        Enumerable
            .Range(k, m - k + 1)
            .Sum(j => Math.Pow(-1, j - k) * laplace(t, j * (j - 1 + total) / 2) * A(j, k) * Rising(m - j + 1, j) / Rising(m + total, j));

    /// <summary>w′(l) = Σ_{m≥l} w(m) q(|m|,|l|) H(l;m).</summary>
    public Lattice Predict(Lattice law, double t) =>
        Collect(
            from m in law.Values
            from l in Below(m.Point)
            select (l, m.Weight * Dual(m.Point.Sum(), l.Sum(), t) * Hypergeometric(l, m.Point))
        );

    public (Lattice Law, double Evidence) Update(Lattice law, int[] y) =>
        Normalise(law.Values.Select(m => (Plus(m.Point, y), m.Weight * Orderings(y) * Moment(Plus(m.Point, y)) / Moment(m.Point))));

    public Lattice Product(Lattice past, Lattice future) =>
        Normalise(
            from m in past.Values
            from n in future.Values
            select (Plus(m.Point, n.Point), m.Weight * n.Weight * Moment(Plus(m.Point, n.Point)) / (Moment(m.Point) * Moment(n.Point)))
        ).Law;

    public (List<Lattice> Predicted, List<Lattice> Filtered, double LogLikelihood) Filter(
        IEnumerable<Sample> samples,
        Lattice? initial = null
    )
    {
        var (predicted, filtered, log) = (new List<Lattice>(), new List<Lattice>(), 0.0);
        double? previous = null;
        foreach (var sample in samples)
        {
            predicted.Add(previous is { } time ? Predict(filtered[^1], Math.Abs(sample.Time - time)) : initial ?? Stationary);
            var (law, evidence) = Update(predicted[^1], [.. sample.Counts]);
            filtered.Add(law);
            (previous, log) = (sample.Time, log + Math.Log(evidence));
        }

        return (predicted, filtered, log);
    }

    public List<Lattice> Smooth(IEnumerable<Sample> samples, Lattice? initial = null) =>
        [.. Filter(samples, initial).Filtered.Zip(Filter(samples.Reverse()).Predicted.AsEnumerable().Reverse(), Product)];

    /// <summary>E Π xᵢ^nᵢ.</summary>
    public double Expect(Lattice law, int[] powers) => law.Values.Sum(m => m.Weight * Moment(Plus(m.Point, powers)) / Moment(m.Point));

    public static IEnumerable<int[]> Below(int[] m) =>
        m.Aggregate(
            (IEnumerable<int[]>)
                [
                    [],
                ],
            (heads, top) => heads.SelectMany(head => Enumerable.Range(0, top + 1).Select(int[] (l) => [.. head, l]))
        );

    private static (Lattice Law, double Evidence) Normalise(IEnumerable<(int[] Point, double Weight)> terms)
    {
        var all = terms.ToList();
        var sum = all.Sum(term => term.Weight);
        return (Collect(all.Select(term => (term.Point, term.Weight / sum))), sum);
    }

    private static double Rising(double a, int n) => Enumerable.Range(0, n).Aggregate(1.0, (product, i) => product * (a + i));

    private static int[] Plus(int[] m, int[] n) => [.. m.Zip(n, (a, b) => a + b)];

    private static double Orderings(int[] y) =>
        y.Aggregate(SpecialFunctions.Factorial(y.Sum()), (ways, n) => ways / SpecialFunctions.Factorial(n));

    private static double Hypergeometric(int[] l, int[] m) =>
        m.Zip(l, SpecialFunctions.Binomial).Aggregate(1.0, (a, b) => a * b) / SpecialFunctions.Binomial(m.Sum(), l.Sum());

    private double A(int j, int k) =>
        j == 0 ? 1 : ((2 * j) - 1 + total) * Rising(k + total, j - 1) / (SpecialFunctions.Factorial(k) * SpecialFunctions.Factorial(j - k));

    /// <summary>μ(m) = Π(θᵢ)_{mᵢ} / (|θ|)_{|m|}.</summary>
    private double Moment(int[] m) => theta.Zip(m, Rising).Aggregate(1.0, (a, b) => a * b) / Rising(total, m.Sum());
}
