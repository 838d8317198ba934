namespace Swf.IO;

/// <summary>Warns of names that are probably one name typed in two ways, which would split a type or a series in two.</summary>
internal sealed class Lookalikes(Source source, string kind)
{
    // U+00C0 to U+00FF without their accents.
    private const string Unaccented = "aaaaaaæceeeeiiiiðnooooo×øuuuuyþßaaaaaaæceeeeiiiiðnooooo÷øuuuuyþy";

    private readonly Dictionary<long, string> seen = [];
    private bool warned;

    /// <summary>FNV-1a of a name, blind to case, accents, full-width letters and a final point.</summary>
    public static long Hash(ReadOnlySpan<char> name)
    {
        var hash = 0xCBF29CE484222325;
        foreach (var written in name is [.., '.'] ? name[..^1] : name)
        {
            var c = written is >= '\u00C0' and <= '\u00FF' ? Unaccented[written - '\u00C0'] : NumberText.Narrow(written);
            hash = c is >= '\u0300' and <= '\u036F' ? hash : (hash ^ char.ToLowerInvariant(c)) * 0x100000001B3;
        }

        return (long)hash;
    }

    /// <summary>Takes each distinct name once.</summary>
    public void Add(string name)
    {
        if (warned || seen.TryAdd(Hash(name), name))
            return;
        warned = true;
        source.Warn($"'{seen[Hash(name)]}' and '{name}' are read as two {kind}; if they are one, spell them alike");
    }
}
