using Swf.Core.Processes;
using static Swf.Unwrapping;

namespace Swf;

/// <summary>Which of the paper's series gives a transition density.</summary>
public enum DensityForm
{
    /// <summary>Whichever is the more accurate.</summary>
    Auto,

    /// <summary>The mixture of Dirichlet laws. Its terms are positive; it is slow near the starting point or for short times.</summary>
    DirichletMixture,

    /// <summary>The sum of orthogonal polynomial kernels. It cancels where the density is small.</summary>
    PolynomialKernels,
}

/// <summary>The value of a transition density.</summary>
public sealed class DensityValue
{
    internal DensityValue(Density density) =>
        (Value, Error, Converged, Form) = (density.Estimate.Value, density.Estimate.Error, density.Converged, (DensityForm)density.Form);

    /// <summary>The density, which can be infinite. If the series did not converge, its last partial sum.</summary>
    public double Value { get; }

    /// <summary>An estimate of the absolute error, which errs on the high side.</summary>
    public double Error { get; }

    /// <summary>Whether the error is at most a relative 1e-6.</summary>
    public bool Converged { get; }

    /// <summary>The series that was summed.</summary>
    public DensityForm Form { get; }
}

/// <summary>The law of the dual's level. Each probability errs by at most a relative 1e-9 plus <see cref="AbsoluteError"/>.</summary>
public sealed class LevelLaw
{
    internal LevelLaw(Core.Duals.DualLaw law) =>
        (Probabilities, AtInfinity, AbsoluteError) = (law.Probabilities.ToArray(), law.AtInfinity, law.AbsoluteError);

    /// <summary>The probability of each level, from 0.</summary>
    public IReadOnlyList<double> Probabilities { get; }

    /// <summary>From an infinite start, the probability of being there still; otherwise 0.</summary>
    public double AtInfinity { get; }

    /// <summary>1e-259 where the small probabilities keep their relative accuracy too.</summary>
    public double AbsoluteError { get; }
}

/// <summary>What the prior does from the clock's origin to one time, or the resolvent of that.</summary>
public sealed class TransitionKernel
{
    private readonly Kernel kernel;

    internal TransitionKernel(Kernel kernel) => this.kernel = kernel;

    /// <summary>The mass on the starting point itself: the probability that the clock has not moved.</summary>
    public double Atom => kernel.Atom;

    /// <summary>
    /// The density apart from the atom, with respect to the first K − 1 shares. Check <see cref="DensityValue.Converged"/>.
    /// </summary>
    public DensityValue Density(IEnumerable<double> from, IEnumerable<double> to, DensityForm form = DensityForm.Auto)
    {
        Require(Enum.IsDefined(form), $"there is no density form {form}");
        var (x, u) = (ToShares(from), ToShares(to));
        return new((form == DensityForm.Auto ? kernel.Density(x, u) : kernel.Density(x, u, (Core.Processes.DensityForm)form)).OrThrow());
    }

    /// <summary>The expectation of Π xᵢ^powersᵢ, from a starting point.</summary>
    public Estimate Moment(IEnumerable<double> from, IEnumerable<int> powers) =>
        Estimate.From(kernel.Moment(ToShares(from), ToCounts(powers)));

    /// <summary>The eigenvalue on the polynomials of this degree: Φₜ(λₙ).</summary>
    public Estimate Eigenvalue(int degree) => Estimate.From(kernel.Eigenvalue(degree));

    /// <summary>The probability that the dual has not moved from this level, which equals that eigenvalue.</summary>
    public Estimate DualHolding(int level) => Eigenvalue(level);

    /// <summary>The law of the dual's level, from a finite one.</summary>
    public LevelLaw DualLevel(int from) => new(kernel.Dual(from).OrThrow());

    /// <summary>The entrance law: the dual's level from infinity, for the levels up to <paramref name="upTo"/>.</summary>
    public LevelLaw DualLevelFromInfinity(int upTo) => new(kernel.Entrance(upTo).OrThrow());

    /// <summary>The probability that the typed dual goes from some counts to others.</summary>
    public Estimate DualProbability(IEnumerable<int> from, IEnumerable<int> to) => Estimate.From(kernel.Dual(ToCounts(from), ToCounts(to)));

    /// <summary>The whole law of the typed dual: all counts at or below <paramref name="from"/>, each weighed by its probability.</summary>
    public IReadOnlyList<MixtureComponent> DualTypes(IEnumerable<int> from) => Components(kernel.DualTypes(ToCounts(from)).OrThrow());

    /// <summary>The typed dual from infinitely many lineages with these shares, for the levels up to <paramref name="upTo"/>.</summary>
    public IReadOnlyList<MixtureComponent> DualTypesFromInfinity(IEnumerable<double> shares, int upTo) =>
        Components(kernel.EntranceTypes(ToShares(shares), upTo).OrThrow());

    private static MixtureComponent[] Components(IEnumerable<Core.Mixtures.Component> all) => [.. all.Select(MixtureComponent.From)];
}
