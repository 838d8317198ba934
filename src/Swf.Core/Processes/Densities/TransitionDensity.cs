using Swf.Core.Clocks;
using Swf.Core.Duals;
using Swf.Core.Numerics;

namespace Swf.Core.Processes;

/// <summary>The paper's two series for the transition density.</summary>
public enum DensityForm
{
    /// <summary>Σₘ q(∞,m) Σ_{|l|=m} Multinomial(l; x) Dir(θ+l)(u). Its terms are positive; it is slow for u near x or for short times.</summary>
    DirichletMixture = 1,

    /// <summary>Dir(θ)(u) Σₙ Φₜ(λₙ) Qₙ(x,u). It cancels where the density is small.</summary>
    PolynomialKernels = 2,
}

/// <summary>A density, which may be infinite, and the form that gave it.</summary>
/// <param name="Estimate">The value and its error. If the series did not converge, the last partial sum.</param>
/// <param name="Form">The series that was summed.</param>
/// <param name="Converged">Whether the error is at most a relative 1e-6.</param>
public sealed record Density(Estimate Estimate, DensityForm Form, bool Converged);

/// <summary>The density of a <see cref="Kernel"/> apart from its atom, with respect to the first K − 1 shares.</summary>
public static class TransitionDensity
{
    private const double Wanted = 1e-11,
        Accepted = 1e-6;

    /// <summary>By whichever form is the more accurate.</summary>
    public static Either<SwfError, Density> Density(this Kernel kernel, Shares from, Shares to) =>
        kernel
            .Sum(from, to, DensityForm.DirichletMixture, 1 << 11)
            .Bind(quick =>
                quick.Estimate.Within(5 * DualRow.Relative)
                    ? quick
                    : kernel
                        .Density(from, to, DensityForm.PolynomialKernels)
                        .Bind(polynomial =>
                            polynomial.Estimate.Within(5 * DualRow.Relative)
                                ? polynomial
                                : kernel
                                    .Density(from, to, DensityForm.DirichletMixture)
                                    .Map(mixture => mixture.Estimate.Error <= polynomial.Estimate.Error ? mixture : polynomial)
                        )
            );

    /// <summary>By one form.</summary>
    public static Either<SwfError, Density> Density(this Kernel kernel, Shares from, Shares to, DensityForm form) =>
        kernel.Sum(from, to, form, MostTerms(kernel, form));

    // About a second's work.
    private static int MostTerms(Kernel kernel, DensityForm form) =>
        kernel.Clock is { Inner: not null } or { Inverted.Regularity: not Regularity.CutPlane } ? 1 << 12
        : form == DensityForm.PolynomialKernels
            ? kernel.Theta.Types == 2 ? 1 << 19
                : 1 << 13
        : kernel.Clock is { Outer: not null, Inverted: not null } or { Outer.Regularity: <= Regularity.Lattice } ? 1 << 13
        : 1 << 16;

    private static Either<SwfError, Density> Sum(this Kernel kernel, Shares from, Shares to, DensityForm form, int mostTerms)
    {
        if ((from.CheckTypes(kernel.Theta).ToError() ?? to.CheckTypes(kernel.Theta).ToError()) is { } fault)
            return fault;
        var logPrior = to.LogStationaryDensity(kernel.Theta);
        if (double.IsNaN(logPrior))
            return SwfError.Invalid($"the density has no value at this point: one share of 0 sends it to 0, and another to infinity");

        var onDiagonal = from.Values.SequenceEqual(to.Values);
        var estimate =
            kernel.Time == 0 || double.IsNegativeInfinity(logPrior) ? Estimate.Exact(0)
            : double.IsPositiveInfinity(logPrior) || (onDiagonal && HasPole(kernel, to)) ? Estimate.Exact(double.PositiveInfinity)
            : form == DensityForm.DirichletMixture ? ByMixture(kernel, from, to, logPrior, mostTerms).Times(kernel.Mass)
            : ByPolynomials(kernel, from, to, onDiagonal, mostTerms).Times(kernel.Mass * Math.Exp(logPrior)).Clamped();
        return double.IsNaN(estimate.Value + estimate.Error)
            ? new Density(new(0, double.PositiveInfinity), form, false)
            : new Density(estimate, form, estimate.Within(Accepted));
    }

    // After an operational time s the density at x grows as s^−d, with d = ½ for each dimension, and ½ more for each share of 0.
    // So it is infinite just when Φ(λ) − Φ(∞) falls no faster than λ^−d.
    private static bool HasPole(Kernel kernel, Shares at)
    {
        if (kernel.Clock is { Inverted: null, Outer.Growth: > 0 })
            return false;
        var (laplace, atom) = (
            ClockLaplace.Function(kernel.Clock, kernel.Time, 1, many: false),
            ClockLaplace.Atom(kernel.Clock, kernel.Time)
        );

        // The slope is read where the transform has begun to fall, and beyond that if no atom hides it.
        var near = 1e4;
        while (near < 1e120 && laplace(near).Value - atom > 1e-6)
            near *= 100;
        near *= atom > 0 || kernel.Clock.Inner is not null ? 1 : 1e20;
        var (far, before, after) = (1e3 * near, laplace(near), laplace(1e3 * near));
        return after.Value - atom > 100 * after.Error
            && Math.Log((before.Value - atom) / (after.Value - atom)) / Math.Log(far / near)
                < ((at.Values.Length - 1 + at.Values.Count(0)) / 2.0) + 1e-4;
    }

    private static Estimate ByMixture(Kernel kernel, Shares x, Shares u, double logPrior, int mostTerms)
    {
        var (theta, moved, best) = (kernel.Theta, 1 - (kernel.Atom / kernel.Mass), new Estimate(0, double.PositiveInfinity));
        for (
            var count = 128;
            count <= mostTerms && !kernel.Row(double.PositiveInfinity, count - 1).Fails(out var row, out _);
            count *= count < 2048 ? 4 : 2
        )
        {
            // The inner sum over |l| = m is m! (|θ|)ₘ Dir(θ)(u) times a convolution of the sequences (xᵢuᵢ)ˡ/(l! (θᵢ)ₗ).
            var logs = new double[1];
            for (var i = 0; i < theta.Types; i++)
            {
                var (log, a) = (Math.Log(x[i]) + Math.Log(u[i]), theta[i]);
                if (double.IsFinite(log))
                    logs = LogConvolution.Of(
                        logs,
                        [.. Enumerable.Range(0, count).Select(l => (l * log) - LogGamma.Of(l + 1) - LogGamma.Rising(a, l))],
                        count
                    );
            }

            double[] inner =
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(m => m < logs.Length ? Math.Exp(logPrior + logs[m] + LogGamma.Of(m + 1) + LogGamma.Rising(theta.Total, m)) : 0),
            ];
            double[] terms = [.. inner.Zip(row.Values, (a, q) => a * q)];
            var (sum, left) = (terms.Sum(), Math.Max(0, moved - row.Values.Sum()));

            // The inner sums rise like a power at most, and then fall for good.
            var beyond = Math.Min(
                inner[^1] <= inner[^2] && (inner[^1] > 0 || sum > 0) ? (left + 1e-10) * inner[^1] : double.PositiveInfinity,
                left < 1e-10 ? terms[(count / 2)..].Sum() : double.PositiveInfinity
            );
            best = new(sum, beyond + (DualRow.Relative * sum) + (row.AbsoluteError * inner.Sum()));
            if (beyond <= (Wanted * sum) + 1e-300)
                break;
        }

        return best;
    }

    // A smooth window sums the series off the diagonal even where it diverges, since the windowed kernel is tightly localised.
    // On the diagonal what is missing is a power of the number of terms, which Aitken's rule removes.
    private static Estimate ByPolynomials(Kernel kernel, Shares x, Shares u, bool onDiagonal, int mostTerms)
    {
        var (spectrum, atom) = (kernel.Theta.Spectrum, kernel.Atom / kernel.Mass);
        var (laplace, eigenvalues, sums) = (
            ClockLaplace.Function(kernel.Clock, kernel.Time, spectrum[1], many: true),
            new List<Estimate>(),
            new List<double>()
        );
        var best = new Estimate(0, double.PositiveInfinity);
        for (var count = 32; count <= mostTerms; count *= 2)
        {
            while (eigenvalues.Count < count)
                eigenvalues.Add(laplace(spectrum[eigenvalues.Count]));
            var (values, sizes) = PolynomialKernels.Of(kernel.Theta, x, u, count);
            double sum = 0,
                noise = 0;
            for (var n = 0; n < count; n++)
            {
                var (window, moved) = (LaplaceInversion.Window(n / (double)count), eigenvalues[n].Value - atom);
                sum += moved == 0 ? 0 : window * moved * values[n];
                noise += moved == 0 ? 0 : window * sizes[n] * (eigenvalues[n].Error + (1.1e-16 * (4 + Math.Sqrt(n)) * Math.Abs(moved)));
            }

            sums.Add(sum);
            var change = sums.Count > 1 ? Math.Abs(sum - sums[^2]) : double.PositiveInfinity;
            var next = !onDiagonal || change <= noise ? new(sum, change + noise) : Extrapolated(sums, noise);
            best = next.Error <= best.Error || Math.Abs(next.Value - best.Value) > best.Error + noise ? next : best;
            if (
                best.Error <= (Wanted * Math.Abs(best.Value)) + (2 * noise)
                && (onDiagonal || Resolves(count, x, u) || eigenvalues[count / 4].Value - atom < 1e-17)
            )
                break;
        }

        return best;
    }

    // The window blurs over an angle of about 140/count, in the sphere of the shares' square roots.
    private static bool Resolves(int count, Shares x, Shares u) =>
        count * 2 * Math.Sqrt(Enumerable.Range(0, x.Values.Length).Sum(i => Math.Pow(Math.Sqrt(x[i]) - Math.Sqrt(u[i]), 2))) > 140;

    // Only while the steps shrink: on sums that still grow, Aitken's rule would find where they came from.
    private static Estimate Extrapolated(List<double> sums, double noise)
    {
        var from = sums.Count - 2;
        while (from > 0 && Math.Abs(sums[from + 1] - sums[from]) < 0.9 * Math.Abs(sums[from] - sums[from - 1]))
            from--;
        var best = new Estimate(sums[^1], from < sums.Count - 2 ? (9 * Math.Abs(sums[^1] - sums[^2])) + noise : double.PositiveInfinity);
        for (var (row, amplified) = (sums[Math.Max(from, 0)..], noise); row.Count >= 4;)
        {
            var last = row;
            row =
            [
                .. Enumerable
                    .Range(2, last.Count - 2)
                    .Select(i => last[i] - (Math.Pow(last[i] - last[i - 1], 2) / (last[i] - (2 * last[i - 1]) + last[i - 2]))),
            ];
            best = best.Or(new(row[^1], (2 * Math.Abs(row[^1] - row[^2])) + (amplified *= 10)));
        }

        return best;
    }
}
