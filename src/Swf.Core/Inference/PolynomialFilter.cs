using Swf.Core.Mixtures;

namespace Swf.Core.Inference;

/// <summary>The dual's row for a departure, as far as it is kept, and the bound on the rest.</summary>
internal sealed record Arrival(double[] Shares, double Loss, double Work);

/// <summary>
/// The exact likelihood of a series of up to four types whose filter stays on one low level. The levels depend on the sample sizes and gaps
/// alone, so they are known beforehand, and series of one design share their arrivals. No state is kept but one <see cref="PolynomialDensity"/>.
/// </summary>
internal sealed class PolynomialFilter
{
    // Well below the work at which another method could be preferred.
    private const double MostWork = 1e10;

    private readonly MarkovModel model;
    private readonly MonomialTables tables;
    private readonly Func<Departure, Arrival?> arrivals;

    private PolynomialFilter(MarkovModel model, Func<Func<Departure, Arrival?>, Func<Departure, Arrival?>> memoize) =>
        (this.model, tables, arrivals) = (model, new(model.Theta), memoize(ArrivalOf));

    /// <summary>Null unless the types are few and the initial law is stationary. The cache is the caller's.</summary>
    public static PolynomialFilter? Of(MarkovModel model, Func<Func<Departure, Arrival?>, Func<Departure, Arrival?>> memoize) =>
        model.Theta.Types <= MonomialTables.MostTypes && model.Initial.Level == 0 ? new(model, memoize) : null;

    /// <summary>The arrival after each sample; null if the series is not of this kind, or is at fault.</summary>
    public Arrival[]? Plan(Precision precision, double origin, Series series)
    {
        if (precision.KeepsLattice || series[0].Counts.Types != model.Theta.Types || Filter.CheckOrigin(origin, series[0].Time) is not null)
            return null;
        var (plan, level, work, allowance) = (new Arrival[series.Count], 0, 0.0, precision.Allowance(0, series.Count + 1));
        for (var i = 0; i < plan.Length; i++)
        {
            // The last arrival is over no time at all: it only vouches for the range of the last update.
            var (from, to) = (series[i].Time, series[Math.Min(i + 1, plan.Length - 1)].Time);
            var gap = (to - from) / model.TimeScale;
            if (
                (level += series[i].Counts.Total) > MonomialTables.HighestLevel
                || Filter.CheckGap(from, to, gap) is not null
                || arrivals(new(level, gap, allowance)) is not { } arrival
                || (work += arrival.Work) > MostWork
            )
                return null;
            (plan[i], level) = (arrival, arrival.Shares.Length - 1);
        }

        return plan;
    }

    /// <summary>Writes the log-likelihood up to each sample, and gives the bound on pruning. <paramref name="reached"/> follows each sample.</summary>
    public double Run(Arrival[] plan, Series series, Span<double> logs, Action<double> reached)
    {
        var (highest, top, log, bound) = (series[0].Counts.Total, 0, 0.0, 0.0);
        for (var i = 1; i < plan.Length; i++)
            (highest, top) = (
                Math.Max(highest, plan[i - 1].Shares.Length - 1 + series[i].Counts.Total),
                Math.Max(top, plan[i - 1].Shares.Length - 1)
            );

        using var law = new PolynomialDensity(tables, highest, top);
        for (var i = 0; i < plan.Length; i++)
        {
            var probability = law.Update(series[i].Counts);
            logs[i] = log += series[i].Counts.Total == 0 ? 0 : Math.Log(probability);
            if (i + 1 < plan.Length)
                law.Predict(plan[i].Shares);
            bound += plan[i].Loss;
            reached((i + 1.0) / plan.Length);
        }

        return bound;
    }

    // Every coefficient is at least the row's entry for level 0, and the tables and 1/μ spread them by at most the exponential of `spread`.
    // While both are moderate nothing overflows, and what underflows is negligible beside every coefficient.
    private Arrival? ArrivalOf(Departure departure)
    {
        var (theta, (level, gap, allowance)) = (model.Theta, departure);
        var spread = (3 * level * Math.Log(theta.Types)) + (2 * theta.LogHighestDensity(level)) + 120;
        if (spread > 640)
            return null;
        if (gap == 0 || level == 0)
            return new([1], 0, 0);
        if (model.Row(gap, level) is not { } row || model.RowError(gap, level) > 0 || !(spread - Math.Log(row[0]) <= 640))
            return null;
        var (top, loss) = Pruning.CutRow(theta, row, allowance / 2);
        return new(row[..(top + 1)], loss, 2 * theta.Types * Box.Simplex(theta.Types + 1, level));
    }
}
