using Swf.Core.Clocks;
using Swf.Core.Clocks.Families;
using Swf.Core.Spectra;

namespace Swf.Core.Meshes;

/// <summary>
/// The generator −ψ(−A) of a process on a subordinator, by Phillips' formula bA + ∫ (e^(uA) − 1) π(du). Where π is a mixture of
/// exponentials, as in <see cref="Traps"/>, each of them adds its weight times ξ(ξ − A)⁻¹ − 1.
/// </summary>
internal static class Subordination
{
    /// <summary>Whether the clock's jumps are known, as those of a user's own are not.</summary>
    public static bool Serves(Subordinator clock) =>
        clock switch
        {
            _ when clock.Decomposition.Case is JumpParts parts => Array.TrueForAll(parts.Compounds, jumps => Serves(jumps.Size)),
            SumClock(var left, var right) => Serves(left) && Serves(right),
            ComposedSubordinator(var outer, var inner) => Serves(outer) && Serves(inner),
            _ => false,
        };

    /// <summary>For a clock that it serves, and a generator none of whose rates of forgetting is under the slowest.</summary>
    public static Sheet Of(Subordinator clock, Sheet generator, double slowest) =>
        clock switch
        {
            { IsDrift: true } => new Sheet(generator.Size, generator.Size) { Band = generator.Band }.Add(generator, clock.DriftRate),
            _ when clock.Decomposition.Case is JumpParts parts => Of(parts, generator, slowest),
            SumClock(var left, var right) => Of(left, generator, slowest).Copy().Add(Of(right, generator, slowest), 1),
            ComposedSubordinator(var outer, var inner) => Of(inner, Of(outer, generator, slowest), outer.Exponent(slowest)),
            _ => throw new ArgumentOutOfRangeException(nameof(clock)),
        };

    // Each term's −1 is left to the diagonal, which the rows' sums fix.
    private static Sheet Of(JumpParts parts, Sheet generator, double slowest)
    {
        var sum = new Sheet(generator.Size, generator.Size).Add(generator, parts.Drift);
        foreach (var (rate, size) in parts.Compounds)
            sum.Add(new Propagator(Of(size, generator, slowest), 1).Over(1), rate);
        foreach (var law in parts.PowerLaws)
            sum.Add(Of(law, generator, slowest), 1);
        return sum.Conservative();
    }

    // An exponential's jumps beyond a cutoff c are those of e^(cA) and then its own again, at e^(−ξc) times its rate.
    private static Sheet Of(PowerLaw law, Sheet generator, double slowest)
    {
        var slow = Math.Min(slowest / 10, double.IsFinite(law.Cutoff) ? 0.5 / law.Cutoff : 1);
        var rule = Traps.Of(law, slow, fast: Math.Max(10 * generator.Norm, 40 / law.Cutoff));
        var (all, beyond) = (new Sheet(generator.Size, generator.Size), new Sheet(generator.Size, generator.Size));
        foreach (var (rate, weight) in rule.Nodes.Zip(rule.Weights))
        {
            var resolvent = new Elimination<double>(generator, rate).Resolvent();
            all.Add(resolvent, weight * rate);
            if (double.IsFinite(law.Cutoff))
                beyond.Add(resolvent, weight * rate * Math.Exp(-rate * law.Cutoff));
        }

        return double.IsFinite(law.Cutoff) ? all.Add(beyond.Multiply(new Propagator(generator, law.Cutoff).Over(law.Cutoff)), -1) : all;
    }
}
