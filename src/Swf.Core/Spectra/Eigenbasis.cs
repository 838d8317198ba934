using Swf.Core.Numerics;

namespace Swf.Core.Spectra;

/// <summary>The tables of the first <see cref="Size"/> eigenfunctions. Each runs on for two more blocks, which kernels may read.</summary>
internal sealed class Eigenbasis
{
    /// <summary>The most coefficients of a law.</summary>
    public const int MostSize = 3072;

    /// <param name="jacobi">The polynomials.</param>
    /// <param name="size">How many.</param>
    /// <param name="exponent">ψ of the subordinator that the diffusion runs on directly.</param>
    public Eigenbasis(Jacobi jacobi, int size, Func<double, double> exponent)
    {
        var (length, spectrum) = (Matrix.Padded(size) + (2 * TwinLanes.Count), new Duals.Spectrum(jacobi.Total));
        (Jacobi, Size, Diagonal, Mirror) = (jacobi, size, new double[length], new double[length]);
        (Off, Rates) = (new double[length], new double[length]);
        for (var n = 0; n < length; n++)
        {
            (Diagonal[n], Mirror[n], Off[n]) = (jacobi.Diagonal(n), jacobi.Mirrored.Diagonal(n), jacobi.Off(n));
            Rates[n] = n == 0 ? 0 : exponent(spectrum[n]);
        }

        (Interior, Ends) = (InteriorEnvelope(), new double[length]);
        AddEnd(jacobi, 1);
        AddEnd(jacobi.Mirrored, -1);
    }

    public Jacobi Jacobi { get; }

    public int Size { get; }

    public double[] Diagonal { get; }

    /// <summary>1 less the diagonal.</summary>
    public double[] Mirror { get; }

    public double[] Off { get; }

    /// <summary>ψ(λₙ).</summary>
    public double[] Rates { get; }

    /// <summary>
    /// The coefficients of √(arcsine/ϖ), where ϖ is Beta(θ). A polynomial of N coefficients and norm 1 is at most about
    /// <see cref="Reach"/> times that function at every share, by Szegő's asymptotics.
    /// </summary>
    public double[] Interior { get; }

    /// <summary>What that leaves out at an end where ϖ is nearly an atom: the coefficients of a point mass there.</summary>
    public double[] Ends { get; }

    public double Reach(int length) => Math.Sqrt(Math.Sqrt(length * (length + Jacobi.Total)));

    // Times ϖ the function is a multiple of Beta(θ/2 + ¼), under which Pearson's equation gives E pₙ a recurrence.
    private double[] InteriorEnvelope()
    {
        var (law, means) = (new Jacobi((Jacobi.A / 2) + 0.25, (Jacobi.B / 2) + 0.25), new double[Off.Length]);
        means[0] = Math.Exp(law.LogBeta - (Jacobi.LogBeta / 2)) / Math.Sqrt(Math.PI);
        for (var n = 0; n + 1 < means.Length; n++)
        {
            var earlier = n == 0 ? 0 : (n + law.Total - 2) * Off[n] * means[n - 1];
            means[n + 1] = (((Mirror[n] - Diagonal[n]) / 4 * means[n]) + earlier) / ((n + law.Total) * Off[n + 1]);
        }

        return means;
    }

    // pₙ(0), over the root of the sum of the first 16 squares.
    private void AddEnd(Jacobi end, int parity)
    {
        if (end.A >= 0.25)
            return;
        var values = new double[Off.Length];
        values[0] = 1;
        for (var n = 0; n + 1 < values.Length; n++)
            values[n + 1] = -parity * values[n] * end.Up(n) / Off[n + 1];
        Vectors.AddScaled(values, 1 / Matrix.Norm(values.AsSpan(0, 16)), Ends);
    }
}
