using Swf.Core.Clocks;
using Swf.Core.Inference;
using Swf.Core.Mixtures;
using Swf.Core.Numerics;
using CoreClock = Swf.Core.Clocks.Clock;

namespace Swf.Tests.Unit;

/// <summary>The core's values, from arguments that are known to be valid.</summary>
internal static class Make
{
    public static CoreClock AnyClock(string spec) => CoreClock.Parse(spec).Value();

    public static Subordinator Levy(string spec) => (Subordinator)AnyClock(spec);

    public static Theta ThetaOf(params double[] values) => Theta.Create(values).Value();

    public static Mixture Law(Theta theta, params (int[] Counts, double Weight)[] terms) =>
        Mixture.Create(theta, terms.Select(term => new Component(new(term.Counts), term.Weight))).Value();

    public static MarkovModel Markov(string spec, double timeScale, params double[] theta) =>
        MarkovModel.Create(Mixture.Stationary(ThetaOf(theta)), Levy(spec), timeScale).Value();

    public static Model ModelOf(string spec, double timeScale, params double[] theta) =>
        Model.Create(Mixture.Stationary(ThetaOf(theta)), AnyClock(spec), timeScale).Value();

    public static Model Selected(Model model, double coefficient, string initial) =>
        model.With(Core.Processes.Selection.Create(coefficient, 0.5, []).Value(), Core.Processes.InitialLaw.Parse(initial).Value()).Value();

    public static Series SeriesOf(params (double Time, int[] Counts)[] samples) =>
        Series.Create(samples.Select(sample => Observation.Create(sample.Time, sample.Counts).Value())).Value();

    /// <summary>The same sample at the times 0, 1, 2, …</summary>
    public static Series Repeated(int length, params int[] counts) =>
        SeriesOf([.. Enumerable.Range(0, length).Select(t => ((double)t, counts))]);

    /// <summary>The lattice points of one level that lie within the caps, in lexicographic order.</summary>
    public static int[][] Points(int[] caps, int level) => [.. Paper.Below(caps).Where(point => point.Sum() == level)];

    /// <summary>The random words that a draw takes on average, found by replaying its stream.</summary>
    public static double Words(Action<Rng> draw, int draws = 2000)
    {
        var (used, replayed, words) = (new Rng(new(7)), new Rng(new(7)), 0L);
        for (var i = 0; i < draws; i++)
            draw(used);
        for (var next = used.Bits(); replayed.Bits() != next;)
            words++;
        return words / (double)draws;
    }
}

/// <summary>Runs on one thread, and notes how much is done after each advance.</summary>
internal sealed class Watcher : Executor
{
    public List<double> Seen { get; } = [];

    public override void Advance(double share) => Seen.Add(Seen.LastOrDefault() + share);
}
