using Swf.Core.Duals;
using Swf.Core.Inference;
using Swf.Core.Mixtures;
using Swf.Core.Processes;

namespace Swf.Core.Laws;

/// <summary>The laws of the signal and of its posteriors, over the first gap of any clock.</summary>
public static class SignalLaws
{
    private const double Both = 4 * DualRow.Relative;

    /// <summary>Dir(θ) is stationary. It is given as the mixture of its posteriors after two draws, which a prediction does move.</summary>
    public static Either<SwfError, Verdict> Stationarity(Instance at) =>
        from spread in Mixture.Create(at.Theta, at.Samples(2).Select(y => new Component(y, Probability(at.Prior, y)))).Query()
        from moved in at.Predict(spread)
        select Verdict.Equal(Probability(moved.Law, at.Second), Probability(at.Prior, at.Second), Both, moved.Error);

    /// <summary>Reversibility: two samples are as likely in either order.</summary>
    public static Either<SwfError, Verdict> Reversibility(Instance at) =>
        from forth in at.Predict(Given(at, at.First)).Query()
        from back in at.Predict(Given(at, at.Second))
        select Verdict.Equal(
            Probability(at.Prior, at.First) * Probability(forth.Law, at.Second),
            Probability(at.Prior, at.Second) * Probability(back.Law, at.First),
            Both,
            forth.Error + back.Error
        );

    /// <summary>
    /// Finite mixtures are closed under update and predict: after y, Dir(θ+l) has the typed dual's probability of going from y to l.
    /// </summary>
    public static Either<SwfError, Verdict> Closure(Instance at) =>
        from predicted in at.Predict(Given(at, at.First), keepLattice: true).Query()
        from typed in at.Kernel.DualTypes(at.First)
        let weights = predicted.Law.Components.ToDictionary(c => c.Counts, c => c.Weight)
        select Verdict.Worst(
            typed
                .AsEnumerable()
                .Select(l => Verdict.Equal(weights.GetValueOrDefault(l.Counts), l.Weight, Both, predicted.Error))
                .Append(Verdict.Equal(typed.Sum(l => weights.GetValueOrDefault(l.Counts)), 1, Both))
        );

    /// <summary>The predictive probabilities of all samples of size 3 sum to 1.</summary>
    public static Either<SwfError, Verdict> PredictiveSum(Instance at) =>
        at.Predict(Given(at, at.First)).Map(predicted => Verdict.Equal(at.Samples(3).Sum(y => Probability(predicted.Law, y)), 1, 1e-11));

    /// <summary>Relabelling the types relabels the answer.</summary>
    public static Either<SwfError, Verdict> Relabelling(Instance at) =>
        from theta in Theta.Create(Turned(at.Theta.Values)).Query()
        from here in at.Predict(Given(at, at.First))
        from there in at.Predict(Conditioning.Apply(Mixture.Stationary(theta), new(Turned(at.First.Values))).Mixture)
        select Verdict.Equal(
            Probability(here.Law, at.Second),
            Probability(there.Law, new(Turned(at.Second.Values))),
            Both,
            here.Error + there.Error
        );

    /// <summary>Merging all types but the first commutes with prediction.</summary>
    public static Either<SwfError, Verdict> Merging(Instance at) =>
        from theta in Theta.Create([at.Theta[0], at.Theta.Others(0)]).Query()
        from apart in at.Predict(Given(at, at.First))
        from merged in at.Predict(Conditioning.Apply(Mixture.Stationary(theta), new([at.First[0], at.First.Total - at.First[0]])).Mixture)
        select Verdict.Equal(
            apart.Law.Marginal(0).Distribution(at.From[0]),
            merged.Law.Marginal(0).Distribution(at.From[0]),
            Both,
            apart.Error + merged.Error + 1e-250
        );

    /// <summary>The smoother ends at the filter.</summary>
    public static Either<SwfError, Verdict> SmootherEndsAtFilter(Instance at) =>
        from first in Observation.Create(0, at.First.Values).Query()
        from second in Observation.Create(at.Time, at.Second.Values)
        from series in Series.Create([first, second])
        let model = new MarkovModel(LatticeModel.Of(new(at.Prior, at.Clock, new(1), 0)))
        from last in Smoother.Scan(model, Precision.Default, 0, series, [at.Time]).Last()
        select Verdict.Equal(last.Belief!.Mean(0), last.Forward.Law.Mean(0), Both);

    /// <summary>
    /// Moment duality under a time change: the moments that the dual gives make x² − 2x(a+1)/(s+2) + a(a+1)/((s+1)(s+2)) an eigenfunction,
    /// with eigenvalue Φₜ(λ₂), for the first share x, a = θ₁ and s = |θ|.
    /// </summary>
    public static Either<SwfError, Verdict> MomentDuality(Instance at)
    {
        var (a, s, x, rest) = (at.Theta[0], at.Theta.Total, at.From[0], new int[at.Theta.Types - 1]);
        double Eigenfunction(double first, double square) => square - (2 * first * (a + 1) / (s + 2)) + (a * (a + 1) / ((s + 1) * (s + 2)));
        return from one in at.Kernel.Moment(at.From, new([1, .. rest])).Query()
               from two in at.Kernel.Moment(at.From, new([2, .. rest]))
               from phi in at.Kernel.Eigenvalue(2)
               select Verdict.Equal(
                   Eigenfunction(one.Value, two.Value),
                   phi.Value * Eigenfunction(x, x * x),
                   0,
                   two.Error + (2 * one.Error) + phi.Error + 1e-15
               );
    }

    /// <summary>
    /// The mixture of Dirichlet laws and the sum of polynomial kernels are the same density. It is refused if either does not converge.
    /// </summary>
    public static Either<SwfError, Verdict> DensityForms(Instance at) =>
        from mixture in at.Kernel.Density(at.From, at.To, DensityForm.DirichletMixture).Query()
        from polynomial in at.Kernel.Density(at.From, at.To, DensityForm.PolynomialKernels)
        from verdict in mixture.Converged && polynomial.Converged
            ? Prelude.Right<SwfError, Verdict>(
                Verdict.Equal(mixture.Estimate.Value, polynomial.Estimate.Value, 1e-12, mixture.Estimate.Error + polynomial.Estimate.Error)
            )
            : SwfError.Limit($"one form of the density does not converge here")
        select verdict;

    private static Mixture Given(Instance at, Counts sample) => Conditioning.Apply(at.Prior, sample).Mixture;

    private static double Probability(Mixture law, Counts sample) => Math.Exp(Conditioning.Apply(law, sample).LogEvidence);

    private static T[] Turned<T>(ReadOnlySpan<T> values) => [.. values[1..], values[0]];
}
