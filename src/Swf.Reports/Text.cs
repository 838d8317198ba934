using System.Globalization;
using System.Text.RegularExpressions;
using Swf.IO;
using static System.FormattableString;

namespace Swf.Reports;

/// <summary>Numbers, models and names as they are written, in any locale.</summary>
internal static partial class Text
{
    private const int MostListed = 10;

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Number(double value) => (value + 0.0).ToString("R", CultureInfo.InvariantCulture);

    /// <summary>A share or an operational time, for a person to read.</summary>
    public static string Share(double value) =>
        value.ToString(value is > 0 and < 1e-3 or > 1e4 ? "0.0e0" : "F4", CultureInfo.InvariantCulture);

    public static string Percent(double probability) => Invariant($"{100 * probability:G6}%");

    /// <summary>The names of the ends of an equal-tailed interval.</summary>
    public static string[] Ends(double level) => [Percent((1 - level) / 2), Percent((1 + level) / 2)];

    /// <summary>A parameter, for a person to read.</summary>
    public static string Brief(double value) =>
        double.IsInfinity(value)
            ? (value < 0 ? "-inf" : "inf")
            : value.ToString(value is >= 1e4 and < 1e9 ? "F0" : "G4", CultureInfo.InvariantCulture);

    public static string Brief(Clock clock) =>
        Numeral().Replace(clock.ToString(), match => Brief(double.Parse(match.Value, CultureInfo.InvariantCulture)));

    /// <summary>Each value of θ, or of many their range.</summary>
    public static string Brief(IReadOnlyList<double> theta) =>
        theta.Count <= MostListed ? string.Join(',', theta.Select(Brief))
        : theta.Min() == theta.Max() ? $"{Brief(theta[0])} for each of {theta.Count} types"
        : $"{Brief(theta.Min())} to {Brief(theta.Max())} over {theta.Count} types (sum {Brief(theta.Sum())})";

    public static string Brief(SwfModel model) =>
        $"clock {Brief(model.Clock)}, theta {Brief(model.Theta)}, time scale {Brief(model.TimeScale)}"
        + (model.Selection.IsNeutral ? "" : $", selection {Brief(model.Selection)}")
        + (model.Selection is { IsNeutral: true, Dominance: not 0.5 and var h } ? $", dominance {Brief(h)}" : "")
        + (model.InitialLaw == InitialLaw.Neutral ? "" : $", initial law {model.InitialLaw}");

    /// <summary>Each S in order of time, and any dominance but ½.</summary>
    public static string Brief(Selection selection) =>
        selection.IsNeutral
            ? "none"
            : string.Join(" then ", selection.Changes.Select(change => change.Coefficient).Prepend(selection.Coefficient).Select(Brief))
                + (selection.Dominance == 0.5 ? "" : $" (h {Brief(selection.Dominance)})");

    /// <summary>A value with any Monte Carlo error.</summary>
    public static string WithError(double value, double error) =>
        error == 0 ? Invariant($"{value:F3}") : Invariant($"{value:F3} +- {error:F3}");

    /// <summary>The method that ran, as --method spells it.</summary>
    public static string Name(InferenceMethod method) => method == InferenceMethod.Exact ? "exact" : "particles";

    /// <summary>A series' name, with the bases that its types stand for, as in "2L:100 (major A, minor T)".</summary>
    public static string Name(CountSeries series, CountTable table) =>
        series.Alleles.Count == 0
            ? series.Id
            : $"{series.Id} ({string.Join(", ", table.Types.Zip(series.Alleles, (type, allele) => $"{type} {allele}"))})";

    /// <summary>Text from the user's file, without the control characters that would drive a terminal.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? '?' : c));

    [GeneratedRegex(@"\d[\d.]*(E[-+]\d+)?")]
    private static partial Regex Numeral();
}
