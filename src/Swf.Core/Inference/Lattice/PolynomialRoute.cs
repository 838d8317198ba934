using Swf.Core.Mixtures;

namespace Swf.Core.Inference;

/// <summary>The dual's row for a departure, as far as it is kept, and the bound on the rest.</summary>
internal sealed record Arrival(double[] Shares, double Loss, double Work);

/// <summary>
/// What the polynomial filters of one model share. The levels depend on the sample sizes and gaps alone, so series of one design share
/// their arrivals.
/// </summary>
internal sealed class PolynomialTables
{
    public PolynomialTables(LatticeModel model, Executor memory) =>
        (Monomials, Arrivals) = (
            new(model.Theta),
            memory.Memoize((Departure from) => ArrivalOf(model, from), arrival => arrival.Match(found => found.Shares.Length, () => 0))
        );

    public MonomialTables Monomials { get; }

    /// <summary>None where the coefficients could leave the range of doubles.</summary>
    public Func<Departure, Option<Arrival>> Arrivals { get; }

    // Every coefficient is at least the row's entry for level 0, and the tables and 1/μ spread them by at most the exponential of `spread`.
    // While both are moderate nothing overflows, and what underflows is negligible beside every coefficient.
    private static Option<Arrival> ArrivalOf(LatticeModel model, Departure departure)
    {
        var (theta, (level, gap, allowance)) = (model.Theta, departure);
        var spread = (3 * level * Math.Log(theta.Types)) + (2 * theta.LogHighestDensity(level)) + 120;
        return spread > 640 ? None
            : gap == 0 || level == 0 ? new Arrival([1], 0, 0)
            : from row in model.Row(gap, level).ToOption()
              where model.RowError(gap, level) == 0 && spread - Math.Log(row[0]) <= 640
              let cut = Pruning.CutRow(theta, row, allowance / 2)
              select new Arrival(row[..(cut.Top + 1)], cut.Loss, 2 * theta.Types * Box.Simplex(theta.Types + 1, level));
    }
}

/// <summary>
/// The exact likelihood of a series of three or four types whose filter stays on one low level, as a <see cref="PolynomialDensity"/>.
/// </summary>
/// <param name="tables">The model's tables.</param>
/// <param name="series">The samples.</param>
/// <param name="plan">The arrival at each sample.</param>
/// <param name="highest">The highest level after a sample.</param>
/// <param name="top">The highest before one.</param>
internal sealed class PolynomialRoute(MonomialTables tables, Series series, Arrival[] plan, int highest, int top) : Route
{
    // Well below the work at which another method could be preferred.
    private const double MostWork = 1e10;

    /// <summary>None if the series is not of this kind, or is at fault.</summary>
    public static Option<PolynomialRoute> Of(PreparedModel prepared, Question question, Precision precision, double origin) =>
        prepared.Model is { Theta.Types: > 2 and <= MonomialTables.MostTypes and var types, Initial.Level: 0 } model
        && question is { Want: Want.Total or Want.Likelihood, Series: var series }
        && !precision.KeepsLattice
        && series[0].Counts.Types == types
        && series[0].Time >= origin
        && prepared.Lattice.Reaches(series.Samples, origin)
            ? Plan(prepared.Polynomials, model.Time, series, precision.Allowance(0, series.Count + 1))
            : None;

    public override Either<SwfError, Inferred<object>> Answer(Executor executor, Func<Belief, object> summarise)
    {
        using var law = new PolynomialDensity(tables, highest, top);
        var kernel = new Kernel(law, plan, executor);
        return Filter.Scan<Kernel>(kernel, series.Samples).Last().Map(last => last.Updated.Answer);
    }

    private static Option<PolynomialRoute> Plan(PolynomialTables tables, TimeMap time, Series series, double allowance)
    {
        var (plan, level, work, highest, top) = (new Arrival[series.Count + 1], 0, 0.0, 0, 0);
        for (var i = 0; i < plan.Length; i++)
        {
            // The first and last arrivals are over no time at all; the last only vouches for the range of the last update.
            var gap = time.Gap(series[Math.Max(i - 1, 0)].Time, series[Math.Min(i, series.Count - 1)].Time);
            if (
                level > MonomialTables.HighestLevel
                || gap.IsLeft
                || tables.Arrivals(new(level, (double)gap, allowance)).Case is not Arrival arrival
                || (work += arrival.Work) > MostWork
            )
                return None;
            (plan[i], highest, top) = (arrival, Math.Max(highest, level), Math.Max(top, arrival.Shares.Length - 1));
            level = i < series.Count ? arrival.Shares.Length - 1 + series[i].Counts.Total : 0;
        }

        return new PolynomialRoute(tables.Monomials, series, plan, highest, top);
    }

    /// <summary>One polynomial that is changed in place, so each state is also the next. It never leaves the route.</summary>
    private sealed class Kernel(PolynomialDensity law, Arrival[] plan, Executor executor) : IFilterState<Kernel>
    {
        private readonly double[] logs = new double[plan.Length - 1];
        private int taken;
        private double log,
            loss;

        public Inferred<object> Answer => new(default, new(Method.Exact, logs) { PruningBound = loss });

        public Either<SwfError, Kernel> Predict(double time)
        {
            if (taken > 0)
                law.Predict(plan[taken].Shares);
            loss += plan[taken].Loss;
            return this;
        }

        public Either<SwfError, Kernel> Update(Counts sample)
        {
            var probability = law.Update(sample);
            logs[taken++] = log += sample.Total == 0 ? 0 : Math.Log(probability);
            return executor.Done(this, 1.0 / logs.Length);
        }
    }
}
