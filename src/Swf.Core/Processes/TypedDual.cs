using Swf.Core.Mixtures;
using Swf.Core.Numerics;

namespace Swf.Core.Processes;

/// <summary>The types of the lineages that the dual keeps: a subsample without replacement.</summary>
internal static class TypedDual
{
    private const int MaxPoints = 5_000_000;

    /// <summary>H(l;m) = Π C(mᵢ,lᵢ) / C(|m|,|l|), for counts of the same types; 0 unless l ≤ m.</summary>
    public static double Hypergeometric(Counts kept, Counts from)
    {
        var log = 0.0;
        for (var i = 0; i < from.Types; i++)
        {
            if (kept[i] > from[i])
                return 0;
            log += LogBinomial(from[i], kept[i]);
        }

        return Math.Exp(log - LogBinomial(from.Total, kept.Total));
    }

    /// <summary>Every l ≤ m, by level, each weighed by H(l;m) times its level's weight.</summary>
    public static Either<SwfError, Seq<Component>> Below(Counts from, Func<int, double> levelWeight) =>
        List(from.Values.ToArray(), from.Total, point => levelWeight(point.Total) * Hypergeometric(point, from));

    /// <summary>Every l up to a level that the shares can give, each weighed by its multinomial probability times its level's weight.</summary>
    public static Either<SwfError, Seq<Component>> Drawn(Shares from, int top, Func<int, double> levelWeight) =>
        List([.. from.Values.ToArray().Select(share => share > 0 ? top : 0)], top, point =>
            levelWeight(point.Total)
            * Math.Exp(
                LogGamma.Of(point.Total + 1)
                    + Enumerable
                        .Range(0, point.Types)
                        .Sum(i => point[i] == 0 ? 0 : (point[i] * Math.Log(from[i])) - LogGamma.Of(point[i] + 1))
            )
        );

    public static double LogBinomial(int n, int k) => LogGamma.Multiset(n - k + 1, k);

    private static Either<SwfError, Seq<Component>> List(int[] caps, int top, Func<Counts, double> weight)
    {
        if (Box.Volume(caps, 0, top) is var size and > MaxPoints)
            return SwfError.Limit($"the answer has about {size:0.0e0} terms, and at most {MaxPoints} can be listed");
        var box = new Box(caps, top);
        return Enumerable
            .Range(0, top + 1)
            .SelectMany(level => Runs.Points(box, level))
            .Select(point => new Counts(point))
            .Select(point => new Component(point, weight(point)))
            .ToSeq()
            .Strict();
    }
}
