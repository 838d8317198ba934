using Swf.Core.Numerics;
using Swf.Core.Processes;

namespace Swf.Core.Inference.Particles;

/// <summary>
/// One particle's move and weight where laws are not mixtures of laws Dir(θ+m). A particle is then the K shares themselves. It moves as
/// the prior does, and weighs what it gives the sample. A sample at the origin is built into the start instead.
/// </summary>
internal sealed class ShareStep
{
    private readonly Course course;
    private readonly Observation[] stops;
    private readonly StartLaw start;

    private ShareStep(Course course, Observation[] stops, StartLaw start, Option<double> first) =>
        (this.course, this.stops, this.start, First) = (course, stops, start, first);

    /// <summary>The log-probability of one ordering of the first sample, if that is built into the start.</summary>
    public Option<double> First { get; }

    public static Either<SwfError, ShareStep> Of(Model model, double origin, Observation[] stops) =>
        Course
            .Of(model.Itinerary(origin, stops.Select(stop => stop.Time)), model.Clock)
            .Bind(course =>
                stops[0].Time == origin
                    ? course.Start.Given(stops[0].Counts).Map(given => new ShareStep(course, stops, given.Law, given.LogEvidence))
                    : new ShareStep(course, stops, course.Start, None)
            );

    public void Start(Rng rng, Span<double> shares) => start.Draw(rng, shares);

    /// <summary>The first shares of so many particles.</summary>
    public double[] Start(Rng rng, int count)
    {
        var types = stops[0].Counts.Types;
        var shares = new double[count * types];
        for (var i = 0; i < count; i++)
            Start(rng, shares.AsSpan(i * types, types));
        return shares;
    }

    /// <inheritdoc cref="Course.Advance"/>
    public Either<SwfError, double> Advance(Rng rng, int gap, Span<double> state, Span<double> shares, bool read) =>
        course.Advance(rng, gap, state, shares, read);

    /// <summary>The logarithm of the importance weight at a stop, without the sample's multinomial coefficient.</summary>
    public double LogWeight(int stop, ReadOnlySpan<double> shares) =>
        stop == 0 && First.IsSome ? (double)First : Moves.LogOrdering(shares, stops[stop].Counts);
}
