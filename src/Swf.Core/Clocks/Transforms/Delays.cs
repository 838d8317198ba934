using Swf.Core.Clocks.Families;

namespace Swf.Core.Clocks;

/// <summary>
/// A subordinator, seen up to a level t, as a complete Bernstein function and some jumps that put kinks into its inverse:
/// Poisson jumps of size 1 at one rate, and at another the jumps that a cutoff at r ≥ t removes.
/// </summary>
internal sealed record Delays(Subordinator Smooth, double Jumps, double Removed)
{
    /// <summary>None if some part is of another kind.</summary>
    public static Option<Delays> Of(Subordinator clock, double t)
    {
        Subordinator Uncut(Subordinator part) =>
            part is TruncatedClock cut && t <= cut.R ? new ComposedSubordinator(cut.Uncut, new DriftClock(cut.UncutSpeed)) : part;
        var parts = clock.Summands().ToArray();
        Subordinator[] smooth = [.. parts.Where(part => part is not PoissonClock).Select(Uncut)];
        return smooth.Length > 0 && smooth.All(part => part.Regularity == Regularity.CutPlane)
            ? new Delays(
                smooth.Aggregate((sum, part) => new SumClock(sum, part)),
                parts.OfType<PoissonClock>().Sum(part => part.Rate),
                parts.OfType<TruncatedClock>().Sum(part => part.RemovedRate)
            )
            : None;
    }

    /// <summary>The root of ψ_smooth(γ) + Jumps − Removed = −λ, or else the pole at 0 if those rates leave one there.</summary>
    public double Singularity(double lambda) =>
        Removed - Jumps - lambda is var value && value > 0 ? Smooth.Root(value)
        : Jumps + Removed > 0 ? 0
        : Smooth.Reaches(value);
}
