namespace Swf.IO;

/// <summary>The alleles that were called in one individual at one record.</summary>
/// <param name="Alt">How many are any ALT allele.</param>
/// <param name="Ref">How many are REF.</param>
/// <param name="IsHeterozygous">Whether two of them differ, as they do in 1/2 too.</param>
internal readonly record struct Call(int Alt, int Ref, bool IsHeterozygous)
{
    public int Size => Alt + Ref;

    /// <summary>A homozygous call as the one read that it stands for.</summary>
    public Call Once => new(Math.Min(Alt, 1), Math.Min(Ref, 1), false);

    /// <summary>A GT: alleles from 0 to <paramref name="alts"/>, or dots, between / and |. Since VCF 4.4 one of these may lead.</summary>
    public static bool TryRead(ReadOnlySpan<char> text, int alts, out Call call)
    {
        call = default;
        for (var (at, first) = (text is ['/' or '|', ..] ? 1 : 0, -1); at < text.Length; at++)
        {
            var (from, allele) = (at, 0);
            for (; at < text.Length && char.IsAsciiDigit(text[at]) && allele <= alts; at++)
                allele = (10 * allele) + (text[at] - '0');
            if (at == from ? text[at++] != '.' : allele > alts)
                return false;
            if (text[from] != '.')
            {
                first = first < 0 ? allele : first;
                call = new(call.Alt + (allele > 0 ? 1 : 0), call.Ref + (allele > 0 ? 0 : 1), call.IsHeterozygous || allele != first);
            }

            if (at == text.Length || text[at] is not ('/' or '|'))
                return at == text.Length;
        }

        return false;
    }
}
