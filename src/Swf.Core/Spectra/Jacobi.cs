using Swf.Core.Numerics;

namespace Swf.Core.Spectra;

/// <summary>
/// The orthonormal polynomials of Beta(A, B), which are the two-type diffusion's eigenfunctions:
/// x pₙ = Off(n+1) pₙ₊₁ + Diagonal(n) pₙ + Off(n) pₙ₋₁. Each entry is made of positive terms, so it keeps its digits at any θ.
/// </summary>
internal readonly record struct Jacobi(double A, double B)
{
    public double Total => A + B;

    /// <summary>Those of 1 − x, which differ in the sign of the odd ones.</summary>
    public Jacobi Mirrored => new(B, A);

    /// <summary>log B(A, B).</summary>
    public double LogBeta => LogGamma.Of(Math.Min(A, B)) - LogGamma.Rising(Math.Max(A, B), Math.Min(A, B));

    /// <summary>The birth rate of the chain whose spectral measure is this law (Karlin and McGregor 1957).</summary>
    public double Up(int n) => n == 0 ? A / Total : (n + A) * (n - 1 + Total) / (((2 * n) - 1 + Total) * ((2 * n) + Total));

    /// <summary>Its death rate.</summary>
    public double Down(int n) => n == 0 ? 0 : n * (n - 1 + B) / (((2 * n) - 2 + Total) * ((2 * n) - 1 + Total));

    public double Diagonal(int n) => Up(n) + Down(n);

    public double Off(int n) => n == 0 ? 0 : Math.Sqrt(Up(n - 1) * Down(n));

    /// <summary>The log-probability of these counts under the law.</summary>
    public double LogProbability(int first, int second) =>
        LogGamma.Multiset(A, first) + LogGamma.Multiset(B, second) - LogGamma.Multiset(Total, first + second);
}
