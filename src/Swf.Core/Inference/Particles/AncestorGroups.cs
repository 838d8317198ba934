namespace Swf.Core.Inference.Particles;

/// <summary>
/// The particles sorted into groups by their ancestors at one past step. The groups evolve nearly independently, so how their
/// weights have spread estimates the variance that has arisen since (Chan and Lai 2013).
/// </summary>
internal sealed class AncestorGroups
{
    public const int Count = 1024;

    private readonly double[] start;

    private AncestorGroups(ushort[] of, double[] start, double[] weights)
    {
        (Of, this.start) = (of, start);
        var (now, spread) = (Totals(of, weights), 0.0);
        for (var g = 0; g < Count; g++)
            spread += (now[g] - start[g]) * (now[g] - start[g]);
        Variance = spread / Math.Max(1 - spread, 0.01);
    }

    /// <summary>Each particle's group.</summary>
    public ushort[] Of { get; }

    /// <summary>The variance of the log-likelihood from the steps since the groups were formed.</summary>
    public double Variance { get; }

    public static AncestorGroups Form(double[] weights)
    {
        var of = new ushort[weights.Length];
        for (var i = 0; i < of.Length; i++)
            of[i] = (ushort)(i % Count);
        return new(of, Totals(of, weights), weights);
    }

    /// <summary>
    /// The standard error of a weighted mean, from each group's weight and weighted sum. With one group left nothing is known of it
    /// but that it is like the law's own spread.
    /// </summary>
    public static double MeanError(double[] masses, Func<int, double> sum, double mean, double variance)
    {
        var (concentration, spread) = (0.0, 0.0);
        for (var g = 0; g < masses.Length; g++)
            (concentration, spread) = (concentration + (masses[g] * masses[g]), spread + Math.Pow(sum(g) - (mean * masses[g]), 2));
        return Math.Sqrt(concentration < 0.9 ? spread / (1 - concentration) : variance);
    }

    /// <summary>The groups after a step; with no parents given, each particle kept its place.</summary>
    public AncestorGroups Inherit(int[] parents, double[] weights)
    {
        var of = parents.Length == 0 ? Of : new ushort[parents.Length];
        for (var i = 0; i < parents.Length; i++)
            of[i] = Of[parents[i]];
        return new(of, start, weights);
    }

    private static double[] Totals(ushort[] of, double[] weights)
    {
        var totals = new double[Count];
        for (var i = 0; i < of.Length; i++)
            totals[of[i]] += weights[i];
        return totals;
    }
}

/// <summary>
/// The variance of a run of any length. Groups are formed afresh before too few are left, and each stretch is counted only after
/// the next has shown its effects: the older groups' variance less the newer ones'.
/// </summary>
internal sealed record RunVariance(double Settled, AncestorGroups Older, AncestorGroups Newer)
{
    private const double Worn = 0.01;

    public double Total => Settled + Older.Variance;

    public static RunVariance Start(double[] weights)
    {
        var groups = AncestorGroups.Form(weights);
        return new(0, groups, groups);
    }

    public RunVariance Next(double[] before, int[] parents, double[] weights)
    {
        var (settled, older, newer) =
            Newer.Variance > Worn
                ? new RunVariance(Settled + Math.Max(0, Older.Variance - Newer.Variance), Newer, AncestorGroups.Form(before))
                : this;
        var inherited = older.Inherit(parents, weights);
        return new(settled, inherited, newer == older ? inherited : newer.Inherit(parents, weights));
    }
}
