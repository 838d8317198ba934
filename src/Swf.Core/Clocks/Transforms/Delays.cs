using Swf.Core.Clocks.Families;

namespace Swf.Core.Clocks;

/// <summary>
/// A subordinator, seen up to a level t, as a complete Bernstein function and some jumps that put kinks into its inverse:
/// Poisson jumps of size 1 at one rate, and at another the jumps that a cutoff at r ≥ t removes.
/// </summary>
internal sealed record Delays(Subordinator Smooth, double Jumps, double Removed)
{
    /// <summary>Null if some part is of another kind.</summary>
    public static Delays? Of(Subordinator clock, double t)
    {
        var (jumps, removed, smooth) = (0.0, 0.0, (Subordinator?)null);
        foreach (var part in clock.Summands())
        {
            if (part is PoissonClock poisson)
            {
                jumps += poisson.Rate;
                continue;
            }

            var uncut =
                part is TruncatedClock cut && t <= cut.R ? new ComposedSubordinator(cut.Uncut, new DriftClock(cut.UncutSpeed)) : part;
            removed += (part as TruncatedClock)?.RemovedRate ?? 0;
            smooth = smooth is null ? uncut : new SumClock(smooth, uncut);
        }

        return smooth?.Regularity == Regularity.CutPlane ? new(smooth, jumps, removed) : null;
    }

    /// <summary>The root of ψ_smooth(γ) + Jumps − Removed = −λ, or else the pole at 0 if those rates leave one there.</summary>
    public double Singularity(double lambda) =>
        Removed - Jumps - lambda is var value && value > 0 ? Smooth.Root(value)
        : Jumps + Removed > 0 ? 0
        : Smooth.Reaches(value);
}
