using System.Text;
using Swf.IO;
using static Swf.Tests.Unit.InputFiles;

namespace Swf.Tests.Unit;

public sealed class InputVcfTests : IDisposable
{
    internal const string Ages = "name\tage\tsd\na\t30\t5\nb\t10\t2\nc\t10\t0\n";
    private const string Head = "##fileformat=VCFv4.3\n#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT a b c\n",
        Site = "2 7 x C T . PASS . ",
        Plain = Site + "GT 0/1 1/1 0/0\n",
        Counted = "alt,ref | x 30=1,1 10=2,2";

    private readonly string samples = Path.GetTempFileName();

    internal static string Varied { get; } = Vcf(Plain + "X 9 . C T,G 5 . DP=3 GT:DP 1|2:4 ./1 .\n2 9 y C T . q10 . GT 0 1 0/0/1\n");

    public void Dispose() => File.Delete(samples);

    [Theory]
    [InlineData("GT 0 1 1", "30=0,1 10=2,0")]
    [InlineData("GT 0/1 1|0 1|1", "30=1,1 10=3,1")]
    [InlineData("GT 0/0/1 1|1/0|0 1", "30=1,2 10=3,2")]
    [InlineData("GT ./1 0/. .|.", "30=1,0 10=0,1")]
    [InlineData("GT |0|1 /1 /0/0", "30=1,1 10=1,2")]
    [InlineData("GT . ./. .", "30=0,0 10=0,0")]
    [InlineData("GT ./. 0/0 0/0", "30=0,0 10=0,4")]
    [InlineData("GT:AD:DP 0/1:3,4:7 1/1 .:.:0", "30=1,1 10=2,0")]
    [InlineData("DP:GT 1:0/1 1 0:1", "30=1,1 10=1,0")]
    [InlineData("DP:PGT 1:0|1 1 0", "30=0,0 10=0,0")]
    [InlineData(". . . .", "30=0,0 10=0,0")]
    [InlineData("GT 0 1 1 ", "30=0,1 10=2,0")]
    public void Calls_are_pooled_by_time(string calls, string expected) =>
        Assert.Equal($"alt,ref | x {expected}", Read(Vcf($"{Site}{calls}\n"), With()));

    [Theory]
    [InlineData("T,G", "0/2 1/2 0/0", "30=1,1 10=2,2")]
    [InlineData("A,T,G,*,CA,CT,CG,CC,CAA,<DEL>", "10/0 4 0", "30=1,1 10=1,1")]
    [InlineData(".", "0/0 0 .", "30=0,2 10=0,1")]
    public void All_alleles_of_ALT_are_one_type(string alt, string calls, string expected)
    {
        var table = Open(Vcf($"2 5000000000 . C {alt} . . . GT {calls}\n"), With());
        Assert.Equal($"alt,ref | 2:5000000000 {expected}", Show(table));
        var one = table.Series.Single();
        Assert.Equal((one.Id, "2", 5_000_000_000), (one.Locus, one.Chromosome, one.Position));
        Assert.Equal([alt, "C"], one.Alleles);
        Assert.Equal([one.Samples], one.Datings);
    }

    [Theory]
    [InlineData(Site + "GT 0 2 1", "x ! line 3, column 'b': the call '2' has an allele that ALT, 'T', does not list")]
    [InlineData(Site + "GT 0 0/4294967296 1", "x ! line 3, column 'b': '0/4294967296' is not a call")]
    [InlineData(Site + "GT:DP 0/:3 1 1", "x ! line 3, column 'a': '0/' is not a call")]
    [InlineData(Site + "GT 0 1 0.5", "x ! line 3, column 'c': '0.5' is not a call")]
    [InlineData(Site + "GT 0 0//1 1", "x ! line 3, column 'b': '0//1' is not a call")]
    [InlineData(Site + "GT 0  1", "x ! line 3, column 'b': '' is not a call")]
    [InlineData(Site + "GT 0 1", "x ! line 3: it has 11 columns between tabs, but the header has 12")]
    [InlineData(Site + "GT 0 1 1 1", "x ! line 3: it has 13 columns")]
    [InlineData("2 7 . C . . . . GT 0 0 1", "2:7 ! line 3, column 'c': the call '1' has an allele")]
    [InlineData("2 1e3 . C T . . . GT 0 0 1", "line 3 ! line 3, column 'POS': the position '1e3'")]
    [InlineData("2 7 x C T .  . GT 0 0 1", "x ! line 3, column 'FILTER': the cell is empty")]
    [InlineData("rubbish", "line 3 ! line 3: it has 1 columns")]
    public void A_bad_record_fails_only_itself(string record, string expected)
    {
        var table = Open(Vcf($"{record}\n{Plain}"), With());
        Assert.StartsWith($"alt,ref | {expected}", Show(table));
        Assert.EndsWith("| x 30=1,1 10=2,2", Show(table));
        Assert.Throws<SwfArgumentException>(() => table.Series.First().Datings);
    }

    [Fact]
    public void A_filtered_record_keeps_its_place()
    {
        var file = Vcf($"{Plain}2 8 y C T . q10;s50 . GT 1 1 0\n{Plain}");
        var (table, kept) = (Open(file, With()), Open(file, With() + " --keep-filtered"));
        Assert.Equal($"{Counted} | y 30=0,0 10=0,0 | x 30=1,1 10=2,2", Show(table));
        Assert.Equal([null, "q10;s50", null], table.Series.Select(one => one.FilteredBy));
        Assert.StartsWith("1 of 3 records failed their FILTER", Assert.Single(table.Warnings));
        Assert.Contains("y 30=1,0 10=1,1", Show(kept));
        Assert.All(kept.Series, one => Assert.Null(one.FilteredBy));
        Assert.Empty(kept.Warnings);
    }

    [Theory]
    [InlineData("id,years_BP\nc,10\nb,10\na,30\n", "")]
    [InlineData("a 30\nb 10\nc 10\n", "")]
    [InlineData("z NA\ny 99\na 30\nb 10\nc 10\nc 10\n", "")]
    [InlineData("#id age depth\na 30 1\nb 10 2\nc 10 3\n", "")]
    [InlineData("Our finds; by age\n\nid;site;lat;MeanYBP;SdYBP\nz;Kent;5;?;\na;Kent;51,2;30,0;4\nb;;52;10;4\nc;Fife;56;10;4\n", "")]
    [InlineData("\"\",\"when\"\r\n\"a\",30\r\n\"b\",10\r\n\"c\",10\r\n", "")]
    [InlineData("id\tage\tdate\na\t1\t30\nb\t2\t10\nc\t3\t10\n", " --time-column DATE")]
    [InlineData("a 1 30\nb 2 10\nc 3 10\n", " --time-column 3")]
    public void The_times_are_found(string table, string options) => Assert.Equal(Counted, Read(Vcf(Plain), With(table) + options));

    [Fact]
    public void The_times_may_be_dates_or_in_a_workbook()
    {
        With("id,collected\na,03/02/2020\nb,13/01/2020\nc,03/02/2020\n");
        Assert.Equal("alt,ref | x 2020-01-13=2,0 2020-02-03=1,3", Read(Vcf(Plain), $"--samples {samples}"));
        object?[][] ages = [["id", "age"], ["a", 30], ["b", 10], ["c", 10]];
        File.WriteAllBytes(samples, Xlsx(ages[..2], ages));
        Assert.Equal(Counted, Read(Gzip(Encoding.UTF8.GetBytes(Vcf(Plain))), $"--samples {samples} --ago --sheet S2"));
    }

    [Theory]
    [InlineData("id,age,date\na,1,2\n", "", "both 'age' and 'date' may be the time; pick one with --time-column")]
    [InlineData("id,Year published,Date mean in BP [or middle of range]\na,2020,30\n", "", "may be the time; pick one")]
    [InlineData("id,site,coverage\na,Kent,2\n", "", "no column looks like the individuals' times")]
    [InlineData("age,id\n30,a\n", "", "such as 'a', in its first column")]
    [InlineData("id,age\na,30\nb,10\nc,old\n", "", "line 4, column 'age': the time 'old'")]
    [InlineData("id,age\na,30\nb,10\nc,10,5\n", "", "line 4: it has 3 values")]
    [InlineData("id\tage\na\t4.328\n", "", "may or may not be in thousands")]
    [InlineData("id,age\na,30\na,10\n", "", "line 3: the individual 'a' is listed twice")]
    [InlineData("id,age\na,NA\n", " --time-column age", "no individual of standard input has a time in 'age'")]
    [InlineData("id,age,sd\na,30,-1\n", " --date-sd-column sd", "line 2, column 'sd': '-1' is not a standard deviation")]
    [InlineData("id,age,sd\na,30,NA\n", " --date-sd-column sd", "write 0 for a date that is known")]
    [InlineData(Ages, " --date-sd-column age --time-column age", "cannot hold both")]
    [InlineData(Ages, " --date-draws 5", "--date-draws: it needs --date-sd-column")]
    [InlineData(Ages, " --times 1,2,3", "--times does not apply to standard input, which is a VCF file")]
    public void A_bad_table_of_individuals_is_refused(string table, string options, string expected) =>
        Assert.Contains(expected, Refusal(Vcf(Plain), With(table) + options));

    [Theory]
    [InlineData("\tc\n", "\ta\n", "line 2: two individuals are named 'a'")]
    [InlineData("\tFORMAT\ta\tb\tc", "", "line 2: this VCF has no calls")]
    [InlineData("\t", " ", "line 2: the columns of a VCF must have one tab between them")]
    [InlineData("#CHROM", "CHROM", "lacks its header line")]
    [InlineData("\n2", "\n##2", "line 2: no record follows the header")]
    public void A_bad_header_is_refused(string good, string bad, string expected) =>
        Assert.Contains(expected, Refusal(Vcf(Plain).Replace(good, bad), With()));

    [Fact]
    public void Joined_files_must_have_one_header()
    {
        Assert.Equal($"{Counted} | x 30=1,1 10=2,2", Read(Vcf(Plain) + Vcf(Plain), With()));
        Assert.Contains("line 5: this header differs", Refusal(Vcf(Plain) + Vcf(Plain).Replace("a\tb", "b\ta"), With()));
    }

    [Fact]
    public void The_options_belong_to_a_VCF()
    {
        Assert.Contains("give --samples FILE", Refusal(Vcf(Plain)));
        Assert.All([With(), "--keep-filtered", "--pseudohaploid", "--date-sd-column sd", "--date-draws 3"], option =>
            Assert.StartsWith($"{option.Split(' ')[0]} does not apply", Refusal("time,a,b\n0,1,2\n", option))
        );
        var refused = Cli.Run($"loglik - {With()} --date-sd-column sd", Vcf(Plain));
        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("--date-sd-column", refused.Error);
        Assert.Contains("would replace the --samples file", Cli.Run($"loglik - {With()} -o {samples}", Vcf(Plain)).Error);
    }

    [Fact]
    public void Individuals_in_one_file_alone_are_named()
    {
        var table = Open(Vcf(Plain), With("id,age\nb,NA\nc,10\n" + string.Concat(Enumerable.Range(1, 7).Select(i => $"z{i},99\n"))));
        Assert.Equal("alt,ref | x 10=0,2", Show(table));
        string[] expected =
        [
            $"left out as not in {samples}: 1 individual (a)",
            $"left out as having no time in {samples}: 1 individual (b)",
            $"left out as in {samples} but not in the VCF: 7 individuals (z1, z2, z3, z4, z5 and 2 more)",
        ];
        Assert.Equal(expected, table.Warnings);
        Assert.Equal(
            $"VCF; 1 of 3 individuals, with times ago 10 to 10 in 'age' of {Path.GetFileName(samples)}; types alt (all ALT alleles), ref",
            table.Description
        );
        Assert.Contains("give --ago", Warnings(Vcf(Plain), With().Replace(" --ago", "")));
    }

    [Fact]
    public void One_read_that_is_written_twice_is_doubted_and_may_count_once()
    {
        // Only the last record shows that a is diploid. Each of the others has p = 3/5, so 21 of them pass 10 expected heterozygotes.
        static string Records(int count) =>
            Vcf(string.Concat(Enumerable.Repeat($"{Site}GT 0/0 1/1 1\n", count)) + "2 8 y C T,G . . . GT 1/2 . .\n");
        Assert.Empty(Warnings(Records(20), With()));
        Assert.Contains("no call is heterozygous in 1 individual (b)", Warnings(Records(21), With()));
        var once = Open(Records(21), With() + " --pseudohaploid");
        Assert.EndsWith("x 30=0,2 10=2,0 | y 30=2,0 10=0,0", Show(once));
        Assert.EndsWith("1 without a heterozygous call counted once", once.Description);
        Assert.Empty(once.Warnings);
        Assert.Contains("to tell one read from a homozygote: 1 individual (b)", Warnings(Records(2), With() + " --pseudohaploid"));

        var partly = Open(Records(40), With());
        Assert.Equal(30, partly.Series.Take(30).Count());
        Assert.Contains("--pseudohaploid", Assert.Single(partly.Warnings));
    }

    [Fact]
    public void Drawn_dates_are_normal_and_share_the_origin()
    {
        const int Draws = 4000;
        var series = Drawn(Vcf($"{Site}GT 0 1 1/0\n{Site}GT . . .\n"), Draws, seed: 1);
        var draws = series[0].Datings.ToArray();
        Assert.Equal(Draws, draws.Length);
        Assert.All(draws, draw => Assert.Equal(-30, draw[0].Time));
        Assert.All(draws, draw => Assert.Contains(new Sample(-10, [1, 1]), draw));
        Assert.Equal(draws.SelectMany(draw => draw).Select(s => s.Time), series[1].Datings.SelectMany(draw => draw).Select(s => s.Time));

        // In standard units b is normal, and a, the oldest, is the positive part of a normal that is independent of it.
        double[] Of(int alt, double mean, double deviation) =>
            [.. draws.Select(draw => (draw.Single(s => s.Counts[0] == alt && s.Counts[1] == 1 - alt).Time - mean) / deviation)];
        var (a, b, error) = (Of(0, -30, 5), Of(1, -10, 2), 4 / Math.Sqrt(Draws));
        Assert.Equal(0, b.Average(), error);
        Assert.Equal(1, b.Average(z => z * z), Math.Sqrt(2) * error);
        Assert.Equal(0.05, b.Average(z => Math.Abs(z) > 1.96 ? 1 : 0), 0.22 * error);
        Assert.Equal(0.5, a.Average(z => z == 0 ? 1 : 0), 0.5 * error);
        Assert.Equal(1 / Math.Sqrt(2 * Math.PI), a.Average(), 0.6 * error);
        Assert.Equal(0, a.Zip(b, (x, y) => x * y).Average(), error);
    }

    [Fact]
    public void Drawn_dates_depend_on_the_seed_and_not_on_the_order_of_individuals()
    {
        var first = Drawn(Vcf(Plain), 3, seed: 1)[0].Datings;
        Assert.Equal(first, Drawn(Vcf($"{Site}GT 1/1 0/1 0/0\n").Replace("a\tb", "b\ta"), 3, seed: 1)[0].Datings);
        Assert.NotEqual(first, Drawn(Vcf(Plain), 3, seed: 2)[0].Datings);
        Assert.Throws<SwfArgumentException>(() => Drawn(Vcf(Plain), 1, seed: 1));
        Assert.Throws<SwfLimitException>(() => Drawn(Vcf(Plain), int.MaxValue, seed: 1));
        Assert.EndsWith("20 draws of the dates, with deviations in 'sd'", Open(Vcf(Plain), With() + " --date-sd-column sd").Description);
    }

    [Fact]
    public void The_replicates_of_a_sync_site_share_its_locus() =>
        Assert.Equal(
            ["2L:5/b 2L:5 2L 5", "2L:5/a 2L:5 2L 5", "2L:9/b 2L:9 2L 9", "2L:9/a 2L:9 2L 9"],
            Open(InputLayoutTests.Sync, "--times 0,0,2 --replicates b,a,b")
                .Series.Select(s => $"{s.Id} {s.Locus} {s.Chromosome} {s.Position}")
        );

    [Fact]
    public void The_likelihood_is_that_of_the_counts_as_a_table()
    {
        const string Model = "--theta 0.3,0.9 --time-scale 50 --format json";
        var vcf = Cli.Run($"loglik - {With()} {Model}", Varied);
        var table = Cli.Run($"loglik - --ago {Model}", "age,alt,ref\n30,2,0\n10,1,0\n");
        Assert.Equal(table.At("series.0.logLikelihood").GetDouble(), vcf.At("series.1.logLikelihood").GetDouble(), 1e-12);
        Assert.Equal(0, vcf.At("series.2.logLikelihood").GetDouble(), 1e-12);
    }

    private static string Vcf(string records) => (Head + records).Replace(' ', '\t');

    private string With(string table = Ages)
    {
        File.WriteAllText(samples, table);
        return $"--samples {samples} --ago";
    }

    private CountSeries[] Drawn(string file, int draws, long seed)
    {
        With();
        var options = new ReadOptions { SamplesFile = samples, Ago = true, DateSdColumn = "sd", DateDraws = draws };
        return [.. CountTable.Read(new MemoryStream(Encoding.UTF8.GetBytes(file)), options with { DateSeed = seed }).Series];
    }
}
