using Swf.Core.Mixtures;

namespace Swf.Core.Inference;

/// <summary>
/// A smoothed law that answers from its marginals. The whole product costs far more, and is made only if nothing else will do.
/// </summary>
internal sealed class SmoothedBelief(FilterState past, FilterState future, ProductMarginals marginals) : Belief(past.Time, past.Law.Theta)
{
    // Threads that race for these compute the same values.
    private readonly Marginal?[] known = new Marginal?[past.Law.Theta.Types];

    public override Either<SwfError, IEnumerable<Component>> Components => WholeFits.AndThen(() => Whole.Components);

    private protected override IEnumerable<object> Contents => [past.Law, future.Law];

    private Belief Whole => field ??= past.Joined(future, Product.Of(past.Law, future.Law).Mixture).Belief;

    private Checked WholeFits => Product.Check(past.Law, future.Law, Product.Work(past.Law, future.Law));

    private double LogEvidence => marginals.LogEvidence;

    /// <summary>For two laws of one layer each; none if the marginals are beyond a limit or cannot be vouched for.</summary>
    public static Option<SmoothedBelief> Of(FilterState past, FilterState future)
    {
        var (theta, before, after) = (past.Law.Theta, past.Law.Layers[0], future.Law.Layers[0]);
        return Product.Check(past.Law, future.Law, ProductMarginals.Work(theta, before.Depth, before.Level, after.Level)).IsSuccess
            ? ProductMarginals.Of(theta, before, after).Map(marginals => new SmoothedBelief(past, future, marginals))
            : None;
    }

    public override double Mean(int type) => Marginal(type).Mean;

    // E[xᵢxⱼ] is E[xⱼ] times the mean of xᵢ once one more of type j has been seen.
    public override double Covariance(int first, int second)
    {
        var (seen, other) = Mean(first) < Mean(second) ? (second, first) : (first, second);
        return first == second
            ? Marginal(first).Variance
            : Given(new([.. Enumerable.Range(0, Theta.Types).Select(type => type == seen ? 1 : 0)]))
                .Match(given => Mean(seen) * (given.Law.Mean(other) - Mean(other)), () => Whole.Covariance(first, second));
    }

    public override Marginal Marginal(int type) => known[type] ??= marginals.Marginal(type).IfNone(() => Whole.Marginal(type));

    public override Either<SwfError, double> LogProbability(Counts sample) =>
        Conditioning
            .Check(past.Law, sample)
            .AndThen(() => Given(sample).Match(given => given.Log, () => WholeFits.AndThen(() => Whole.LogProbability(sample))));

    // The same law with one more sample, and that sample's log-probability; none if what either filter has lost could then matter.
    private Option<(SmoothedBelief Law, double Log)> Given(Counts sample) =>
        from updated in past.RowError > 0 ? None : Prelude.Some(Conditioning.Apply(past.Law, sample))
        from given in Of(past with { Law = updated.Mixture }, future)
        let log = updated.LogEvidence + given.LogEvidence - LogEvidence
        where !Underflow.OfProduct(past.Underflow, future.Underflow).Update(sample, updated with { LogEvidence = log }).Matters
        select (given, log);
}
