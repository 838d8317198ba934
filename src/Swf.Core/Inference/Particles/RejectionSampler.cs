using Swf.Core.Clocks;
using Swf.Core.Mixtures;
using Swf.Core.Numerics;
using Swf.Core.Processes;

namespace Swf.Core.Inference.Particles;

/// <summary>
/// The paper's exact sampler of the clock's posterior. A path from the prior is accepted with the probability of the data over
/// the bound m(y₀) Π_{i≥1} maxₓ fₓ(yᵢ). Drawing the signal too makes that a run of coins, one a sample, so that a try costs O(K)
/// a stop and ends at its first failure; the accepted signal is an exact posterior draw as well.
/// </summary>
internal sealed class RejectionSampler
{
    private const int Batch = 4096,
        Wave = 16;

    private readonly Swarm swarm;
    private readonly Component[] start;
    private readonly double[] bounds;

    // The first sample is built into the start where the law at its time is known.
    private readonly bool conditioned;

    private RejectionSampler(Swarm swarm)
    {
        (this.swarm, conditioned) = (swarm, swarm.Gaps[0] == 0 || swarm.Initial.Level == 0);
        var first = conditioned ? Conditioning.Apply(swarm.Initial, swarm.Stops[0].Counts) : new(swarm.Initial, 0);
        (start, bounds) = ([.. first.Mixture.Components], [.. swarm.Stops.Select(stop => stop.Counts.LogBestProbability())]);
        bounds[0] = conditioned ? first.LogEvidence : bounds[0];
    }

    /// <summary>So many independent paths, each a run of its own; or, once the tries are spent, a refusal that gives the acceptance rate.</summary>
    public static Either<SwfError, Posteriors> Of(Swarm swarm, int count, long mostTries, Seed seed, Runner run, Action<double> progress)
    {
        if (swarm.CheckSize(2.0 * count * swarm.Stops.Count) is { } tooLarge)
            return tooLarge;
        var (sampler, accepted, passed, tries) = (new RejectionSampler(swarm), new List<double[]>(), new double[swarm.Stops.Count], 0L);
        for (; accepted.Count < count; progress(Math.Min(1, Math.Max(accepted.Count / (double)count, tries / (double)mostTries))))
        {
            if (tries >= mostTries)
            {
                var rate =
                    accepted.Count > 0 ? Invariant($"{accepted.Count / (double)tries:0.0e0}") : Invariant($"under {3.0 / tries:0.0e0}");
                return SwfError.Limit(
                    $"the rejection sampler accepted {accepted.Count} of the {count} paths wanted in {tries} tries, a rate of {rate}; allow more tries, or use particles"
                );
            }

            var (batches, begun) = (new Outcome[Wave], tries);
            run(Wave, b =>
                batches[b] = sampler.Try(Math.Clamp(mostTries - begun - (b * Batch), 0, Batch), new(seed.Split((begun / Batch) + b)))
            );
            tries = Math.Min(mostTries, tries + (Wave * Batch));
            foreach (var batch in batches)
            {
                if (batch.Stuck)
                    return ClockSampler.CannotDraw;
                accepted.AddRange(batch.Paths.Take(count - accepted.Count));
                Vectors.AddScaled(batch.Passed, 1, passed);
            }
        }

        double[] logs = [.. passed.Select((survivors, i) => Math.Log(survivors / tries) + Vectors.Sum(sampler.bounds.AsSpan(0, i + 1)))];
        return new Posteriors(
            sampler.Arrange(accepted),
            count,
            logs,
            Math.Sqrt((1 - (passed[^1] / tries)) / passed[^1]),
            [.. passed.Select(_ => (double)count)]
        );
    }

    private Outcome Try(long tries, Rng rng)
    {
        var (types, stops) = (swarm.Theta.Types, swarm.Stops.Count);
        var (outcome, path, state) = (
            new Outcome([], new double[stops]),
            new double[stops * (types + 1)],
            new double[swarm.Clock.StateSize]
        );
        for (var attempt = 0; attempt < tries; attempt++)
        {
            Array.Clear(state);
            var (pick, component, i) = (rng.Uniform(), 0, 0);
            while (component + 1 < start.Length && (pick -= start[component].Weight) > 0)
                component++;
            Moves.Posterior(rng, swarm.Theta, start[component].Counts.Values, path.AsSpan(1, types));
            for (; i < stops; outcome.Passed[i++]++)
            {
                var step = path.AsSpan(i * (types + 1), types + 1);
                if (double.IsNaN(step[0] = swarm.Clock.Advance(rng, state, swarm.Gaps[i], double.PositiveInfinity).IfNone(double.NaN)))
                    return outcome with { Stuck = true };
                if (i == 0 && conditioned)
                    continue;
                path.AsSpan((Math.Max(i - 1, 0) * (types + 1)) + 1, types).CopyTo(step[1..]);
                Moves.Signal(rng, swarm.Theta, swarm.Entrance.Draw(rng, swarm.Entrance.For(step[0])), step[1..]);
                if (LogOdds(swarm.Stops[i].Counts, step[1..]) < -rng.Exponential())
                    break;
            }

            if (i == stops)
                outcome.Paths.Add([.. path]);
        }

        return outcome;
    }

    // log fₓ(y) / maxₓ fₓ(y)
    private static double LogOdds(Counts sample, ReadOnlySpan<double> shares)
    {
        var log = 0.0;
        for (var k = 0; k < shares.Length; k++)
            log += sample[k] == 0 ? 0 : sample[k] * Math.Log(shares[k] * sample.Total / sample[k]);
        return log;
    }

    private Paths Arrange(List<double[]> accepted)
    {
        var (types, paths) = (swarm.Theta.Types, new Paths(swarm.Stops.Count, accepted.Count, swarm.Theta.Types));
        for (var p = 0; p < accepted.Count; p++)
        {
            for (var i = 0; i < swarm.Stops.Count; i++)
            {
                paths.Elapsed[i][p] = accepted[p][i * (types + 1)];
                accepted[p].AsSpan((i * (types + 1)) + 1, types).CopyTo(paths.Shares[i].AsSpan(p * types));
            }
        }

        return paths;
    }

    private sealed record Outcome(List<double[]> Paths, double[] Passed, bool Stuck = false);
}
