using Swf.Core.Mixtures;

namespace Swf.Core.Inference;

/// <summary>A smoothed law that answers from its marginals. The whole product costs far more, and is made only if nothing else will do.</summary>
internal sealed class SmoothedBelief(FilterState past, FilterState future, ProductMarginals marginals) : Belief(past.Time, past.Law.Theta)
{
    // Threads that race for these compute the same values.
    private readonly Marginal?[] known = new Marginal?[past.Law.Theta.Types];

    private Belief Whole => field ??= past.Joined(future, Product.Of(past.Law, future.Law).Mixture).Belief;

    private SwfError? WholeIsTooLarge => Product.Check(past.Law, future.Law, Product.Work(past.Law, future.Law)).ToError();

    public override Either<SwfError, IEnumerable<Component>> Components => WholeIsTooLarge is { } fault ? fault : Whole.Components;

    /// <summary>For two laws of one layer each; null if the marginals are beyond a limit or cannot be vouched for.</summary>
    public static SmoothedBelief? Of(FilterState past, FilterState future) =>
        Product.Check(
            past.Law,
            future.Law,
            ProductMarginals.Work(past.Law.Theta, past.Law.Layers[0].Depth, past.Law.Level, future.Law.Level)
        )
            .IsSuccess
        && ProductMarginals.Of(past.Law.Theta, past.Law.Layers[0], future.Law.Layers[0]).Case is ProductMarginals marginals
            ? new(past, future, marginals)
            : null;

    public override double Mean(int type) => Marginal(type).Mean;

    // E[xᵢxⱼ] is E[xⱼ] times the mean of xᵢ once one more of type j has been seen.
    public override double Covariance(int first, int second)
    {
        if (first == second)
            return Marginal(first).Variance;
        var (seen, other) = Mean(first) < Mean(second) ? (second, first) : (first, second);
        return Given(new([.. Enumerable.Range(0, Theta.Types).Select(type => type == seen ? 1 : 0)]), out _) is { } given
            ? Mean(seen) * (given.Mean(other) - Mean(other))
            : Whole.Covariance(first, second);
    }

    public override Marginal Marginal(int type) => known[type] ??= marginals.Marginal(type).IfNone(() => Whole.Marginal(type));

    public override Either<SwfError, double> LogProbability(Counts sample) =>
        Conditioning.Check(past.Law, sample).ToError() is { } fault ? fault
        : Given(sample, out var log) is not null ? log
        : WholeIsTooLarge is { } tooLarge ? tooLarge
        : Whole.LogProbability(sample);

    private double LogEvidence => marginals.LogEvidence;

    // The same law with one more sample, and that sample's log-probability; null if what either filter has lost could then matter.
    private SmoothedBelief? Given(Counts sample, out double log)
    {
        var updated = Conditioning.Apply(past.Law, sample);
        var given = past.RowError > 0 ? null : Of(past with { Law = updated.Mixture }, future);
        log = updated.LogEvidence + (given?.LogEvidence ?? 0) - LogEvidence;
        return Underflow.OfProduct(past.Underflow, future.Underflow).Update(sample, updated with { LogEvidence = log }).Matters
            ? null
            : given;
    }
}
