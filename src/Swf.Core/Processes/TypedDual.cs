using Swf.Core.Mixtures;
using Swf.Core.Numerics;

namespace Swf.Core.Processes;

/// <summary>The types of the lineages that the dual keeps: a subsample without replacement.</summary>
internal static class TypedDual
{
    private const int MaxPoints = 5_000_000;

    /// <summary>H(l;m) = Π C(mᵢ,lᵢ) / C(|m|,|l|), for counts of the same types; 0 unless l ≤ m.</summary>
    public static double Hypergeometric(Counts kept, Counts from) =>
        Math.Exp(
            Enumerable.Range(0, from.Types).Sum(i => kept[i] > from[i] ? double.NegativeInfinity : LogGamma.Binomial(from[i], kept[i]))
                - LogGamma.Binomial(from.Total, Math.Min(kept.Total, from.Total))
        );

    /// <summary>E[Π Xᵢ^nᵢ] from x, given that the dual has fallen from n to each level k: μ(n) Σ_{|l|=k} H(l;n) xˡ/μ(l).</summary>
    public static IEnumerable<double> LevelMoments(Theta theta, Shares x, Counts n)
    {
        double LogFactor(int i, int l) =>
            LogGamma.Binomial(n[i], l) + (l == 0 ? 0 : l * Math.Log(x[i])) + LogGamma.Rising(theta[i] + l, n[i] - l);
        double[] Factors(int i) => [.. Enumerable.Range(0, x[i] > 0 ? n[i] + 1 : 1).Select(l => LogFactor(i, l))];
        return LogConvolution
            .Of(Enumerable.Range(0, theta.Types).Select(Factors), n.Total + 1)
            .Select((log, k) => Math.Exp(log - LogGamma.Binomial(n.Total, k) - LogGamma.Rising(theta.Total + k, n.Total - k)));
    }

    /// <summary>Every l ≤ m, by level, each weighed by H(l;m) times its level's weight.</summary>
    public static Either<SwfError, Seq<Component>> Below(Counts from, Func<int, double> levelWeight) =>
        List(from.Values.ToArray(), from.Total, point => levelWeight(point.Total) * Hypergeometric(point, from));

    /// <summary>
    /// Every l up to a level that the shares can give, each weighed by its multinomial probability times its level's weight.
    /// </summary>
    public static Either<SwfError, Seq<Component>> Drawn(Shares from, int top, Func<int, double> levelWeight) =>
        List([.. from.Values.ToArray().Select(share => share > 0 ? top : 0)], top, point =>
            levelWeight(point.Total) * Multinomial(point, from)
        );

    private static double Multinomial(Counts l, Shares x) =>
        Math.Exp(
            LogGamma.Of(l.Total + 1)
                + Enumerable.Range(0, l.Types).Sum(i => l[i] == 0 ? 0 : (l[i] * Math.Log(x[i])) - LogGamma.Of(l[i] + 1))
        );

    private static Either<SwfError, Seq<Component>> List(int[] caps, int top, Func<Counts, double> weight) =>
        Box.Volume(caps, 0, top) <= MaxPoints && new Box(caps, top) is var box
            ? (
                from level in Enumerable.Range(0, top + 1)
                from point in Runs.Points(box, level).Select(point => new Counts(point))
                select new Component(point, weight(point))
            ).ToSeq().Strict()
            : SwfError.Limit($"the answer has about {Box.Volume(caps, 0, top):0.0e0} terms, and at most {MaxPoints} can be listed");
}
