using Swf.Core.Inference;
using Swf.Core.Mixtures;
using static Swf.Unwrapping;

namespace Swf;

/// <summary>The numbers from Lower to Upper.</summary>
public readonly record struct Interval(double Lower, double Upper);

/// <summary>The law of the shares at one time: a finite mixture of Dirichlet laws. Types are numbered from 0.</summary>
public sealed class Posterior
{
    private readonly Belief belief;
    private readonly Marginal?[] marginals;

    internal Posterior(Belief belief) => (this.belief, marginals) = (belief, new Marginal?[belief.Law.Theta.Types]);

    /// <summary>The time, in your own units.</summary>
    public double Time => belief.Time;

    /// <summary>The number of types.</summary>
    public int Types => marginals.Length;

    /// <summary>
    /// The mixture's components. One law has many such forms, and later versions may choose another;
    /// with <see cref="InferenceOptions.KeepLattice"/> it is the paper's.
    /// </summary>
    public IEnumerable<MixtureComponent> Components => belief.Law.Components.Select(MixtureComponent.From);

    /// <summary>The expected share of a type.</summary>
    public double Mean(int type) => Of(type).Mean;

    /// <summary>The standard deviation of a type's share.</summary>
    public double StandardDeviation(int type) => Math.Sqrt(Of(type).Variance);

    /// <summary>The covariance of two types' shares.</summary>
    public double Covariance(int first, int second) => belief.Law.Covariance(Checked(first), Checked(second));

    /// <summary>The density of a type's share. It can be infinite at 0 and 1.</summary>
    public double Density(int type, double share) => Of(type).Density(Checked(share));

    /// <summary>The probability that a type's share is at most <paramref name="share"/>.</summary>
    public double Distribution(int type, double share) => Of(type).Distribution(Checked(share));

    /// <summary>The share below which a type lies with this probability.</summary>
    public double Quantile(int type, double probability)
    {
        Require(probability is >= 0 and <= 1, $"a probability must lie between 0 and 1, not {probability}");
        return Of(type).Quantile(probability);
    }

    /// <summary>The equal-tailed interval that holds a type's share with probability <paramref name="level"/>.</summary>
    public Interval CredibleInterval(int type, double level = 0.95)
    {
        Require(level is > 0 and < 1, $"the level of an interval must lie strictly between 0 and 1, not {level}");
        return new(Of(type).Quantile((1 - level) / 2), Of(type).UpperQuantile((1 - level) / 2));
    }

    /// <summary>The predictive log-probability that a further sample at this time, of this size, has these counts.</summary>
    public double LogProbability(IEnumerable<int> counts) => belief.LogProbability(ToCounts(counts)).OrThrow();

    private static double Checked(double share)
    {
        Require(!double.IsNaN(share), $"a share must be a number, not {share}");
        return share;
    }

    private int Checked(int type) =>
        type >= 0 && type < Types ? type : throw new SwfArgumentException(FormattableString.Invariant($"the types are 0 to {Types - 1}, and there is no type {type}"));

    // Threads that race here compute the same value.
    private Marginal Of(int type) => marginals[Checked(type)] ??= belief.Law.Marginal(type);
}
