using CoreLaw = Swf.Core.Inference.Scanning.NullLaw;
using CoreLocus = Swf.Core.Inference.Scanning.Locus;

namespace Swf;

/// <summary>The law of a scan's statistic at neutral loci that vary, by simulation. It gives p-values where χ² is off.</summary>
public sealed class NullLaw
{
    private readonly CoreLaw law;

    /// <summary>Simulates loci under the model, with the times, sample sizes and replicates of the given ones, and tests them.</summary>
    /// <param name="model">The model of the <see cref="Scanner"/>.</param>
    /// <param name="loci">The loci, whose dates must be known. They are enumerated twice, and those at fault are passed over.</param>
    /// <param name="count">How many to simulate.</param>
    /// <param name="options">Only the seed, the threads and the cancellation token count.</param>
    /// <exception cref="SwfLimitException">Fewer than 100 of the simulated loci vary.</exception>
    public NullLaw(SwfModel model, IEnumerable<Locus> loci, int count, InferenceOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(loci);
        var sound = loci.Where(locus => locus.Value.IsRight).Select(locus => (CoreLocus)locus.Value);
        var quiet = (options ?? InferenceOptions.Default) with { Progress = null };
        law = InferenceOptions.Run(quiet, how => CoreLaw.Of(model.Prepared.Model, sound, count, new(quiet.Seed), how.Executor));
    }

    /// <summary>How many of the simulated loci varied and were tested.</summary>
    public int Count => law.Count;

    /// <summary>
    /// The p-value of a <see cref="LocusResult.Statistic"/>, with its Monte Carlo standard error. Beyond the 30th greatest simulated
    /// statistic it is extrapolated by the tail of χ², stretched if the simulated one is heavier. NaN gives NaN.
    /// </summary>
    public (double Value, double StandardError) PValue(double statistic) => law.PValue(statistic);
}
