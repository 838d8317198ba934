using Swf.Core.Clocks;
using Swf.Core.Mixtures;
using Swf.Core.Processes;

namespace Swf.Core.Inference.Fitting;

/// <summary>The parts of a model that have parameters.</summary>
[Flags]
public enum Parts
{
    /// <summary>None: the model is only scored.</summary>
    None = 0,

    /// <summary>θ of each type.</summary>
    Theta = 1,

    /// <summary>The time scale.</summary>
    TimeScale = 2,

    /// <summary>The numbers in the clock's text.</summary>
    Clock = 4,

    /// <summary>Each selection coefficient.</summary>
    Selection = 8,

    /// <summary>The dominance.</summary>
    Dominance = 16,
}

/// <summary>What to fit. The value given for a free parameter is a starting point, tried beside one taken from the data.</summary>
public sealed record FitRequest
{
    private const Parts Known = Parts.Theta | Parts.TimeScale | Parts.Clock | Parts.Selection | Parts.Dominance;

    /// <summary>The clock.</summary>
    public Clock Clock { get; init; } = Subordinator.Identity;

    /// <summary>θ. If it is neither given nor free, each is 0.5.</summary>
    public Option<Theta> Theta { get; init; }

    /// <summary>Whether one θ is fitted for all types.</summary>
    public bool SharedTheta { get; init; }

    /// <summary>The time scale. If it is neither given nor free, it is 1.</summary>
    public Option<double> TimeScale { get; init; }

    /// <summary>When the clock starts; if none, at the first sample of each series.</summary>
    public Option<double> Origin { get; init; }

    /// <summary>Selection.</summary>
    public Selection Selection { get; init; } = Selection.Neutral;

    /// <summary>The law at the origin.</summary>
    public InitialLaw InitialLaw { get; init; } = InitialLaw.Neutral;

    /// <summary>What is fitted; if none is given, θ, the time scale, and the parameters of any clock but the identity.</summary>
    public Option<Parts> Free { get; init; }

    /// <summary>Whether to find profile intervals, which take most of a fit's time.</summary>
    public bool Intervals { get; init; } = true;

    /// <summary>The level of confidence and credible intervals.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>
    /// How likelihoods are computed. Searches and chains use a fortieth of the particles, and the reported likelihood all.
    /// </summary>
    public Computation Computation { get; init; } = new();

    internal Parts Moved => Free.IfNone(Parts.Theta | Parts.TimeScale | (Clock == Subordinator.Identity ? Parts.None : Parts.Clock));

    /// <summary>Whether the fitted model may have selection.</summary>
    internal bool IsSelected => !Selection.IsNeutral || Moves(Parts.Selection);

    /// <summary>The same without selection, and with the same list of parameters.</summary>
    internal FitRequest Neutral =>
        this with
        {
            Selection = new(0, 0.5, Selection.Changes.Select(change => (change.From, 0.0)).ToArray()),
            Free = Free.Map(free => free & ~(Parts.Selection | Parts.Dominance)),
        };

    internal Executor Executor => Computation.Executor;

    internal bool Moves(Parts part) => (Moved & part) != 0;

    internal FitRequest On(Executor executor) => this with { Computation = Computation.On(executor) };

    /// <summary>The model of the given values and the defaults, or all that is wrong with the request for these data.</summary>
    internal Either<SwfError, Model> ModelFor(MomentEstimate data) =>
        from theta in Theta.Match(given => given, () => Mixtures.Theta.Create(Array.ConvertAll(data.Shares, _ => 0.5))).Query()
        from _ in (
            Computation.Check
            | Model.Check(TimeScale.IfNone(1), Origin)
            | (Level is > 0 and < 1 ? Valid : SwfError.Invalid($"the level must lie strictly between 0 and 1, not {Level}"))
            | (Moves(~Known) ? SwfError.Invalid($"{Moved} is not a set of free parameters") : Valid)
            | (Moves(Parts.Dominance) && !IsSelected ? SwfError.Invalid($"fitting the dominance needs selection, given or free") : Valid)
            | (
                Moves(Parts.Selection) && theta.Types != 2
                    ? SwfError.Invalid($"selection is for two types, and there are {theta.Types}")
                    : Valid
            )
            | (
                data.Span == 0 && Moves(~Parts.Theta)
                    ? SwfError.Invalid($"fitting a time scale, a clock or selection needs samples at two or more times")
                    : Valid
            )
            | (Moves(Parts.Selection) ? CheckChanges(Origin.IfNone(data.Times.First), data.Times.Last) : Valid)
            | (
                theta.Types == data.Shares.Length
                    ? Valid
                    : SwfError.Invalid($"theta has {theta.Types} values for {data.Shares.Length} types")
            )
        )
        from model in new Model(Mixture.Stationary(theta), Clock, new(TimeScale.IfNone(1)), Origin).With(Selection, InitialLaw)
        select model;

    private Checked CheckChanges(double first, double last) =>
        Selection.Changes.ForAll(change => change.From > first && change.From < last)
            ? Valid
            : SwfError.Invalid($"to fit each S, selection must change only after the origin and before the last sample");
}
