namespace Swf.IO;

/// <summary>The Variant Call Format: a series for each record, from the calls of individuals whose times are in a second file.</summary>
internal static class VcfFormat
{
    private const string Layout = "a VCF file";

    public static CountTable? Read(Preview file)
    {
        if (VcfHeader.Find(file.Source) is not { } header)
            return null;
        var (source, options) = (file.Source, file.Source.Options);
        Formats.Allow(source, Layout, calls: true);
        var individuals = Individuals.Read(
            header,
            options.SamplesFile
                ?? throw new SwfArgumentException(
                    $"{source.Name} is {Layout}, which holds no times; give --samples FILE, a table of each individual's name and time"
                )
        );
        var (dating, draws) = (new Dating([.. individuals.All.Select(one => one.Time)]), DateDraws.Of(individuals, options));
        var once = options.Pseudohaploid ? Heterozygosity.Lacking(header, individuals) : [];
        var description =
            $"VCF; {individuals.Description}; types alt (all ALT alleles), ref"
            + (options.KeepFiltered ? "; FILTER ignored" : "")
            + (options.Pseudohaploid ? $"; {once.Length} without a heterozygous call counted once" : "")
            + (draws is [] ? "" : $"; {draws.Length} draws of the dates, with deviations in {individuals.Deviations}");
        var series = Series(header, individuals, once, dating, draws);
        return new(source, ["alt", "ref"], individuals.Axis, series, description.ReplaceLineEndings(" "));
    }

    private static IEnumerable<CountSeries> Series(VcfHeader header, Individuals individuals, int[] once, Dating dating, Dating[] draws)
    {
        using var records = new VcfRecords(header, individuals);
        var (source, calls, heterozygosity) = (header.Source, records.Calls, new Heterozygosity(individuals));
        var (read, filtered, withoutGenotypes) = (0L, 0L, 0L);
        try
        {
            while (records.Next())
            {
                read++;
                filtered += records.FilteredBy is null ? 0 : 1;
                withoutGenotypes += records.LacksGenotypes ? 1 : 0;
                foreach (var i in once)
                    calls[i] = calls[i].Once;
                heterozygosity.Add(calls);
                yield return new(records.Id, () => records.Fault is null ? dating.Samples(calls) : throw records.Fault)
                {
                    Chromosome = records.Chromosome,
                    Position = records.Position,
                    Alleles = records.Alleles,
                    FilteredBy = records.FilteredBy,
                    Drawn = draws is [] ? null : new DateDraws(draws, [.. calls]),
                };
            }
        }
        finally
        {
            // A shard stops before the end of the file, and must be told too.
            if (filtered > 0)
                source.Warn($"{filtered} of {read} records failed their FILTER, and are read with no calls; --keep-filtered keeps them");
            if (withoutGenotypes > 0)
                source.Warn($"{withoutGenotypes} of {read} records have no GT in their FORMAT, and so no calls");
            heterozygosity.Doubt(source);
        }
    }
}
