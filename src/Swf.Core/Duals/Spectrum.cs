namespace Swf.Core.Duals;

/// <summary>The plain dual's death rates λₙ = n(n + |θ| − 1)/2, which are also the diffusion's eigenvalues.</summary>
/// <param name="Total">|θ|.</param>
internal sealed record Spectrum(double Total)
{
    public double this[double n] => n * (n - 1 + Total) / 2;

    /// <summary>λ₀ to λ_top.</summary>
    public double[] UpTo(int top)
    {
        var rates = new double[top + 1];
        for (var n = 1; n <= top; n++)
            rates[n] = this[n];
        return rates;
    }
}
