using Swf.Core.Clocks;
using Swf.Core.Duals;
using Swf.Core.Inference;
using Swf.Core.Mixtures;

namespace Swf;

/// <summary>A model's checked parts.</summary>
internal sealed record Setup(Mixture Initial, Core.Clocks.Clock Clock, double TimeScale, double? Origin)
{
    /// <summary>The exact filter's model: for any series under a subordinator, and otherwise for the first gap alone.</summary>
    public MarkovModel Markov { get; } =
        (
            Clock is Subordinator levy ? MarkovModel.Create(Initial, levy, TimeScale).OrThrow() : FirstGap.Model(Initial, Clock, TimeScale)
        ).Remembering(rows => new Memo<Departure, DualRow>(rows, row => row.Values.Length).Get);

    /// <summary>The quick way to the likelihood of a small series, if the model has one. Threads that race here make equal ones.</summary>
    public PolynomialFilter? Polynomial =>
        field ??= PolynomialFilter.Of(Markov, arrivals => new Memo<Departure, Arrival>(arrivals, arrival => arrival.Shares.Length).Get);

    public bool IsMarkov => Clock is Subordinator;

    /// <summary>Whether the clock can be drawn, as particles need.</summary>
    public bool HasSampler => ClockSampler.Of(Clock).IsRight;

    /// <summary>A stationary Markov signal has no beginning, so without a stated origin any earlier time may be asked for.</summary>
    public double OriginFor(Series series, double[] asked)
    {
        var origin = Origin ?? series[0].Time;
        foreach (var time in asked)
            origin = Origin is null && IsMarkov && Initial.Level == 0 ? Math.Min(origin, time) : origin;
        return origin;
    }
}
