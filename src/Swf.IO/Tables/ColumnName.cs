namespace Swf.IO;

/// <summary>How strongly a name suggests a sample size.</summary>
internal enum SizeHint
{
    None,

    /// <summary>The size or depth of something else, perhaps: pool_size, alt_depth.</summary>
    Doubtful,

    /// <summary>A size if the numbers agree: n, DP, n_samples, total_moths.</summary>
    Likely,

    /// <summary>Nothing but words for a size: total, n_tested, SampleSize.</summary>
    Sure,
}

/// <summary>What the name of a column suggests, as a whole or by its words.</summary>
internal class ColumnName(string name)
{
    private static readonly HashSet<string> Times = Set(
            "time times timepoint date dates datetime year years month months week weeks day days generation generations gen age"
        ),
        TimeWords = [.. Times, .. Set("yr yrs wk gens ages timestamp ybp kya kyr mya yyyyww yyyymm yearmon datum jahr woche")],
        TimeQualifiers = Set(
            "iso epi epidemiological mmwr cdc cal calendar calibrated bp bc bce ce ago before present ka of in the since start end ending "
                + "beginning starting commencing mid mean median min max sd se error collection collected sample sampling specimen "
                + "report onset survey poll publ published number num no nr name point"
        ),
        LooseTimes = Set("t when round wave step period quarter passage transfer cycle visit hour hours bp ka kw"),
        Backwards = Set("age ages ago before bp ybp ka kya kyr ma mya bc bce"),
        Totals = Set(
            "total totals tot sum overall denominator denom tested tests sequenced sampled examined genotyped screened surveyed "
                + "analysed analyzed typed scored assayed polled interviewed respondents trials attempts inspected nchrobs"
        ),
        Extents = Set("size sizes depth coverage"),
        Units = Set(
            "all samples sample sequences seqs seq genomes reads alleles chromosomes chroms chrom chr haplotypes copies individuals ind "
                + "indiv isolates specimens observations obs participants interviews responses people voters called calls out"
        ),
        Counters = Set("n num number no nb nr of count counts ct read allele sequence sequencing known valid grand row daily weekly"),
        Labels = Set(
            "id index row sample sampleid replicate rep locus site population pop chr chrom chromosome pos position location "
                + "plot transect station lat latitude lon longitude"
        ),
        Places = Set(
            "location country nation region state province division county district city town area territory continent geo geography "
                + "jurisdiction place locality site station plot population pop deme colony island lake ltla hospital lab"
        ),
        Types = Set(
            "variant lineage clade strain type subtype serotype genotype haplotype haplogroup phenotype allele mutation barcode clone "
                + "pango voc species taxon taxa genus otu asv morph party candidate answer response choice category class"
        ),
        Shares = Set("percent percentage pct perc share proportion prop fraction frac freq frequency prevalence"),
        Glued = [.. TimeWords, .. TimeQualifiers, .. Totals, .. Extents, .. Units, .. Counters];

    public string Name => name;

    /// <summary>The name in lower case, without separators or a unit such as that of "Age (years BP)".</summary>
    public string Key => field ??= string.Concat(Bare.Where(c => c is not (' ' or '_' or '.'))).ToLowerInvariant();

    /// <summary>No name, or the one that pandas or R gives such a column on reading it back.</summary>
    public bool IsUnnamed => name is "" or "...1" || name.StartsWith("Unnamed: ", StringComparison.Ordinal);

    public bool IsTime => Times.Contains(Key) && !name.Contains('%');

    /// <summary>Nothing but words for a time, as in collection_date, and unlike day_feeders.</summary>
    public bool IsTimePhrase =>
        IsTime
        || (Words.All(word => TimeWords.Contains(word) || TimeQualifiers.Contains(word)) && (Has(TimeWords) || Words is [_, .., "bp"]));

    public bool HintsAtTime => Has(TimeWords) || Has(LooseTimes);

    public bool CountsBackwards => WordsOf(name).Any(Backwards.Contains);

    public bool IsLabel => Labels.Contains(Key) || Words is [_, .., "id"];

    public bool IsPlace => Has(Places);

    public bool IsType => Has(Types) && !HintsAtCount && !HintsAtShare;

    public bool IsCount => Key is "sequences" or "count" or "counts";

    public bool HintsAtCount => IsCount || Has("n num number count counts sequences seqs reads detections cases votes abundance");

    public bool IsShare => name.Contains('%') || (Shares.Contains(Key) && Key is not ("prop" or "fraction" or "frac" or "prevalence"));

    public bool HintsAtShare => name.Contains('%') || WordsOf(name).Any(Shares.Contains);

    public bool IsSize => Key is "total" or "size" or "samplesize" or "depth" or "coverage";

    public bool HasRole => IsLabel || IsShare || IsSize || IsCount || Key is "n" or "sum";

    /// <summary>Whether the name has a word that no size needs, as alt_total has.</summary>
    public bool IsQualified =>
        Key is not ("dp" or "an" or "cov")
        && !Words.All(word => Totals.Contains(word) || Extents.Contains(word) || Units.Contains(word) || Counters.Contains(word));

    public SizeHint SizeHint =>
        HintsAtShare || IsLabel ? SizeHint.None
        : Has(Totals) ? (IsQualified ? SizeHint.Likely : SizeHint.Sure)
        : Has(Extents) ? (IsQualified ? SizeHint.Doubtful : SizeHint.Sure)
        : Key is "n" or "dp" or "an" or "cov" or "allelenumber" or "allcases" || (Has(Units) && !IsQualified) ? SizeHint.Likely
        : SizeHint.None;

    private string Bare => name.AsSpan().IndexOfAny('(', '[') is > 0 and var unit ? name[..unit] : name;

    private string[] Words => field ??= [.. WordsOf(Bare)];

    /// <summary>The words and numbers of nTotal, n_total, MeanYBP, epiweek or F10.R2, in lower case.</summary>
    public static IEnumerable<string> WordsOf(string text) =>
        string.Concat(text.Select((c, i) => !char.IsLetterOrDigit(c) ? " " : (StartsWord(text, i) ? " " : "") + char.ToLowerInvariant(c)))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .SelectMany(Unglue);

    /// <summary>Whether any of these words is in the name, its unit included.</summary>
    public bool Has(string words) => WordsOf(name).Intersect(words.Split(' ')).Any();

    public override string ToString() => $"'{CellReader.Show(name)}'";

    private static HashSet<string> Set(string words) => [.. words.Split(' ')];

    private static bool StartsWord(string text, int i) =>
        i > 0
        && (
            char.IsDigit(text[i]) != char.IsDigit(text[i - 1])
            || (char.IsUpper(text[i]) && (char.IsLower(text[i - 1]) || (i + 2 < text.Length && char.IsLower(text[i + 1]))))
        );

    private static string[] Unglue(string word)
    {
        var cuts = Enumerable.Range(1, word.Length is > 3 and < 30 && word is not ("weekday" or "weekend") ? word.Length - 2 : 0);
        var at = cuts.FirstOrDefault(i => Glued.Contains(word[..i]) && Glued.Contains(word[i..]));
        return at == 0 || Glued.Contains(word) ? [word] : [word[..at], word[at..]];
    }

    private bool Has(HashSet<string> words) => Words.Any(words.Contains);
}
