using Swf.Core.Numerics;

namespace Swf.Core.Processes;

/// <summary>
/// One stretch under selection of any strength, by rejection of paths of the branching process whose rate of growth stays at its first
/// value β. By Girsanov's formula a path weighs exp(B(end) − B(start) − ∫φ), with B = G − βz and φ = (g−β)(θ₁ + z(g+β))/2 + z g′/2.
/// Both are small near the start, and are bounded on a window that either process leaves with probability under 1e-18.
/// </summary>
/// <param name="Chart">The chart.</param>
/// <param name="Start">The first z.</param>
/// <param name="Rate">β.</param>
/// <param name="Length">The operational time.</param>
/// <param name="Window">The window, in z.</param>
/// <param name="Killing">φ there.</param>
/// <param name="Peak">The most by which B rises there.</param>
internal readonly record struct BranchingProposal(
    ArcsineChart Chart,
    double Start,
    double Rate,
    double Length,
    Bounds Window,
    Bounds Killing,
    double Peak
)
{
    /// <summary>No longer stretch has a window within the chart.</summary>
    public const double Longest = 0.06;

    // A Brownian motion rises so many standard deviations above its least value with probability at most 4Φ(−9) = 4.6e-19.
    private const double Deviations = 9;

    // A trial is accepted with probability at least exp(−MostLoss), and meets at most MostPoints on average.
    private const double MostLoss = 1,
        MostPoints = 3;

    /// <summary>A stretch from u, of at most this length, and short enough to be cheap.</summary>
    public static BranchingProposal From(ArcsineChart chart, double u, double length)
    {
        var rate = chart.Growth(u * u).Rate;
        while (true)
        {
            if (TryPlan(chart, u, rate, length, out var plan))
                return plan;
            length *= 0.6;
        }
    }

    /// <summary>The last z. A trial that fails is drawn again from the same start, so the normaliser is a constant of the trial.</summary>
    public double Cross(Rng rng)
    {
        while (true)
        {
            if (Survivor(rng) is var end and <= ArcsineChart.Edge * ArcsineChart.Edge && Rises(end, Peak - rng.Exponential()))
                return end;
        }
    }

    /// <summary>φ.</summary>
    public double KillingAt(double z)
    {
        var (rate, change) = Chart.Growth(z);
        return (((rate - Rate) * (Chart.Theta + (z * (rate + Rate)))) + change) / 2;
    }

    /// <summary>B less its first value.</summary>
    public double RiseAt(double z) => Chart.Potential(z) - Chart.Potential(Start) - (Rate * (z - Start));

    // du = (a/u + u g/2) dt + dW/2, with a = (θ₁−½)/4. The window is guessed from the drift at the start, and then proven: above a floor
    // or below the start, u is slower than a reflected Brownian motion with the window's extreme drift. The floor keeps a/u finite.
    private static bool TryPlan(ArcsineChart chart, double u, double rate, double length, out BranchingProposal plan)
    {
        double a = (chart.Theta - 0.5) / 4,
            noise = Deviations * Math.Sqrt(length) / 2,
            floor = a > 0 ? Math.Max(u, Math.Sqrt(a * length)) : u,
            outward = a > 0 ? a / floor : 0;
        double Reach(double drift) => (1.1 * noise) + (1.25 * length * Math.Max(0, drift));
        double up = Reach(outward + (floor * rate / 2)) * (1 + (length * Math.Max(0, rate))),
            down = Reach(-outward - (u * rate / 2)) is var reach && reach < u - (noise / 2) ? reach : u;
        var (low, high, rise) = (u - down, floor + up, floor - u + up);
        var (window, moved) = (new Bounds(low * low, high * high), new Bounds(-down * (u + low), rise * (u + high)));
        var excess = chart.Bend * moved;
        var killing = 0.5 * ((excess * (chart.Theta + (window * ((2 * rate) + excess)))) + (window * chart.Bend));
        var peak = Math.Max(0, chart.Bend.High) * (moved * moved).High / 2;
        plan = new(chart, u * u, rate, length, window, killing, peak);
        return high <= ArcsineChart.Edge
            && peak - (length * killing.Low) <= MostLoss
            && length * killing.Width <= MostPoints
            && length * (outward + ((new Bounds(floor, high) * (rate + excess)).High / 2)) <= up - noise
            && (low == 0 || length * ((a / (a > 0 ? u : low)) + ((new Bounds(low, u) * (rate + excess)).Low / 2)) >= noise - down);
    }

    // The end of a proposed path; infinite if a point of a Poisson process falls under the graph of φ less its least value.
    private double Survivor(Rng rng)
    {
        var (z, left) = (Start, Length);
        for (double wait; (wait = rng.Exponential() / Killing.Width) < left; left -= wait)
        {
            z = rng.Branching(z, Chart.Theta, Rate, wait);
            if (z > ArcsineChart.Edge * ArcsineChart.Edge || Killing.Low + (rng.Uniform() * Killing.Width) < KillingAt(z))
                return double.PositiveInfinity;
        }

        return rng.Branching(z, Chart.Theta, Rate, left);
    }

    // B″ = g′, whose bounds mostly decide without a logarithm.
    private bool Rises(double z, double level) =>
        (z - Start) * (z - Start) / 2 * Chart.Bend is var rise && (rise.Low > level || (rise.High > level && RiseAt(z) > level));
}
