using Swf.Core.Clocks;
using Swf.Core.Mixtures;
using Swf.Core.Processes;

namespace Swf.Core.Inference;

/// <summary>A Wright-Fisher diffusion on any clock, seen through multinomial samples.</summary>
public sealed record Model
{
    internal Model(Mixture initial, Clock clock, TimeMap time, Option<double> origin) =>
        (Initial, Clock, Time, Origin) = (initial, clock, time, origin);

    /// <summary>The signal's law at the origin, unless <see cref="InitialLaw"/> names another.</summary>
    public Mixture Initial { get; internal init; }

    /// <summary>The clock.</summary>
    public Clock Clock { get; internal init; }

    /// <summary>The map from the data's times to model time.</summary>
    public TimeMap Time { get; internal init; }

    /// <summary>When the clock starts; if none, at the first sample of each series.</summary>
    public Option<double> Origin { get; }

    /// <summary>Selection, in the data's units of time.</summary>
    public Selection Selection { get; internal init; } = Selection.Neutral;

    /// <summary>The kind of law at the origin.</summary>
    public InitialLaw InitialLaw { get; internal init; } = InitialLaw.Neutral;

    /// <summary>θ.</summary>
    public Theta Theta => Initial.Theta;

    internal bool IsMarkov => Clock is Subordinator;

    /// <summary>Whether every law is a mixture of laws Dir(θ+m), as in the paper: there is no selection, and it starts from one.</summary>
    internal bool IsConjugate => Selection.IsNeutral && (InitialLaw is NeutralLaw || (InitialLaw is StationaryLaw && Initial.Level == 0));

    /// <summary>Whether the signal has no beginning: it is Markov, and starts from its stationary law.</summary>
    internal bool IsStationary => IsMarkov && (IsConjugate ? Initial.Level == 0 : InitialLaw is StationaryLaw && Selection.Changes.IsEmpty);

    /// <summary>Checks the time scale and the origin.</summary>
    public static Either<SwfError, Model> Create(Mixture initial, Clock clock, double timeScale, Option<double> origin = default) =>
        Check(timeScale, origin).Then(() => new Model(initial, clock, new(timeScale), origin));

    /// <summary>The same model under selection, and from another law. Either needs two types.</summary>
    public Either<SwfError, Model> With(Selection selection, InitialLaw initial) =>
        (this with { Selection = selection, InitialLaw = initial }) is var model && (Theta.Types == 2 || model.IsConjugate)
            ? model
            : SwfError.Invalid(
                $"{(selection.IsNeutral ? $"the initial law {initial}" : "selection")} is for two types, and there are {Theta.Types}"
            );

    internal static Checked Check(double timeScale, Option<double> origin) =>
        TimeMap.Check(timeScale)
        | (origin.IfNone(0) is var start && double.IsFinite(start) ? Valid : SwfError.Invalid($"the origin must be finite, not {start}"));

    /// <summary>Without a stated origin, a stationary signal may be asked about at any earlier time.</summary>
    internal double OriginFor(Question question) => Origin.IfNone((IsStationary ? question.Stops[0] : question.Series[0]).Time);
}

/// <summary>A model's Φ(λ) between two of the data's times: exact under a subordinator, and otherwise within a modest factor.</summary>
internal readonly record struct Decay(Model Model, double Lambda)
{
    private readonly double rate = Model.Clock is Subordinator levy ? levy.Exponent(Lambda) : 0;

    public double Between(double from, double to) =>
        Model.IsMarkov
            ? Math.Exp(-rate * Model.Time.Between(from, to))
            : ClockLaplace.Rough(Stages.Of(Model.Clock), Model.Time.Between(from, to), Lambda);
}
