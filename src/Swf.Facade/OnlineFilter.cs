using Swf.Core.Inference;
using Swf.Core.Inference.Diagnostics;

namespace Swf;

/// <summary>
/// The filter after some samples. It is immutable: each call returns a new filter, so one can be continued in
/// several ways, also from several threads, to ask "what if".
/// </summary>
public sealed class OnlineFilter
{
    private readonly OnlineState state;

    internal OnlineFilter(OnlineState state) => (this.state, Posterior) = (state, new(state.Belief));

    /// <summary>The time that the filter has reached.</summary>
    public double Time => Posterior.Time;

    /// <summary>The shares at that time, given the samples so far.</summary>
    public Posterior Posterior { get; }

    /// <summary>The probability of the samples so far.</summary>
    public Likelihood Likelihood => new(state.Likelihood, Adequacy.Empty);

    /// <summary>The filter after one more sample, which must not be earlier than <see cref="Time"/>.</summary>
    public OnlineFilter Observe(Sample sample)
    {
        ArgumentNullException.ThrowIfNull(sample);
        return new(Filter.Through(state, sample.Value).OrThrow().Updated);
    }

    /// <summary>The filter at a later time, with no new sample. Its <see cref="Posterior"/> is the forecast.</summary>
    public OnlineFilter AdvanceTo(double time) => new(state.Predict(time).OrThrow());

    /// <summary>Writes the whole state as versioned JSON, and leaves the stream open.</summary>
    /// <exception cref="SwfLimitException">The state has over 10 million values. Nothing is written.</exception>
    public void Save(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        SavedFile.Write(stream, state);
    }

    /// <summary>The filter that <see cref="Save"/> wrote. It goes on exactly as the saved one would have.</summary>
    /// <param name="stream">Read to its end, and left open.</param>
    /// <param name="clock">The model's whole clock. It is needed only if part of that is a <see cref="Clock.Custom"/>.</param>
    /// <exception cref="SwfArgumentException">
    /// The file is damaged or of a later version, or the clock is missing or another one.
    /// </exception>
    /// <exception cref="SwfLimitException">The file is larger than any that <see cref="Save"/> writes.</exception>
    public static OnlineFilter Load(Stream stream, Clock? clock = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return new(SavedFile.Read(stream, clock));
    }
}
