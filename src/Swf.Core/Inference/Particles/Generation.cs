using Swf.Core.Clocks;
using Swf.Core.Numerics;

namespace Swf.Core.Inference.Particles;

/// <summary>The particles after one stop. Nothing in it is written once it is made.</summary>
/// <param name="Index">The stop; −1 at the origin.</param>
/// <param name="Points">Each particle's K counts.</param>
/// <param name="States">Each particle's clock state.</param>
/// <param name="Weights">They sum to 1.</param>
/// <param name="Variance">That of the log-likelihood.</param>
internal sealed record Generation(int Index, int[] Points, double[] States, double[] Weights, RunVariance Variance)
{
    private const int Chunk = 1024;

    /// <summary>Each particle's parent; null if it kept its own place.</summary>
    public int[]? Parents { get; private init; }

    /// <summary>For tracing back: the operational time of each particle's step, and the entrance level over it.</summary>
    public double[] Elapsed { get; private init; } = [];

    /// <inheritdoc cref="Elapsed"/>
    public double[] Levels { get; private init; } = [];

    public double LogLikelihood { get; private init; }

    public double EffectiveSize { get; private init; } = double.PositiveInfinity;

    /// <summary>Whether the run keeps what tracing back needs.</summary>
    public bool IsTraced { get; private init; }

    public static Generation Start(Swarm swarm, int count, Seed seed, bool traced)
    {
        var weights = new double[count];
        for (var i = 0; i < count; i++)
            weights[i] = 1.0 / count;
        var states = new double[count * (traced ? swarm.Clock.TracedSize : swarm.Clock.StateSize)];
        return new(-1, Swarm.Spread(swarm.Initial, count, new(seed.Split(-1))), states, weights, RunVariance.Start(weights))
        {
            IsTraced = traced,
        };
    }

    /// <summary>The particles after the next stop. They are resampled first if under half of them count.</summary>
    /// <param name="swarm">The problem.</param>
    /// <param name="seed">The run's seed.</param>
    /// <param name="run">How the work is spread, which does not change the result.</param>
    public Either<SwfError, Generation> Next(Swarm swarm, Seed seed, Runner run)
    {
        var (count, index) = (Weights.Length, Index + 1);
        var next = new Generation(index, new int[Points.Length], new double[States.Length], new double[count], Variance)
        {
            Parents = EffectiveSize < count / 2.0 ? Resampling.Systematic(Weights, count, new(seed.Split(index).Split(-1))) : null,
            IsTraced = IsTraced,
            Elapsed = IsTraced ? new double[count] : [],
            Levels = IsTraced ? new double[count] : [],
        };
        var stuck = false;
        run((count + Chunk - 1) / Chunk, chunk =>
        {
            if (!Move(swarm, next, chunk * Chunk, Math.Min(count, (chunk + 1) * Chunk), new(seed.Split(index).Split(chunk))))
                stuck = true;
        });
        if (stuck)
            return ClockSampler.CannotDraw;

        var (logSum, effective) = Resampling.Normalise(next.Weights);
        var stop = swarm.Stops[index];
        return double.IsNaN(logSum)
            ? SwfError.Limit($"no particle can explain the sample {stop.Counts}; use more particles")
            : next with
            {
                LogLikelihood = LogLikelihood + logSum + swarm.Proposal.LogOrderings(stop.Counts),
                EffectiveSize = effective,
                Variance = Variance.Next(Weights, next.Parents, next.Weights),
            };
    }

    private bool Move(Swarm swarm, Generation next, int from, int to, Rng rng)
    {
        var (types, size, gap, sample) = (
            swarm.Theta.Types,
            States.Length / Weights.Length,
            swarm.Gaps[next.Index],
            swarm.Stops[next.Index].Counts
        );
        var (plan, traced, even) = (swarm.Entrance.For(swarm.Drift * gap), IsTraced, -Math.Log(Weights.Length));
        for (var i = from; i < to; i++)
        {
            var (parent, elapsed) = (next.Parents?[i] ?? i, swarm.Drift * gap);
            if (swarm.Drift == 0)
            {
                var state = next.States.AsSpan(i * size, size);
                for (var slot = 0; slot < size; slot++)
                    state[slot] = States[(parent * size) + slot];
                if (
                    double.IsNaN(
                        elapsed = swarm.Clock.Advance(rng, state, gap, traced ? double.PositiveInfinity : swarm.Entrance.Forgetting).IfNone(double.NaN)
                    )
                )
                    return false;
                plan = swarm.Entrance.For(elapsed);
            }

            var level = swarm.Entrance.Draw(rng, plan);
            next.Weights[i] =
                (next.Parents is null ? Math.Log(Weights[i]) : even)
                + swarm.Proposal.Move(rng, Points.AsSpan(parent * types, types), level, sample, next.Points.AsSpan(i * types, types));
            if (traced)
                (next.Elapsed[i], next.Levels[i]) = (elapsed, level);
        }

        return true;
    }
}
