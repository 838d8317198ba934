using LanguageExt;
using Swf.Core;
using Swf.Core.Mixtures;
using Swf.Core.Numerics;
using Swf.Core.Processes;
using static Swf.Unwrapping;

namespace Swf;

/// <summary>How the signal is drawn. Both ways are exact.</summary>
public enum SamplingMethod
{
    /// <summary>The faster one, which is <see cref="Clock"/>.</summary>
    Auto,

    /// <summary>The paper's Option A: draw the clock, and then the diffusion. It works at any step.</summary>
    Clock,

    /// <summary>
    /// The paper's Option B: draw the dual's level from its alternating series. It needs a drift or a stable-like part, and gives no clock.
    /// </summary>
    Series,
}

/// <summary>One time of a path.</summary>
public sealed class PathPoint
{
    internal PathPoint(double time, double? clock, double[] shares) => (Time, Clock, Shares) = (time, clock, shares);

    /// <summary>The time.</summary>
    public double Time { get; }

    /// <summary>The operational time since the origin; null if the method draws none.</summary>
    public double? Clock { get; }

    /// <summary>The share of each type.</summary>
    public IReadOnlyList<double> Shares { get; }
}

/// <summary>A simulated data set.</summary>
public sealed class SimulatedSeries
{
    internal SimulatedSeries(IReadOnlyList<Sample> samples, IReadOnlyList<PathPoint> truth) => (Samples, Truth) = (samples, truth);

    /// <summary>What is seen.</summary>
    public IReadOnlyList<Sample> Samples { get; }

    /// <summary>The signal and the clock behind it.</summary>
    public IReadOnlyList<PathPoint> Truth { get; }
}

/// <summary>
/// Exact, independent draws at fixed times. Each is determined by the seed and its own number, so draws may be made in any order
/// and on any threads. Different kinds of draw with one number are not one path. Under selection, "exact" is within 1e-9
/// in total variation for each gap, and a draw whose clock runs too long for that throws <see cref="SwfLimitException"/>.
/// </summary>
public sealed class PathSampler
{
    private readonly PathLaw law;
    private readonly double[] times;
    private readonly int types;
    private readonly Shares? start;
    private readonly Seed seed;

    private PathSampler(PathLaw law, double[] times, int types, Shares? start, long seed, SamplingMethod method) =>
        (this.law, this.times, this.types, this.start, this.seed, Method) = (law, times, types, start, new(seed), method);

    /// <summary>The method that runs.</summary>
    public SamplingMethod Method { get; }

    /// <summary>A path of the signal, with its clock.</summary>
    public IReadOnlyList<PathPoint> Draw(long number)
    {
        var (shares, readings) = (new double[times.Length * types], new double[Method == SamplingMethod.Clock ? times.Length : 0]);
        law.Signal(seed.Split(number), start, shares, readings).ThrowIfAny();
        return
        [
            .. times.Select(
                (time, i) => new PathPoint(time, i < readings.Length ? readings[i] : null, shares[(i * types)..((i + 1) * types)])
            ),
        ];
    }

    /// <summary>
    /// A path of the signal, written into your own memory: the K shares at the first time, then at the second, and so on.
    /// </summary>
    public void Draw(long number, Span<double> shares) => law.Signal(seed.Split(number), start, shares, []).ThrowIfAny();

    /// <summary>A path of the clock alone.</summary>
    public IReadOnlyList<double> DrawClock(long number)
    {
        var readings = new double[times.Length];
        law.Clock(seed.Split(number).Split(0), readings).ThrowIfAny();
        return readings;
    }

    /// <summary>A path of the typed dual: the lineages of each type that are left at each time.</summary>
    public IReadOnlyList<IReadOnlyList<int>> DrawDual(long number, IEnumerable<int> from)
    {
        var counts = new int[times.Length * types];
        law.Dual(seed.Split(number).Split(1), ToCounts(from), counts).ThrowIfAny();
        return [.. counts.Chunk(types)];
    }

    /// <summary>
    /// A data set: the path <see cref="Draw(long)"/> and a multinomial sample at each time, with one size a time or one for all.
    /// </summary>
    public SimulatedSeries Simulate(long number, IEnumerable<int> sizes)
    {
        ArgumentNullException.ThrowIfNull(sizes);
        int[] each = [.. sizes];
        Require(
            each.Length == 1 || each.Length == times.Length,
            $"there are {each.Length} sample sizes for {times.Length} times; give one a time, or one for all"
        );
        Require(each.Min() >= 0, $"a sample size must not be negative, and one is {each.Min()}");
        var (truth, observing) = (Draw(number), seed.Split(number).Split(2));
        return new(
            [
                .. truth.Select(
                    (point, i) => new Sample(point.Time, PathLaw.Observe(observing.Split(i), [.. point.Shares], each[i % each.Length]))
                ),
            ],
            truth
        );
    }

    /// <summary>Checks the arguments. <paramref name="prepare"/> takes the times, and whether the method is the series.</summary>
    internal static PathSampler Of(
        Theta theta,
        IEnumerable<double> times,
        long seed,
        IEnumerable<double>? from,
        SamplingMethod method,
        Func<double[], bool, Either<SwfError, PathLaw>> prepare
    )
    {
        ArgumentNullException.ThrowIfNull(times);
        Require(Enum.IsDefined(method), $"there is no sampling method {method}");
        var (at, start, bySeries) = (times.ToArray(), from is null ? null : ToShares(from), method == SamplingMethod.Series);
        start?.CheckTypes(theta).AsResult().OrThrow();
        return new(prepare(at, bySeries).OrThrow(), at, theta.Types, start, seed, bySeries ? method : SamplingMethod.Clock);
    }
}
