namespace Swf.IO;

/// <summary>Finds the individuals with calls such as 0/0 and 1/1 but none that is heterozygous, as if each were one read.</summary>
internal sealed class Heterozygosity(Individuals individuals)
{
    // Where this many heterozygous calls are expected at independent sites, the chance of none is below e⁻¹⁰.
    private const double Telling = 10;

    private readonly bool[] doubled = new bool[individuals.All.Length],
        heterozygous = new bool[individuals.All.Length];

    // Σ 2p(1 − p) over the records at which the individual has two alleles or more, with p the share of ALT in the record.
    private readonly double[] expected = new double[individuals.All.Length];

    private IEnumerable<int> Homozygous => Enumerable.Range(0, doubled.Length).Where(i => doubled[i] && !heterozygous[i]);

    /// <summary>Their places among the individuals, by a pass that ends early if everyone has a heterozygous call.</summary>
    public static int[] Lacking(VcfHeader header, Individuals individuals)
    {
        using var records = new VcfRecords(header, individuals);
        var tally = new Heterozygosity(individuals);
        while (tally.heterozygous.Contains(false) && records.Next())
            tally.Add(records.Calls);
        if (tally.Named(i => tally.expected[i] < Telling) is { } names)
            header.Source.Warn($"counted once, though with too few calls to tell one read from a homozygote: {names}");
        return [.. tally.Homozygous];
    }

    public void Add(Call[] calls)
    {
        var (alt, size) = (0, 0);
        foreach (var call in calls)
            (alt, size) = (alt + call.Alt, size + call.Size);
        var chance = 2.0 * alt * (size - alt) / ((double)size * size);
        for (var i = 0; i < calls.Length; i++)
        {
            if (calls[i].Size < 2)
                continue;
            (doubled[i], expected[i]) = (true, expected[i] + chance);
            heterozygous[i] |= calls[i].IsHeterozygous;
        }
    }

    public void Doubt(Source source)
    {
        if (Named(i => expected[i] >= Telling) is { } names)
            source.Warn($"no call is heterozygous in {names}; if 0/0 and 1/1 stand for one read, give --pseudohaploid to count it once");
    }

    private string? Named(Func<int, bool> holds) => Individuals.Named([.. Homozygous.Where(holds).Select(i => individuals.All[i].Name)]);
}
