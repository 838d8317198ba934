using System.Text.Json.Serialization;

namespace Swf;

/// <summary>What a saved filter of any version has.</summary>
internal interface ISaved
{
    string Clock { get; }

    string Checksum { get; }

    /// <summary>Its numbers, in the checksum's order.</summary>
    IEnumerable<double> Numbers();
}

/// <summary>
/// Version 1 of the saved filter, which is that under a subordinator, field for field as docs/saved-state.md gives it.
/// Files are kept for good: never change it.
/// </summary>
internal sealed record SavedFilter(
    string Format,
    int Version,
    double[] Theta,
    string Clock,
    double[] Exponents,
    double TimeScale,
    double Tolerance,
    bool KeepLattice,
    double Time,
    int Steps,
    double LogLikelihood,
    double PruningBound,
    SavedLayer[] Law,
    SavedUnderflow Underflow,
    string Checksum
) : ISaved
{
    public const string FormatName = "swf-filter";
    public const int ItsVersion = 1;

    public static SwfArgumentException Damaged(string cause) => new($"the saved filter is damaged: {cause}");

    private static IEnumerable<double> NumbersOf(SavedLayer[] law) =>
        law.SelectMany(layer =>
            layer is null
                ? throw Damaged("a layer is null")
                : layer.Floor.Concat(layer.Caps).Append(layer.Depth).Select(n => (double)n).Concat(layer.Weights)
        );

    public IEnumerable<double> Numbers() =>
        Theta
            .Concat(Exponents)
            .Concat([TimeScale, Tolerance, KeepLattice ? 1 : 0, Time, Steps, LogLikelihood, PruningBound])
            .Concat(NumbersOf(Law))
            .Concat([Underflow.LogMass, Underflow.LogPeak, Underflow.LogShadow])
            .Concat(NumbersOf(Underflow.Shadow));
}

internal sealed record SavedLayer(int[] Floor, int[] Caps, int Depth, double[] Weights);

internal sealed record SavedUnderflow(double LogMass, double LogPeak, double LogShadow, SavedLayer[] Shadow);

[JsonSerializable(typeof(SavedFilter))]
[JsonSerializable(typeof(SavedMemory))]
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    AllowDuplicateProperties = false,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
internal sealed partial class SavedJson : JsonSerializerContext;
