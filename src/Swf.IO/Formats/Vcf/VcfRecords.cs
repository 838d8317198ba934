namespace Swf.IO;

/// <summary>One pass over the records of a VCF. A record that is filtered or at fault has no calls.</summary>
internal sealed class VcfRecords(VcfHeader header, Individuals individuals) : IDisposable
{
    private const int Chrom = 0,
        Pos = 1,
        Name = 2,
        Ref = 3,
        Alt = 4,
        Filter = 6,
        Format = 8;

    private readonly LineReader lines = new(header.Source);
    private readonly int[] columns = [.. individuals.All.Select(one => one.Column)];
    private readonly Range[] cells = new Range[VcfHeader.Leading + 1];

    /// <summary>Of each individual that has a time. The next record writes over them.</summary>
    public Call[] Calls { get; } = new Call[individuals.All.Length];

    public string Id { get; private set; } = "";

    public string? Chromosome { get; private set; }

    public long? Position { get; private set; }

    public string[] Alleles { get; private set; } = [];

    public string? FilteredBy { get; private set; }

    public bool LacksGenotypes { get; private set; }

    public SwfArgumentException? Fault { get; private set; }

    private ReadOnlySpan<char> this[int column] => lines.Current[cells[column]].Trim();

    public bool Next()
    {
        while (lines.Next())
        {
            var line = lines.Current.TrimEnd();
            if (lines.Number <= header.Line || LineReader.IsEmpty(line) || line is ['#', '#', ..])
                continue;
            if (!LineReader.IsComment(line))
            {
                (FilteredBy, LacksGenotypes) = (null, false);
                Fault = ReadSite(line) ?? ReadCalls(line[cells[^1]]);
                if (Fault is not null || FilteredBy is not null || LacksGenotypes)
                    Array.Clear(Calls);
                return true;
            }

            // Files that were joined keep their headers, and calls in another order would go to the wrong times.
            if (!line.StartsWith("#CHROM"))
                header.Source.Warn("lines that begin with # among the records are left out as comments");
            else if (!line.SequenceEqual(header.Text))
                throw Bad($"this header differs from that on line {header.Line}; files that are joined must have the same individuals");
        }

        return false;
    }

    public void Dispose() => lines.Dispose();

    // The place of a key in FORMAT, or -1.
    private static int IndexOf(ReadOnlySpan<char> format, string key)
    {
        var index = 0;
        foreach (var field in format.Split(':'))
        {
            if (format[field].SequenceEqual(key))
                return index;
            index++;
        }

        return -1;
    }

    // Fields at the end may be dropped, and are then missing.
    private static ReadOnlySpan<char> Field(ReadOnlySpan<char> cell, int index)
    {
        foreach (var field in cell.Split(':'))
        {
            if (index-- == 0)
                return cell[field];
        }

        return ".";
    }

    private SwfArgumentException? ReadSite(ReadOnlySpan<char> line)
    {
        var (found, width, wanted) = (line.Split(cells, '\t'), line.Count('\t') + 1, VcfHeader.Leading + header.Names.Length);
        Position = found > Pos ? NumberText.Position(this[Pos]) : null;
        Chromosome = found <= Pos || this[Chrom].IsEmpty ? null : this[Chrom].ToString();
        Alleles = width == wanted ? [this[Alt].ToString(), this[Ref].ToString()] : [];
        Id =
            found > Name && this[Name] is not ("" or ".") ? this[Name].ToString()
            : Chromosome is not null && Position is not null ? $"{Chromosome}:{this[Pos]}"
            : $"line {lines.Number}";
        if (width != wanted)
            return Bad($"it has {width} columns between tabs, but the header has {wanted}");
        foreach (var column in (ReadOnlySpan<int>)[Chrom, Ref, Alt, Filter, Format])
        {
            if (this[column].IsEmpty)
                return Bad("the cell is empty; a VCF has a dot for what is missing", header.Text.Split('\t')[column].TrimStart('#'));
        }

        return Position is null ? Bad($"the position '{CellReader.Show(this[Pos])}' is not a whole number", "POS") : null;
    }

    private SwfArgumentException? ReadCalls(ReadOnlySpan<char> rest)
    {
        var (field, alts, calls) = (IndexOf(this[Format], "GT"), this[Alt] is "." ? 0 : this[Alt].Count(',') + 1, Calls);
        FilteredBy = this[Filter] is "PASS" or "." || header.Source.Options.KeepFiltered ? null : this[Filter].ToString();
        LacksGenotypes = FilteredBy is null && field < 0;
        if (FilteredBy is not null || LacksGenotypes)
            return null;
        for (var (column, i, at) = (0, 0, 0); i < calls.Length; column++, at++)
        {
            var from = at;
            while (at < rest.Length && rest[at] != '\t')
                at++;
            if (column != columns[i])
                continue;

            // Most cells are a GT alone.
            var cell = rest[from..at];
            if (!(field == 0 && Call.TryRead(cell, alts, out calls[i])) && !Call.TryRead(Field(cell, field).Trim(), alts, out calls[i]))
                return BadCall(Field(cell, field).Trim(), header.Names[column]);
            i++;
        }

        return null;
    }

    private SwfArgumentException BadCall(ReadOnlySpan<char> text, string individual) =>
        Bad(
            Call.TryRead(text, InputLimits.LineBytes, out _)
                ? $"the call '{CellReader.Show(text)}' has an allele that ALT, '{CellReader.Show(this[Alt])}', does not list"
                : $"'{CellReader.Show(text)}' is not a call such as 0, 0/1, 1|1 or ./.",
            individual
        );

    private SwfArgumentException Bad(string cause, string? column = null) =>
        header.Source.Bad(lines.Number, cause, column is null ? null : $"'{CellReader.Show(column)}'");
}
