namespace Swf.IO;

/// <summary>The line of a VCF that begins with #CHROM, and the individuals that it names.</summary>
internal sealed record VcfHeader(Source Source, long Line, string Text, string[] Names)
{
    /// <summary>The number of columns before the individuals.</summary>
    public const int Leading = 9;

    /// <summary>Null if the file is no VCF.</summary>
    public static VcfHeader? Find(Source source)
    {
        using var lines = new LineReader(source);
        var declared = false;
        while (lines.Next() && (LineReader.IsComment(lines.Current) || LineReader.IsEmpty(lines.Current)))
        {
            declared |= lines.Current.StartsWith("##fileformat=VCF");
            if (lines.Current.StartsWith("#CHROM") && lines.Current.TrimEnd().ToString() is var text && IsHeader(Preview.Words(text)))
                return Checked(new(source, lines.Number, text, [.. text.Split('\t', StringSplitOptions.TrimEntries).Skip(Leading)]), lines);
        }

        return declared ? throw source.Bad("this VCF lacks its header line, #CHROM POS ID REF ALT QUAL FILTER INFO FORMAT ...") : null;
    }

    private static bool IsHeader(string[] words) => words is ["#CHROM", "POS", "ID", "REF", "ALT", "QUAL", "FILTER", "INFO", ..];

    private static VcfHeader Checked(VcfHeader header, LineReader lines)
    {
        var (cells, seen) = (header.Text.Split('\t', Leading + 1, StringSplitOptions.TrimEntries), new HashSet<string>());
        var fault =
            !IsHeader(cells) ? "the columns of a VCF must have one tab between them"
            : cells is not [.., "FORMAT", _] || header.Names is [] ? "this VCF has no calls: FORMAT and the individuals must follow INFO"
            : header.Names.Contains("") ? "an individual has no name"
            : Array.Find(header.Names, name => !seen.Add(name)) is { } twice ? $"two individuals are named '{CellReader.Show(twice)}'"
            : null;
        while (fault is null && lines.Next())
        {
            if (!LineReader.IsComment(lines.Current) && !LineReader.IsEmpty(lines.Current))
                return header;
        }

        throw header.Source.Bad(header.Line, fault ?? "no record follows the header");
    }
}
