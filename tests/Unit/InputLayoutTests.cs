using System.Text;
using static Swf.Tests.Unit.InputFiles;

namespace Swf.Tests.Unit;

public class InputLayoutTests
{
    internal const string Sync = "2L\t5\tA\t1:0:8:0:0:0\t2:1:7:0:1:0\t0:0:0:0:0:0\n2L\t9\tG\t.:.:.:.:.:.\t0:3:0:3:0:0\t.\n";
    internal const string DiploLocus = "# two loci\nID\td1\tn1\td2\tn2\nx\t0\t10\t4\t6\ny\tNA\tNA\t1\t1\n";
    internal const string Wfabc = "2 2\n0,5,\n10,6,\n0,4,\n0, 1\n0 1\n";
    internal const string Long =
        "location,date,variant,sequences\nUK,2021-01-02,b,4\nUS,2021-01-01,c,1\nUK,2021-01-01,a,2\nUK,2021-01-01,b,3\n";

    [Theory]
    [InlineData(Long, "", "a,b,c | UK 2021-01-01=2,3,0 2021-01-02=0,4,0 | US 2021-01-01=0,0,1")]
    [InlineData("time,variant,count\n0,b,1\n0,a,2\n0,b,3\n1,a,NA\n1,b,NA\n2,NA,NA\n", "", "a,b | 0=2,4")]
    [InlineData("day,party,votes\n0,x,1\n0,y,2\n", "--type-column party --count-columns votes", "x,y | 0=1,2")]
    [InlineData(Sync, "--times 0,1,2", "major,minor | 2L:5 0=8,1 1=7,2 2=0,0 | 2L:9 0=0,0 1=3,3 2=0,0")]
    [InlineData(
        Sync,
        "--times 0,0,2 --replicates b,a,b",
        "major,minor | 2L:5/b 0=8,1 2=0,0 | 2L:5/a 0=7,2 | 2L:9/b 0=0,0 2=0,0 | 2L:9/a 0=3,3"
    )]
    [InlineData("chr pos ref s1\nX 1 N 1:2:3:4:5:6\n", "--times 2020-01-01 --bases all", "A,T,C,G | X:1 2020-01-01=1,2,3,4")]
    [InlineData("X 1 G 3:0:0:1:0:0 0:0:0:2:0:0\n", "--times 0,1", "major,minor | X:1 0=1,3 1=2,0")]
    [InlineData("X 1 A - 1:2:0:0:0:0\n", "--times 0,1", "major,minor | X:1 0=0,0 1=2,1")]
    [InlineData("#chr pos ref 0 15\nX 1 A 3:1:0:0:0:0 2:2:0:0:0:0\n", "", "major,minor | X:1 0=3,1 15=2,2")]
    [InlineData("chr pos ref F0.R1 R2_F5\nX 1 A 3:1:0:0:0:0 2:2:0:0:0:0\n", "", "major,minor | X:1/1 0=3,1 | X:1/2 5=2,2")]
    [InlineData("chr pos ref F0.R1 F5.R2\nX 1 A 3:1:0:0:0:0 2:2:0:0:0:0\n", "--times 1,2", "major,minor | X:1 1=3,1 2=2,2")]
    [InlineData("ID d1 n1 d2 n2\nx 0.75 10 4.125 6\n", "--times 0,1", "derived,ancestral | x 0=1,9 1=4,2")]
    [InlineData(DiploLocus, "--times 9,5 --ago", "derived,ancestral | x 9=0,10 5=4,2 | y 9=0,0 5=1,0")]
    [InlineData("n1,d1,note,ID\n5,2,ok,x\n5,2,,Total\n", "--times 0", "derived,ancestral | x 0=2,3")]
    [InlineData(Wfabc, "", "allele,other | 1 0=0,10 5=4,2 | 2 0=0,0 5=1,0")]
    [InlineData("series,time,a,b\ny,0,1,2\nx,0,3,4\ny,1,5,6\n", "", "a,b | y 0=1,2 1=5,6 | x 0=3,4")]
    public void A_layout_is_recognised_plain_or_gzipped(string input, string options, string read)
    {
        Assert.Equal(read, Read(input, options));
        Assert.Equal(read, Read(Gzip(Encoding.UTF8.GetBytes(input)), options));
    }

    [Theory]
    [InlineData("series,time,a,b\nx,0,1,?\nx,1,1,1\ny,0,1,2\n", "", "x ! line 2, column 'b': the count '?' is not a number | y 0=1,2")]
    [InlineData("series,time,a,b\nx,0,1\ny,0,1,2\nx,1,1,1\n", "", "x ! line 2: it has 3 values, but the header names 4 columns | y 0=1,2")]
    [InlineData("location,time,variant,count\nx,0,a,1\nx,0,b,NA\ny,0,b,2\n", "", "write 0 if there were none | y 0=0,2")]
    [InlineData("X 1 A 1:2 1:0:0:0:0:0\nX 2 A 1:0:0:0:0:0\n", "--times 0,0 --replicates 1,2", "six counts, A:T:C:G:N:del | X:1/2 0=1,0")]
    [InlineData("ID d1 n1\nx 3 2\ny 1 2\n", "--times 0", "x ! line 2, column 'n1': the sample size 2 is less than the count 3 | y 0=1,1")]
    [InlineData("2 2\n0 1\n5\n1 1\n4 4\n1 2\n", "", "1 ! line 3: it has 1 values for 2 times | 2 0=1,3 1=2,2")]
    public void A_bad_cell_spoils_only_its_series(string input, string options, string read) => Assert.Contains(read, Read(input, options));

    [Theory]
    [InlineData(Sync, "", "give --times T,... with one for each of its 3 samples")]
    [InlineData("chr pos ref s1 s2\nX 1 A 3:1:0:0:0:0 2:2:0:0:0:0\n", "", "give --times")]
    [InlineData(Sync, "--times 0,1", "--times: there are 2 values")]
    [InlineData(Sync, "--times 0,1,x", "--times: 'x' is not a finite number")]
    [InlineData(Sync, "--times 0,1,2 --replicates 1", "--replicates: there are 1 values")]
    [InlineData(DiploLocus, "--times 0,1 --bases all", "--bases does not apply")]
    [InlineData("ID d1 n1 d2 n3\nx 1 2 3 4\n", "--times 0,1", "the column n2 of a diplo-locus file is missing")]
    [InlineData("2 2\n0 1\n5 5\n4 4\n1 2\n", "", "promises 2 loci, but 3 lines follow")]
    [InlineData("1 3\n0 1\n5 5\n4 4\n", "", "line 2: it has 2 times")]
    [InlineData("time,a,b,series\n0,1,2,x\n1,2,x\n", "", "line 3: it has 3 values")]
    [InlineData("time,variant,lineage,count\n0,a,x,1\n0,a,y,2\n0,b,z,2\n", "", "the column 'lineage' may tell the rows apart")]
    public void A_file_that_cannot_be_read_as_a_whole_says_why(string input, string options, string cause) =>
        Assert.Contains(cause, Assert.Throws<SwfArgumentException>(() => Read(input, options)).Message);

    [Fact]
    public void Reads_that_a_sync_file_loses_are_counted() =>
        Assert.Contains("2 of 26 reads were left out", Cli.Run("loglik - --times 0,1,2", Sync).Succeeded().Error);

    [Fact]
    public void The_ranked_types_of_a_sync_site_name_their_bases()
    {
        var (two, all) = (Open(Sync, "--times 0,1,2"), Open(Sync, "--times 0,1,2 --bases all"));
        Assert.Equal((true, false), (two.TypesAreRanked, all.TypesAreRanked));
        Assert.Equal(["CA", "GT"], two.Series.Select(series => string.Concat(series.Alleles)));
        Assert.All(all.Series, series => Assert.Empty(series.Alleles));
    }

    [Theory]
    [InlineData("day,alt,DP\n0,1,9\n", "", "wide table; times in 'day'; types alt, other; sizes in 'DP'")]
    [InlineData(Long, "", "long table; dates in 'date'; types a, b, c in 'variant'; counts in 'sequences'; series by 'location'")]
    [InlineData("t,a,b,c,d,e,f,g,h,i\n0,1,1,1,1,1,1,1,1,1\n", "--ago", "wide table; times ago in 't'; 9 types a, b, c, ..., i")]
    [InlineData("clade,2023-W01,2023-W02\nA,1,2\nB,3,4\n", "", "transposed table; ISO weeks (as Mondays) in the header; types A, B")]
    public void The_description_says_how_the_file_was_read(string input, string options, string description) =>
        Assert.Equal(description, Open(input, options).Description);

    [Theory]
    [InlineData(Long, "")]
    [InlineData(Sync, "--times 0,1,2")]
    [InlineData(DiploLocus, "--times 0,1")]
    [InlineData(Wfabc, "")]
    public void Series_can_be_enumerated_again_and_side_by_side(string input, string options)
    {
        // The padding takes the stream past what is kept in memory.
        var table = Open(input + new string('\n', 1 << 20), options);
        Assert.All(table.Series.Zip(table.Series), pair => Assert.Equal(Show(pair.Item1, table.Axis), Show(pair.Item2, table.Axis)));
        Assert.Equal(Read(input, options), Show(table));
    }

    [Fact]
    public void A_file_is_closed_between_enumerations_and_refused_once_it_has_changed()
    {
        var path = Path.GetTempFileName();
        File.WriteAllText(path, Long);
        var table = Swf.IO.CountTable.Read(path);
        Assert.Equal(("UK", 2), (table.Series.First().Id, table.Series.Count()));
        using (var alone = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.None))
            alone.Write("US,2021-01-02,c,1\n"u8);
        Assert.Contains("has changed", Assert.Throws<SwfArgumentException>(() => table.Series.Count()).Message);
        File.Delete(path);
    }

    // Holding all the series would take over 20 MB; the spool and the names' hashes take about 5.
    [Theory]
    [InlineData("series,time,a,b\n", "s{0},0,1,2\ns{0},1,2,1\n", "")]
    [InlineData("location,time,variant,count\n", "s{0},0,a,2\ns{0},0,b,1\n", "")]
    [InlineData("", "X {0} A 1:2:0:0:0:0\n", "--times 0")]
    [InlineData("ID d1 n1\n", "s{0} 1 2\n", "--times 0")]
    [InlineData("100000 1\n0\n", "{0}\n0\n", "")]
    public void Contiguous_series_are_read_as_they_are_asked_for(string header, string rows, string options)
    {
        var file = Encoding.UTF8.GetBytes(header + string.Concat(Enumerable.Range(0, 100_000).Select(i => rows.Replace("{0}", $"{i}"))));
        var before = GC.GetAllocatedBytesForCurrentThread();
        using var series = Open(file, options).Series.GetEnumerator();
        Assert.True(series.MoveNext());
        var untilFirst = GC.GetAllocatedBytesForCurrentThread() - before;
        var count = 1;
        while (series.MoveNext())
            count += series.Current.Samples.Count > 0 ? 1 : 0;
        Assert.Equal(100_000, count);
        Assert.InRange(untilFirst, 0, 8_000_000);
    }
}
