using System.Globalization;

namespace Swf.Cli;

internal static class Text
{
    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Number(double value) => (value + 0.0).ToString("R", CultureInfo.InvariantCulture);

    /// <summary>A share or an operational time, for a person to read.</summary>
    public static string Share(double value) =>
        value.ToString(value is > 0 and < 1e-3 or > 1e4 ? "0.0e0" : "F4", CultureInfo.InvariantCulture);

    /// <summary>The method that ran, as --method spells it.</summary>
    public static string Name(InferenceMethod method) => method == InferenceMethod.Exact ? "exact" : "particles";

    public static bool TryNumber(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    /// <summary>Text from the user's file, without the control characters that would drive a terminal.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? '?' : c));
}
