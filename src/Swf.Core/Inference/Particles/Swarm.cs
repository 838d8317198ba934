using Swf.Core.Clocks;
using Swf.Core.Duals;
using Swf.Core.Mixtures;
using Swf.Core.Numerics;

namespace Swf.Core.Inference.Particles;

/// <summary>Runs job 0 to count − 1, in any order and on any threads. No two jobs touch the same memory.</summary>
internal delegate void Runner(int count, Action<int> job);

/// <summary>What every step of a Monte Carlo run shares: the model under any clock, the stops, and the samplers.</summary>
internal sealed class Swarm
{
    /// <summary>The most numbers held for all particles at once: 2 GB.</summary>
    public const double MostNumbers = 2.5e8;

    private Swarm(Mixture initial, Clock clock, ClockSampler sampler, IReadOnlyList<Stop> stops, double[] gaps, int total) =>
        (Initial, Clock, Stops, Gaps, Entrance, Proposal, Drift) = (
            initial,
            sampler,
            stops,
            gaps,
            new(initial.Theta.Spectrum),
            new(initial.Theta, total),
            clock is Subordinator { IsDrift: true } drift ? drift.DriftRate : 0
        );

    public Mixture Initial { get; }

    public Theta Theta => Initial.Theta;

    public ClockSampler Clock { get; }

    /// <summary>The clock's speed if it is not random; otherwise 0.</summary>
    public double Drift { get; }

    public IReadOnlyList<Stop> Stops { get; }

    /// <summary>The model time before each stop.</summary>
    public double[] Gaps { get; }

    public EntranceSampler Entrance { get; }

    public GuidedStep Proposal { get; }

    public static Either<SwfError, Swarm> Of(Mixture initial, Clock clock, double timeScale, double origin, IReadOnlyList<Stop> stops)
    {
        var (gaps, total) = (new double[stops.Count], (double)initial.Level);
        for (var i = 0; i < gaps.Length; total += stops[i++].Counts.Total)
        {
            var (from, to) = (i == 0 ? origin : stops[i - 1].Time, stops[i].Time);
            if (
                (
                    initial.Theta.CheckTypes(stops[i].Counts).ToError()
                    ?? (i == 0 ? Filter.CheckOrigin(origin, to) : null)
                    ?? Filter.CheckGap(from, to, gaps[i] = (to - from) / timeScale)
                ) is
                { } fault
            )
                return fault;
        }

        return total > Counts.MaxTotal ? SwfError.Limit($"the samples total {total:0}, and the limit for particles is {Counts.MaxTotal}")
            : ClockSampler.Of(clock).Fails(out var sampler, out var error) ? error
            : new Swarm(initial, clock, sampler, stops, gaps, (int)total);
    }

    /// <summary>A refusal if so many particles, kept at so many stops, would not fit in memory.</summary>
    public SwfError? CheckSize(double particleSteps) =>
        particleSteps * ((Theta.Types / 2.0) + Clock.TracedSize + 5) is var numbers and > MostNumbers
            ? SwfError.Limit(
                $"the particles would need about {8e-9 * numbers:G2} GB, and the limit is {8e-9 * MostNumbers} GB; use fewer particles or a shorter series"
            )
            : null;

    /// <summary>
    /// A jump of probability under 1/particles may be met by none, and equal weights then show nothing wrong. It matters if a fresh start
    /// explains a sample over that many times better than the particles did. Gives the worst such sample, and the logarithm of the excess or 0.
    /// </summary>
    public (int Sample, double LogExcess) MissedJump(Series series, double[] logLikelihoods, int particles)
    {
        var (worst, excess, nothing) = (0, 0.0, new int[Theta.Types]);
        for (var i = 1; i < series.Count; i++)
        {
            var fresh = Proposal.LogOrderings(series[i].Counts) + Proposal.LogMoment(nothing, series[i].Counts.Values);
            if (fresh - (logLikelihoods[i] - logLikelihoods[i - 1]) - Math.Log(particles) is var gain && gain > excess)
                (worst, excess) = (i, gain);
        }

        return (worst, excess);
    }

    /// <summary>Equally likely components of a mixture, by systematic sampling.</summary>
    public static int[] Spread(Mixture law, int count, Rng rng)
    {
        if (law.Level == 0)
            return new int[count * law.Theta.Types];
        Component[] components = [.. law.Components];
        return
        [
            .. Resampling
                .Systematic(Array.ConvertAll(components, c => c.Weight), count, rng)
                .SelectMany(i => components[i].Counts.Values.ToArray()),
        ];
    }
}
