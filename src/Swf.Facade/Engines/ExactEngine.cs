using Swf.Core.Inference;

namespace Swf;

internal sealed class ExactEngine(Setup setup, Series series, InferenceOptions options) : Engine(setup, series, options)
{
    private readonly double[] logs = new double[series.Count];

    public override InferenceMethod Method => InferenceMethod.Exact;

    public override Likelihood Filter(Action<Belief>? visit) => LikelihoodOf(Run(visit));

    public override Likelihood Smooth(double[] times, Action<Belief> visit)
    {
        var (steps, taken, sample, last) = (2.0 * Smoother.Stops(Series, times).Count, 0, 0, (FilterState?)null);
        foreach (
            var result in Smoother.Scan(Setup.Markov, Options.Precision, Setup.OriginFor(Series, times), Series, times, () =>
                Reached(++taken / steps)
            )
        )
        {
            (last, var belief) = result.OrThrow();
            if (sample < Series.Count && Series[sample].Time == last.Time)
                logs[sample++] = last.LogLikelihood;
            if (belief is not null)
                visit(belief);
            Reached(++taken / steps);
        }

        return LikelihoodOf(last!);
    }

    public override Likelihood Forecast(double[] times, Action<Belief> visit)
    {
        var last = Run(null);
        foreach (var time in times.Distinct().Order())
        {
            Options.CancellationToken.ThrowIfCancellationRequested();
            visit(last.Predict(time).OrThrow().Belief);
        }

        return LikelihoodOf(last);
    }

    private FilterState Run(Action<Belief>? visit)
    {
        var (last, i) = ((FilterState?)null, 0);
        foreach (var result in Core.Inference.Filter.Scan(Setup.Markov, Options.Precision, Setup.OriginFor(Series, []), Series))
        {
            logs[i++] = (last = result.OrThrow()).LogLikelihood;
            visit?.Invoke(last.Belief);
            Reached(i / (double)logs.Length);
        }

        return last!;
    }

    private Likelihood LikelihoodOf(FilterState last) =>
        new Likelihood(Method, logs, []) { PruningBound = last.PruningBound }.Checking(Setup, Series);
}
