using System.Globalization;
using System.Text;
using System.Text.Json.Serialization;

namespace Swf;

/// <summary>Version 1 of the saved filter, field for field as docs/saved-state.md gives it. Files are kept for good: never change it.</summary>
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
)
{
    public const string FormatName = "swf-filter";
    public const int CurrentVersion = 1;

    public static SwfArgumentException Damaged(string cause) => new($"the saved filter is damaged: {cause}");

    /// <summary>FNV-1a of the values, not of their text, so that the file may be reformatted.</summary>
    public string ComputeChecksum()
    {
        var hash = 0xCBF29CE484222325;
        void Add(byte next) => hash = unchecked((hash ^ next) * 0x100000001B3);
        foreach (var next in Encoding.UTF8.GetBytes(Clock))
            Add(next);
        foreach (var number in Numbers())
        {
            for (var (bits, i) = (BitConverter.DoubleToUInt64Bits(number + 0.0), 0); i < 8; i++)
                Add((byte)(bits >> (8 * i)));
        }

        return hash.ToString("x16", CultureInfo.InvariantCulture);
    }

    private static IEnumerable<double> NumbersOf(SavedLayer[] law) =>
        law.SelectMany(layer =>
            layer is null
                ? throw Damaged("a layer is null")
                : layer.Floor.Concat(layer.Caps).Append(layer.Depth).Select(n => (double)n).Concat(layer.Weights)
        );

    private IEnumerable<double> Numbers() =>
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
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    AllowDuplicateProperties = false,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
internal sealed partial class SavedJson : JsonSerializerContext;
