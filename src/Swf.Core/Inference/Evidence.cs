using Swf.Core.Mixtures;

namespace Swf.Core.Inference;

/// <summary>Joins what the past, the present sample and the future say, by the cheapest of three routes.</summary>
internal static class Evidence
{
    /// <param name="predicted">The law given the earlier samples.</param>
    /// <param name="sample">The present sample.</param>
    /// <param name="updated">The law given both.</param>
    /// <param name="future">The law given the later samples.</param>
    public static Either<SwfError, Belief> Join(FilterState predicted, Counts sample, FilterState updated, FilterState future)
    {
        if (!predicted.Precision.KeepsLattice && Lifts(predicted))
        {
            if (sample.Types == 2)
                return Times(Lifted(predicted, sample, updated), Lifted(future)).Map(both => both.Belief);
            var work = ProductMarginals.Work(predicted.Law.Theta, predicted.Law.Level, updated.Law.Level, future.Law.Level);
            if (
                work < Product.Work(predicted.Law, future.Law)
                && SmoothedBelief.Of(Lifted(predicted, sample, updated), Lifted(future)) is { } belief
            )
                return belief;
        }

        // The two predictions lie on lower levels and multiply faster, so the sample comes last unless it is a great surprise.
        return
            Times(predicted, future).Fails(out var product, out var error)
            || (product.Update(sample).Fails(out var all, out _) && Times(updated, future).Fails(out all, out error))
            ? error
            : all!.Belief;
    }

    /// <summary>The state whose law is the product of these two.</summary>
    public static FilterState Joined(this FilterState past, FilterState future, Mixture product) =>
        past with
        {
            Law = product,
            PruningBound = past.PruningBound + future.PruningBound,
            Underflow = Underflow.OfProduct(past.Underflow, future.Underflow),
        };

    private static FilterState Lifted(FilterState predicted) => predicted with { Law = predicted.Law.OnOneLevel() };

    private static FilterState Lifted(FilterState predicted, Counts sample, FilterState updated) =>
        predicted.Law.Layers.Length == 1 ? updated : updated with { Law = Conditioning.Apply(predicted.Law.OnOneLevel(), sample).Mixture };

    // Lifting a prediction costs no more than making it, and what underflows is already allowed for. Neither holds for an initial law.
    private static bool Lifts(FilterState state) => state.Law.Layers.Length == 1 || state.Steps > 0;

    private static Either<SwfError, FilterState> Times(FilterState past, FilterState future) =>
        past.Law.Multiply(future.Law).Fails(out var product, out var error) ? error : past.Joined(future, product.Mixture);
}
