using Swf.Core.Mixtures;

namespace Swf.Core.Inference;

/// <summary>The law in a state of the lattice's filter.</summary>
internal sealed class MixtureBelief(FilterState state) : Belief(state.Time, state.Law.Theta)
{
    // Threads that race for these compute the same values.
    private readonly Marginal?[] marginals = new Marginal?[state.Law.Theta.Types];

    public override Either<SwfError, IEnumerable<Component>> Components => Prelude.Right(state.Law.Components);

    private protected override IEnumerable<object> Contents => [state.Law];

    public override double Mean(int type) => Marginal(type).Mean;

    public override double Covariance(int first, int second) =>
        first == second ? Marginal(first).Variance : state.Law.Covariance(first, second);

    public override Marginal Marginal(int type) => marginals[type] ??= state.Law.Marginal(type);

    public override Either<SwfError, double> LogProbability(Counts sample) =>
        (state with { LogLikelihood = 0 }).Update(sample).Map(next => next.LogLikelihood);
}
