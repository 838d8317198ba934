using Swf.Core.Mixtures;

namespace Swf.Core.Inference;

/// <summary>A posterior law of the signal at one time: a mixture of laws Dir(θ+m), from the exact method or from particles. Types count from 0.</summary>
public abstract class Belief
{
    private protected Belief(double time, Theta theta) => (Time, Theta) = (time, theta);

    /// <summary>The time, in the data's units.</summary>
    public double Time { get; }

    /// <summary>θ.</summary>
    public Theta Theta { get; }

    /// <summary>The mixture's terms. Those of a smoothed law can be beyond a limit where its summaries are not.</summary>
    public abstract Either<SwfError, IEnumerable<Component>> Components { get; }

    /// <summary>The effective number of particles; infinite for the exact method.</summary>
    public virtual double EffectiveSize => double.PositiveInfinity;

    /// <summary>The expected share.</summary>
    public abstract double Mean(int type);

    /// <summary>The Monte Carlo standard error of <see cref="Mean"/>.</summary>
    public virtual double MeanError(int type) => 0;

    /// <summary>The covariance of two shares.</summary>
    public abstract double Covariance(int first, int second);

    /// <summary>The law of one share.</summary>
    public abstract Marginal Marginal(int type);

    /// <summary>The share that has the probability p below it, or else above it.</summary>
    public virtual double Quantile(int type, double p, bool above) => above ? Marginal(type).UpperQuantile(p) : Marginal(type).Quantile(p);

    /// <summary>The log-probability that a further sample at this time, of this size, has these counts.</summary>
    public abstract Either<SwfError, double> LogProbability(Counts sample);
}

internal sealed class ExactBelief(FilterState state) : Belief(state.Time, state.Law.Theta)
{
    private readonly Marginal?[] marginals = new Marginal?[state.Law.Theta.Types];

    public override Either<SwfError, IEnumerable<Component>> Components => Prelude.Right(state.Law.Components);

    public override double Mean(int type) => Marginal(type).Mean;

    public override double Covariance(int first, int second) =>
        first == second ? Marginal(first).Variance : state.Law.Covariance(first, second);

    // Threads that race here compute the same value.
    public override Marginal Marginal(int type) => marginals[type] ??= state.Law.Marginal(type);

    public override Either<SwfError, double> LogProbability(Counts sample) =>
        (state with { LogLikelihood = 0 }).Update(sample).Map(next => next.LogLikelihood);
}
