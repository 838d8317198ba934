using System.Globalization;
using System.Text.Json;

namespace Swf.Tests.Unit;

public sealed class ScanCommandTests : IDisposable
{
    private const string Pools = "--times 0,10,0,10 --replicates 1,1,2,2 --time-scale 100 --initial uniform";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("swf-scan");

    private string Sync => Saved("pools.sync", Site(1, 11, 15, 12, 17) + Site(1, 14, 13, 12, 11) + Site(3, 20, 20, 20, 20));

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void A_locus_has_the_likelihoods_that_loglik_gives_at_its_estimate_and_its_ends()
    {
        var data = $"{Cli.Sample("horse-asip.csv")} --time-scale 25000 --initial uniform --dominance 0.3 --format json";
        var found = Cli.Run($"scan {data} --level 0.9").At("series.0");
        double Log(string selection) => Cli.Run($"loglik {data} --selection {selection}").At("series.0.logLikelihood").GetDouble();
        var (best, neutral) = (Number(found, "logLikelihood"), Number(found, "neutralLogLikelihood"));
        Assert.Equal(Log($"{found.GetProperty("selection")}"), best, 1e-3);
        Assert.Equal(Log("0"), neutral, 1e-3);
        Assert.All(["lower", "upper"], end => Assert.Equal(Log($"{found.GetProperty(end)}"), best - (2.705543 / 2), 2e-3));
        Assert.Equal(2 * (best - neutral), Number(found, "statistic"));
        Assert.Equal(Number(found, "p"), Number(found, "q"));
    }

    [Fact]
    public void Replicates_are_one_locus_and_a_repeated_site_is_another()
    {
        var scan = Cli.Run($"scan {Sync} {Pools} --format json");
        var each = Cli.Run($"loglik {Sync} {Pools} --format json");
        Assert.Equal(["2L:1", "2L:1", "2L:3"], Texts(scan, "id"));
        var sum = Number(each.At("series.2"), "logLikelihood") + Number(each.At("series.3"), "logLikelihood");
        Assert.Equal(sum, Number(scan.At("series.1"), "neutralLogLikelihood"), 1e-3);
        Assert.Equal(("2L", 3, "A"), (Texts(scan, "chromosome")[2], Number(scan.At("series.2"), "position"), Texts(scan, "allele")[2]));
    }

    [Fact]
    public void Every_record_keeps_its_place_and_only_a_bad_one_fails()
    {
        string[] sound = ["PASS . GT 0/0 0/1 1/1", "PASS . GT 0/0 0/0 0/0", ". . GT . . .", "q10 . GT 0 1 1", "PASS . GT 1/1 0/1 0/1"];
        var run = Calls(sound, "");
        Assert.Equal(["tested", "no-variation", "no-calls", "filtered", "tested"], Texts(run.Succeeded(), "status"));
        Assert.Equal(2, run.At("tested").GetInt32());
        Assert.False(run.At("series.1").TryGetProperty("p", out _));

        var failed = Calls(["PASS . GT 0/0 0/x 1/1", .. sound], "");
        Assert.Equal(2, failed.ExitCode);
        Assert.Contains("swf: series x: ", failed.Error);
        Assert.Equal(["invalid", .. Texts(run, "status")], Texts(failed with { ExitCode = 0 }, "status"));
    }

    [Fact]
    public void The_seed_is_told_only_when_it_matters()
    {
        string[] record = ["PASS . GT 0/0 0/1 1/1"];
        var (known, drawn) = (Calls(record, ""), Calls(record, "--date-sd-column sd --date-draws 3"));
        Assert.DoesNotContain("seed", known.Error + known.Output);
        Assert.Contains($"--seed {drawn.At("seed")}", drawn.Error);
        Assert.NotEqual(Number(known.At("series.0"), "logLikelihood"), Number(drawn.At("series.0"), "logLikelihood"));
        Assert.Contains("--calibrate: it needs known dates", Calls(record, "--date-sd-column sd --calibrate 100").Error);
    }

    [Fact]
    public void Gathered_shards_are_the_whole_scan()
    {
        var scan = $"scan {Sync} {Pools} --calibrate 120 --seed 1 --format csv";
        var whole = Cli.Run($"{scan} --threads 1").Succeeded();
        var (first, second) = (Cli.Run($"{scan} --shard 1/2 --threads 3"), Cli.Run($"{scan} --shard 2/2 --threads 1"));
        Assert.Contains("swf gather", first.Error);
        var page = Path.Combine(folder.FullName, "page.html");
        var gathered = Cli.Run($"gather {Saved("1.csv", first.Output)} - --format csv --plot {page}", second.Output).Succeeded();

        // Loci that are tested together share matrix products, so a shard rounds differently.
        static string[] Cells(Cli run) => run.Output.Split(',', '\n');
        static double Real(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);
        Assert.Equal(Cells(whole), Cells(gathered), (a, b) => a == b || Math.Abs(Real(a) - Real(b)) < 1e-9);
        Assert.Contains("2 of 3 loci tested", File.ReadAllText(page));
    }

    [Fact]
    public void Rows_survive_the_temporary_file_and_quoting()
    {
        var header = Cli.Run($"scan {Sync} {Pools} --format csv").Output.Split('\n')[0] + "\n";
        var padding = new string('x', 900);
        var rows = Enumerable.Range(0, 3000).Select(i => $"\"a,\"\"{i}\n{padding}\",,,,tested,1,-Infinity,2,-3,-4,2,0.5,,0.5\n");
        var all = header + string.Concat(rows);
        Assert.Equal(all, Cli.Run("gather - --format csv", all + header).Succeeded().Output);
        Assert.Contains("row 2: it is not a whole row", Cli.Run("gather -", header + "a,,,,tested,1,0,2").Error);
    }

    [Fact]
    public void A_forgotten_time_scale_and_an_estimate_at_the_limit_are_warned_of()
    {
        const string swept = "time,a,b\n0,0,10\n2,10,0\n";
        Assert.Contains("default time scale of 1", Cli.Run("scan -", "time,a,b\n0,4,6\n50,5,5\n").Succeeded().Error);
        var run = Cli.Run("scan - --time-scale 1000 --format json", swept);
        Assert.DoesNotContain("default time scale", run.Error);
        Assert.Contains("rests on the limit", run.At("warnings.0").GetString());
        Assert.Equal("Infinity", run.At("series.0.upper").GetString());
    }

    [Fact]
    public void A_scan_can_fit_its_neutral_model_first()
    {
        var data = $"{Cli.Sample("horse-asip.csv")} --free time-scale --format json";
        var (scan, fit) = (Cli.Run($"scan {data} --fit"), Cli.Run($"fit {data} --no-intervals"));
        Assert.Equal(fit.At("parameters").ToString(), scan.At("parameters").ToString());
        Assert.Equal(fit.At("logLikelihood").GetDouble(), Number(scan.At("series.0"), "neutralLogLikelihood"), 1e-3);
    }

    [Theory]
    [InlineData("scan - --selection 0.1", "--selection: a scan estimates")]
    [InlineData("scan - --selection-from 1:0.1", "--selection-from: a scan estimates")]
    [InlineData("scan - --fit --free selection", "--free: a scan fits only")]
    [InlineData("scan - --calibrate 5", "--calibrate: '5' is not")]
    [InlineData("scan - --plot -", "--plot: the page needs a file")]
    [InlineData("scan -", "for two types, and there are 3")]
    [InlineData("gather -", "does not begin with the header")]
    public void What_has_no_meaning_is_refused(string arguments, string expected)
    {
        var run = Cli.Run(arguments, "time,a,b,c\n0,1,2,3\n1,3,2,1\n");
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(expected, run.Error);
    }

    [Fact]
    public void No_input_is_written_over()
    {
        var (first, second) = (Saved("1.csv", ""), Saved("2.csv", ""));
        Assert.Contains("would replace the data", Cli.Run($"gather {first} {second} --plot {first}").Error);
        Assert.Contains("a file of its own", Cli.Run($"gather {first} -o {second} --plot {second}").Error);
    }

    private static double Number(JsonElement locus, string name) => locus.GetProperty(name).GetDouble();

    private static string[] Texts(Cli run, string name) => [.. run.At("series").EnumerateArray().Select(one => $"{one.GetProperty(name)}")];

    private static string Site(int position, params int[] counts) =>
        $"2L\t{position}\tA\t{string.Join('\t', counts.Select(n => $"{n}:{20 - n}:0:0:0:0"))}\n";

    private Cli Calls(string[] records, string options)
    {
        var vcf = "##fileformat=VCFv4.3\n#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT a b c\n"
            + string.Concat(records.Select(record => $"2 7 x C T . {record}\n"));
        var individuals = $"--samples {Saved("ages.tsv", InputVcfTests.Ages)} --time-column age --ago";
        return Cli.Run($"scan - {individuals} --time-scale 100 --format json {options}", vcf.Replace(' ', '\t'));
    }

    private string Saved(string name, string text)
    {
        var path = Path.Combine(folder.FullName, name);
        File.WriteAllText(path, text);
        return path;
    }
}
