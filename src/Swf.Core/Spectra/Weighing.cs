using Swf.Core.Mixtures;
using static Swf.Core.Spectra.Expansion;

namespace Swf.Core.Spectra;

/// <summary>Bayes' rule in the eigenbasis: the product with a sample's probability, g(x) ∝ xᵃ(1 − x)ᵇ.</summary>
internal static class Weighing
{
    /// <summary>
    /// Conditions the law on a sample. It gives the sample's log-probability, with what rounding adds to that beyond the shadow; or none
    /// if the law would need too many coefficients. It makes none that the coming <see cref="Damping"/>, over <paramref name="gap"/>,
    /// drops.
    /// </summary>
    public static Option<(double Log, double Error)> Weigh(
        this Expansion law,
        Counts sample,
        double gap,
        Option<SampleMatrices> shared = default
    )
    {
        var size = sample.Total;
        Span<double> norms = stackalloc double[law.States];
        for (var state = 0; state < law.States; state++)
            norms[state] = law.Norm(state);
        var needed = Needed(law.Length, size, law.Basis.Jacobi.Total);
        var most = Damping.Survivors(law.Basis, gap);
        for (var known = law.Basis.Size; gap > 0 && most > known && known < Math.Min(needed, Eigenbasis.MostSize);)
            most = Damping.Survivors(law.Bases(known *= 2), gap);
        if (Math.Min(most, needed) > Eigenbasis.MostSize)
            return None;

        // An error is a multiple of the law's norm before, times the greatest value of what multiplies it.
        var (log, rounding) =
            size <= Factors.Most ? Factors.Weigh(law, sample, most, shared) : Connection.Weigh(law, sample, needed, most, norms);
        for (var state = 0; state < law.States; state++)
            law.Errors[state] = rounding * norms[state];
        law.Trim();
        var mass = law.Mass;
        law.Settle(1 / mass);
        return size == 0 ? (0, 0) : (log + Math.Log(mass), Epsilon * (size <= Factors.Most ? 16 : 1000 + (16 * Math.Abs(log))));
    }

    /// <summary>
    /// The coefficients after a sample. Those of Dir(θ+m) fall as exp(−λₙ/|m|), and a law is a mixture of such, so λ of the length
    /// grows in proportion to the sample's size. A margin in proportion to the length would compound, where rounding hides the true end.
    /// </summary>
    public static int Needed(int length, int size, double total) =>
        (int)Math.Min(length + (double)size, 1 + Math.Sqrt(((double)length * length) + (84 * (size + Math.Min(total, size) + 40))));
}
