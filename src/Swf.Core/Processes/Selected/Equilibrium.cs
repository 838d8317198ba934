using Swf.Core.Numerics;

namespace Swf.Core.Processes;

/// <summary>
/// The stationary law under selection, and the time that it takes to reach it. In the logit w its density is ρ = x^θ₁ (1−x)^θ₂ e^(2A),
/// which is smooth for any θ. The line is cut into even cells and two tails, and on each the slope of log ρ is bounded.
/// </summary>
internal sealed class Equilibrium
{
    // A sum of exponential times of mean τ passes nτ with probability at most n e^(1−n), which is 5.3e-11.
    private const double MeanTimes = 28;

    private readonly Forces forces;
    private readonly double width;

    // At each edge: w and log ρ. Piece i ends at edge i, so the first and the last are the tails.
    private readonly double[] edges,
        logs;
    private readonly Bounds[] slopes;

    public Equilibrium(Forces forces)
    {
        // A cell is narrower than any mode, and in a tail the slope is θ₁ or −θ₂ within a relative 1e-10.
        var stiffness = 1 + forces.Theta1 + forces.Theta2 + (4 * forces.Strength);
        (this.forces, width) = (forces, Math.Min(1.0 / 16, 0.5 / Math.Sqrt(stiffness)));
        int Cells(double theta) => (int)Math.Ceiling(Math.Log(1e10 * stiffness / Math.Min(theta, 1)) / width);
        edges = [.. Enumerable.Range(-Cells(forces.Theta1), Cells(forces.Theta1) + Cells(forces.Theta2) + 1).Select(i => i * width)];
        logs = Array.ConvertAll(edges, LogDensity);
        slopes = [.. edges.Prepend(double.NegativeInfinity).Zip(edges.Append(double.PositiveInfinity), Slope)];
        MeanTime = Kemeny();
    }

    /// <summary>A bound from above on Σ 1/λₙ, over the eigenvalues but 0. It is infinite if a valley of ρ is deeper than doubles.</summary>
    public double MeanTime { get; }

    /// <summary>
    /// After this time the law from any start is within 1e-10 of this one in total variation. The kernel is totally positive, so
    /// pₜ(x,y)/π(y) is least from 0 to 1; and there it is the distribution function of a sum of exponential times with rates λₙ.
    /// </summary>
    public double Forgetting => MeanTimes * MeanTime;

    /// <summary>log ∫ρ, within 1e-9, by the trapezoid rule. Its terms in the tails are geometric.</summary>
    public double LogMass
    {
        get
        {
            var peak = logs.Max();
            double Tail(double log, double theta) => Math.Exp(log - peak) / Elementary.ExpM1(theta * width);
            var sum = logs.Sum(log => Math.Exp(log - peak)) + Tail(logs[0], forces.Theta1) + Tail(logs[^1], forces.Theta2);
            return peak + Math.Log(width * sum);
        }
    }

    // The envelope's mass up to each piece. Threads that race make the same one.
    private double[] Masses => field ??= Cumulate();

    /// <summary>An exact draw, by rejection from an envelope that is flat on each cell and exponential in the tails.</summary>
    public void Draw(Rng rng, Span<double> shares)
    {
        while (true)
        {
            var piece = Array.BinarySearch(Masses, rng.Uniform() * Masses[^1]) is var at && at < 0 ? ~at : at;
            var fall = piece == 0 || piece == edges.Length ? rng.Exponential() : 0;
            var w =
                piece == 0 ? edges[0] - (fall / slopes[0].Low)
                : piece == edges.Length ? edges[^1] - (fall / slopes[^1].High)
                : edges[piece - 1] + (width * rng.Uniform());
            if (LogDensity(w) - (Top(piece) - fall) > -rng.Exponential())
            {
                (shares[0], shares[1]) = (Share(w), Share(-w));
                return;
            }
        }
    }

    private static double Share(double w) => 1 / (1 + Math.Exp(-w));

    private double LogDensity(double w) =>
        (w < 0 ? forces.Theta1 * w : -forces.Theta2 * w)
        - ((forces.Theta1 + forces.Theta2) * Elementary.Log1P(Math.Exp(-Math.Abs(w))))
        + (2 * forces.Potential(Share(w)));

    private Bounds Slope(double from, double to)
    {
        var (x, y) = (new Bounds(Share(from), Share(to)), new Bounds(Share(-to), Share(-from)));
        return (forces.Theta1 * y) + (-forces.Theta2 * x) + (2 * x * y * forces.Push(x));
    }

    // The envelope's logarithm on a cell, or where a tail begins.
    private double Top(int piece) =>
        piece == 0 ? logs[0]
        : piece == edges.Length ? logs[^1]
        : logs[piece - 1] + (width * Math.Max(0, slopes[piece].High));

    private double[] Cumulate()
    {
        var (masses, peak, sum) = (new double[slopes.Length], logs.Max(), 0.0);
        for (var i = 0; i < masses.Length; i++)
            masses[i] = sum += Math.Exp(Top(i) - peak) * (i == 0 ? 1 / slopes[0].Low : i == edges.Length ? -1 / slopes[^1].High : width);
        return masses;
    }

    // Σ 1/λₙ = ∫ 2/(1/L + 1/R) dx, where L and R are the masses to the left and right over ρ. As L′ = 1 − L (log ρ)′, the least slope
    // of each cell bounds L, and likewise R. Neither bound turns within a cell.
    private double Kemeny()
    {
        double Next(double mass, double slope) =>
            double.IsInfinity(mass) ? mass
            : slope == 0 ? mass + width
            : (mass * Math.Exp(-slope * width)) - (Elementary.ExpM1(-slope * width) / slope);
        var left = new double[edges.Length];
        left[0] = 1 / slopes[0].Low;
        for (var i = 1; i < left.Length; i++)
            left[i] = Next(left[i - 1], slopes[i].Low);
        var right = -1 / slopes[^1].High;
        var sum = (Share(edges[0]) * left[0]) + (Share(-edges[^1]) * right);
        for (var i = left.Length - 1; i > 0; i--)
        {
            var next = Next(right, -slopes[i].High);
            sum += width * Share(edges[i]) * Share(-edges[i - 1]) / ((1 / Math.Max(left[i], left[i - 1])) + (1 / Math.Max(right, next)));
            right = next;
        }

        return 2 * sum;
    }
}
