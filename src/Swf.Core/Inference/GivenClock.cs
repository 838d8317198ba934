using Swf.Core.Clocks;

namespace Swf.Core.Inference;

/// <summary>Given its clock the signal is the plain diffusion in operational time, where samples may tie.</summary>
internal static class GivenClock
{
    /// <summary>The exact filter or smoother at each sample, given the clock's reading there. The laws' times are those readings.</summary>
    public static Either<SwfError, Inferred<Belief>> Of(Model model, Series series, double[] readings, bool smoothing, Computation how) =>
        from _ in (how.Check | Check(series, readings)).Query()

            // So short a time changes nothing that a double can show.
        let tied = readings
            .Zip(series.Samples, (reading, sample) => new Observation(reading < 1e-80 ? 0 : reading, sample.Counts))
            .ToArray()
        let plain = new PreparedModel(new(model.Initial, Subordinator.Identity, new(1), 0), how.Executor)
        from pooled in Series.Create(tied)

            // Tied samples are taken one by one, since each has its own multinomial coefficient and its own filter.
        let start = new LatticeRoute(plain.Lattice, Question.Filter(pooled), how.Precision, 0).Start.Map(state =>
            state with
            {
                PlannedSteps = tied.Length,
            }
        )
        from steps in how.Executor.Counting(Filter.Scan(start, tied), tied.Length).Select(step => step.Map(both => both.Updated)).Collect()
        let filtered = new Inferred<Belief>(
            Array.ConvertAll(steps, state => state.Belief),
            new(Method.Exact, Array.ConvertAll(steps, state => state.LogLikelihood)) { PruningBound = steps[^1].PruningBound }
        )
        from laws in smoothing
            ? Infer.At(
                plain,
                Question.Smooth,
                pooled,
                Array.ConvertAll(tied, stop => stop.Time),
                how with
                {
                    Method = Method.Exact,
                },
                law => law
            )
            : filtered
        select filtered with
        {
            Points = laws.Points,
        };

    private static Checked Check(Series series, double[] readings) =>
        (
            readings.Length == series.Count
                ? Valid
                : SwfError.Invalid($"there are {readings.Length} operational times for {series.Count} distinct sampled times")
        )
        | Enumerable
            .Range(0, readings.Length)
            .CheckAll(i =>
                readings[i] >= (i == 0 ? 0 : readings[i - 1]) && double.IsFinite(readings[i])
                    ? Valid
                    : SwfError.Invalid($"operational times must be finite, from 0, and never fall; number {i + 1} is {readings[i]}")
            );
}
