using Swf.Core.Clocks;
using Swf.Core.Inference;
using static Swf.Unwrapping;

namespace Swf;

/// <summary>Given its clock the signal is the plain diffusion in operational time, where samples may tie.</summary>
internal static class GivenClock
{
    public static InferenceResult<Posterior> Infer(
        Setup setup,
        Series series,
        IEnumerable<double> operationalTimes,
        InferenceOptions? options,
        bool smoothing
    )
    {
        ArgumentNullException.ThrowIfNull(operationalTimes);
        double[] readings = [.. operationalTimes];
        Require(
            readings.Length == series.Count,
            $"there are {readings.Length} operational times for {series.Count} distinct sampled times"
        );
        for (var i = 0; i < readings.Length; i++)
            Require(
                readings[i] >= (i == 0 ? 0 : readings[i - 1]) && double.IsFinite(readings[i]),
                $"operational times must be finite, from 0, and never fall; number {i + 1} is {readings[i]}"
            );

        // So short a time changes nothing that a double can show.
        readings = Array.ConvertAll(readings, reading => reading < 1e-80 ? 0 : reading);
        options = (options ?? InferenceOptions.Default).Checked() with { Method = InferenceMethod.Exact };
        var plain = new Setup(setup.Initial, Subordinator.Identity, 1, 0);
        var pooled = Series
            .Create(readings.Select((reading, i) => Observation.Create(reading, series[i].Counts.Values).OrThrow()))
            .OrThrow();
        var (engine, smoothed) = (
            Engine.For(plain, pooled, options, smoothing ? readings : [], smoothing),
            new Dictionary<double, Belief>()
        );
        if (smoothing)
            engine.Smooth(readings, belief => smoothed[belief.Time] = belief);

        // Tied samples are taken one by one, since each has its own multinomial coefficient and its own filter.
        var state = Filter.Begin(plain.Markov, options.Precision, 0, pooled, series.Count, null).OrThrow();
        var (logs, points) = (new double[series.Count], new Posterior[series.Count]);
        for (var i = 0; i < points.Length; i++)
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            state = state.Predict(readings[i]).OrThrow().Update(series[i].Counts).OrThrow();
            (logs[i], points[i]) = (state.LogLikelihood, new(smoothing ? smoothed[readings[i]] : state.Belief, series[i].Time));
        }

        return new(points, new(InferenceMethod.Exact, logs, []) { PruningBound = state.PruningBound });
    }
}
