using System.Globalization;

namespace Swf.Core;

/// <summary>What lets a value that holds an array print and hash by its items.</summary>
internal static class Sequences
{
    public static string Listed<T>(this IEnumerable<T> items, string separator = ", ")
        where T : IFormattable => string.Join(separator, items.Select(item => item.ToString(null, CultureInfo.InvariantCulture)));

    /// <summary>The same in every process, unlike <see cref="HashCode"/>.</summary>
    public static int Hash<T>(ReadOnlySpan<T> items)
        where T : struct
    {
        var hash = items.Length;
        foreach (var item in items)
            hash = unchecked((hash * 1_000_003) + item.GetHashCode());
        return hash;
    }
}
