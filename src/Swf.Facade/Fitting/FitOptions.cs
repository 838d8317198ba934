using LanguageExt;
using Swf.Core;
using Swf.Core.Inference;
using Swf.Core.Inference.Fitting;

namespace Swf;

/// <summary>The parameters that a fit may move.</summary>
[Flags]
public enum FreeParameters
{
    /// <summary>None: the model is only scored.</summary>
    None = 0,

    /// <summary>θ of each type.</summary>
    Theta = 1,

    /// <summary>The time scale.</summary>
    TimeScale = 2,

    /// <summary>The numbers in the clock's text. That of <see cref="Swf.Clock.Identity"/> is its speed; a custom part has none.</summary>
    Clock = 4,

    /// <summary>Those three.</summary>
    All = Theta | TimeScale | Clock,

    /// <summary>Each selection coefficient.</summary>
    Selection = 8,

    /// <summary>The dominance.</summary>
    Dominance = 16,
}

/// <summary>What to fit. The value given for a free parameter is a starting point, tried beside one taken from the data.</summary>
public sealed record FitOptions
{
    /// <summary>The clock. The default is <see cref="Clock.Identity"/>.</summary>
    public Clock Clock { get; init; } = Clock.Identity;

    /// <summary>θ of each type. If it is neither given nor free, each is 0.5.</summary>
    public IReadOnlyList<double>? Theta
    {
        get;
        init => field = value is null ? null : [.. value];
    }

    /// <summary>
    /// Whether one θ is fitted for all types, as it must be where the data chose their order, such as major and minor alleles.
    /// </summary>
    public bool SharedTheta { get; init; }

    /// <summary>The time scale. If it is neither given nor free, it is 1.</summary>
    public double? TimeScale { get; init; }

    /// <summary>When the clock starts; by default at the first sample of each series.</summary>
    public double? Origin { get; init; }

    /// <summary>Selection. If it is neither given nor free, there is none.</summary>
    public Selection? Selection { get; init; }

    /// <summary>The law at the origin. The default is <see cref="InitialLaw.Neutral"/>.</summary>
    public InitialLaw InitialLaw { get; init; } = InitialLaw.Neutral;

    /// <summary>What is fitted. The default is θ, the time scale, and the parameters of any clock but the identity.</summary>
    public FreeParameters? Free { get; init; }

    /// <summary>Whether to find profile intervals, which take most of a fit's time. The default is true.</summary>
    public bool Intervals { get; init; } = true;

    /// <summary>The level of confidence and credible intervals. The default is 0.95.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>
    /// How likelihoods are computed. Searches and chains use a fortieth of the particles, and the reported likelihood all.
    /// Progress is that of the whole call, and is rough, since the length of a search is not known.
    /// </summary>
    public InferenceOptions Inference { get; init; } = InferenceOptions.Default;

    internal static T Run<T>(FitOptions? options, Func<FitRequest, Either<SwfError, T>> fit) =>
        InferenceOptions.Run((options ??= new()).Inference, how => fit(options.Request(how)));

    private FitRequest Request(Computation how) =>
        new()
        {
            Clock = (Clock ?? Clock.Identity).Value,
            Theta = Theta is null ? Prelude.None : Unwrapping.ToTheta(Theta),
            SharedTheta = SharedTheta,
            TimeScale = TimeScale.ToOption(),
            Origin = Origin.ToOption(),
            Selection = (Selection ?? Selection.Neutral).Value,
            InitialLaw = (InitialLaw ?? InitialLaw.Neutral).Value,
            Free = ((Parts?)Free).ToOption(),
            Intervals = Intervals,
            Level = Level,
            Computation = how,
        };
}
