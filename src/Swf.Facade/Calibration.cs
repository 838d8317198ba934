using CoreRank = Swf.Core.Inference.Diagnostics.PredictiveRank;

namespace Swf;

/// <summary>Where a count fell in its forecast: between P(Y &lt; y) and P(Y ≤ y). Spread evenly between them, it is uniform under the model.</summary>
public readonly record struct PredictiveRank(double Time, double Below, double UpTo);

/// <summary>Each sample of a series against its forecast from the earlier ones.</summary>
public sealed class Calibration
{
    private readonly CoreRank[] ranks;

    internal Calibration(CoreRank[] ranks, int samples, int unreliable) => (this.ranks, Samples, Unreliable) = (ranks, samples, unreliable);

    /// <summary>The ranks, by sample and then by type.</summary>
    public IReadOnlyList<PredictiveRank> Ranks => Array.ConvertAll(ranks, rank => new PredictiveRank(rank.Time, rank.Below, rank.UpTo));

    /// <summary>The samples that are ranked: those of size 1 to a million that follow another, and with particles at most 50.</summary>
    public int Samples { get; }

    /// <summary>How many of their forecasts rest on under 50 effective particles.</summary>
    public int Unreliable { get; }

    /// <summary>The share of the ranks that lies between two probabilities; 0 if there are none.</summary>
    public double Share(double from, double to) => ranks.Sum(rank => rank.PartUpTo(to) - rank.PartUpTo(from)) / Math.Max(1, ranks.Length);
}
