using Swf.Core.Inference.Diagnostics;

namespace Swf;

/// <summary>
/// Where a count fell in its forecast: between P(Y &lt; y) and P(Y ≤ y). Spread evenly between them, it is uniform under the model.
/// </summary>
public readonly record struct PredictiveRank(double Time, double Below, double UpTo);

/// <summary>Each sample of a series against its forecast from the earlier ones.</summary>
public sealed class Calibration
{
    private readonly RankedSamples ranked;

    internal Calibration(RankedSamples ranked) => this.ranked = ranked;

    /// <summary>The ranks, by sample and then by type.</summary>
    public IReadOnlyList<PredictiveRank> Ranks =>
        field ??= [.. ranked.Ranks.Select(rank => new PredictiveRank(rank.Time, rank.Below, rank.UpTo))];

    /// <summary>The samples that are ranked: those of size 1 to a million that follow another, and with particles at most 50.</summary>
    public int Samples => ranked.Samples;

    /// <summary>How many of their forecasts rest on under 50 effective particles.</summary>
    public int Unreliable => ranked.Unreliable;

    /// <summary>The share of the ranks that lies between two probabilities; 0 if there are none.</summary>
    public double Share(double from, double to) => ranked.Share(from, to);
}
