using Swf.Core.Mixtures;
using Swf.Core.Spectra;

namespace Swf.Core.Inference.Spectral;

/// <summary>
/// The filter in the eigenbasis. It is a kernel: each step changes it and gives it back, so a state that must last is copied.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="chain">The clock's traps; none under a subordinator.</param>
/// <param name="law">The law, which it takes over.</param>
/// <param name="start">That law's time.</param>
/// <param name="allowance">The error past which it fails.</param>
internal sealed class SpectralFilter(SpectralModel model, Option<TrapChain> chain, Expansion law, double start, Allowance allowance)
    : IFilterState<SpectralFilter>
{
    public Allowance Allowance => allowance;

    public SpectralModel Model => model;

    public Option<TrapChain> Chain => chain;

    public Expansion Law => law;

    public double Time { get; private set; } = start;

    public Progress Sums { get; set; }

    /// <summary>Whether it runs from the last sample to the first, and so holds what the later samples say.</summary>
    private bool IsBackward { get; init; }

    /// <summary>
    /// The question, if it wants no law. Then no coefficient is made that the next gap would drop; and samples' matrices are shared,
    /// except in a search, whose every model is new.
    /// </summary>
    private Question? Plan { get; init; }

    /// <summary>
    /// A bound on the error of the log-likelihood, and on that of any probability under the law. A long sum rounds at random.
    /// </summary>
    public double Bound => law.Bound + Sums.Error + (2 * Expansion.Epsilon * Math.Abs(Sums.LogLikelihood) * Math.Sqrt(Sums.Samples));

    /// <summary>The filter at the origin, where the clock is running.</summary>
    public static Either<SwfError, SpectralFilter> Start(
        SpectralModel model,
        Option<TrapChain> chain,
        double origin,
        Allowance allowance,
        Option<Question> plan
    ) =>
        Initial(model, States(chain)).Case is Expansion law
            ? new SpectralFilter(model, chain, law, origin, allowance) { Plan = plan.Case as Question }
            : TooSharp;

    /// <summary>The backward filter at this one's time, with no later sample.</summary>
    public SpectralFilter Turned() =>
        new(model, chain, new(model.Bases, [.. Enumerable.Repeat(1.0, law.States)]), Time, new(0, IsLenient: true)) { IsBackward = true };

    public SpectralFilter Copy() => new(model, chain, law.Copy(), Time, allowance) { Sums = Sums };

    public Either<SwfError, SpectralFilter> Predict(double time)
    {
        var checkedGap = IsBackward ? model.Model.Time.Gap(time, Time) : model.Model.Time.Gap(Time, time);
        if (checkedGap.IsLeft)
            return (SwfError)checkedGap;
        var gap = (double)checkedGap;
        if (gap > 0 && chain.IsSome)
        {
            ((TrapChain)chain).Steps(new(IsBackward ? 1 : 0, gap)).Apply(law);
            Sums = Sums with { Error = Sums.Error + Traps.Error };
        }
        else if (gap > 0)
        {
            law.Damp(model.Dampings(new(law.Basis.Size, gap)));
        }

        Time = time;
        return this;
    }

    public Either<SwfError, SpectralFilter> Update(Counts sample)
    {
        var weighed = law.Weigh(sample, NextGap, Plan?.Want == Want.Likelihood ? model.Samples : default(Option<SampleMatrices>));
        if (weighed.IsNone)
            return TooSharp;
        var (log, error) = ((double, double))weighed;
        Sums = new(Sums.Samples + 1, Sums.LogLikelihood + log, Sums.Error + error);
        return allowance.Admits(Bound, Sums.LogLikelihood) ? this : Allowance.Refusal($"the sample {sample}");
    }

    /// <summary>
    /// For the backward filter: the law given all samples, from the forward one's coefficients, with the error that this side adds.
    /// </summary>
    public Either<SwfError, (JacobiSeries Law, double Bound)> Meet(double[][] past) =>
        Meeting.Nodes(model.Jacobi, past[0].Length, law.Length) is var nodes
        && nodes <= Meeting.MostNodes
        && Meeting.Of(past, law, model.Rule((int)Math.Ceiling(nodes))) is var (met, bound)
            ? (met, bound + Sums.Error)
            : TooLarge($"theta and the samples need {nodes:0} nodes to smooth, and the limit is {Meeting.MostNodes}");

    private static SwfError TooSharp => TooLarge($"a law needs over {Eigenbasis.MostSize} coefficients");

    private double NextGap =>
        Plan is null ? 0
        : Sums.Samples + 1 == Plan.Stops.Length ? double.PositiveInfinity
        : chain.IsSome ? 0
        : model.Model.Time.Between(Time, Plan.Stops[Sums.Samples + 1].Time);

    private static SwfError TooLarge(FormattableString size) =>
        SwfError.Limit($"too large for the exact method: {Invariant(size)}. Use particles (--method particles)");

    private static int States(Option<TrapChain> chain) => chain.IsSome ? ((TrapChain)chain).Traps.Rates.Length + 1 : 1;

    // Dir(θ+m) is Dir(θ) given the sample m.
    private static Option<Expansion> Initial(SpectralModel model, int states)
    {
        Span<double> masses = stackalloc double[states];
        masses[0] = model.Model.Initial.Level == 0 ? 1 : 0;
        var law = new Expansion(model.Bases, masses);
        foreach (var (counts, weight) in model.Model.Initial.Level == 0 ? [] : model.Model.Initial.Components)
        {
            var part = new Expansion(model.Bases, [1]);
            if (part.Weigh(counts, 0).IsNone)
                return None;
            law.Add(0, part.Snapshot()[0], weight);
            law.Add(1, part.Snapshot(shadow: true)[0], weight);
        }

        return law;
    }

    /// <summary>The samples taken in, their log-probability, and the part of its error that is not in the shadow.</summary>
    public readonly record struct Progress(int Samples, double LogLikelihood, double Error);
}
