using System.Globalization;
using static Swf.Tests.Unit.InputFiles;

namespace Swf.Tests.Unit;

/// <summary>What is found without being told: sizes, long and transposed tables, weeks and months; and their false friends.</summary>
public class InputGuessTests
{
    private const string Nested = "0,12,120\n7,30,120\n14,41,111\n",
        Summed = "0,20,5,25\n7,15,9,24\n14,12,14,26\n";

    [Theory]
    [InlineData("alt", "n_total nTotal ntotal TotalReads DP AN depth read_depth n_chrom n N sample.size sampleN denominator tot all")]
    [InlineData("omicron", "total_sequences n_sequenced sequences nseq num_samples n_genomes weekly_total total_cases out_of")]
    [InlineData("positive", "tested n_tested numTested tests examined specimens trials total_moths respondents")]
    [InlineData("AC", "AN")]
    [InlineData("AD", "DP")]
    [InlineData("allele_count", "allele_number total_alleles")]
    [InlineData("alt_depth", "total_depth depth DP")]
    [InlineData("total_positive", "total_tests")]
    public void A_size_is_known_by_its_name(string count, string sizes) =>
        Assert.All(
            sizes.Split(' '),
            size => Assert.Equal($"{count},other | 0=12,108 7=30,90 14=41,70", Read($"day,{count},{size}\n{Nested}"))
        );

    [Theory]
    [InlineData("n_derived,n_ancestral")]
    [InlineData("total_derived,total_ancestral")]
    [InlineData("alt_depth,ref_depth")]
    [InlineData("tested_positive,tested_negative")]
    [InlineData("not_tested,tested")]
    [InlineData("controls,cases")]
    [InlineData("AML,ALL")]
    [InlineData("GP,DP")]
    [InlineData("Alpha,all_other")]
    [InlineData("small,tall")]
    [InlineData("weekend,weekday")]
    [InlineData("night_feeders,day_feeders")]
    [InlineData("high_freq,low_freq")]
    public void A_type_that_is_always_the_larger_is_no_size(string names) =>
        Assert.Equal($"{names} | 0=12,120 7=30,120 14=41,111", Read($"day,{names}\n{Nested}"));

    [Theory]
    [InlineData("day,a,b,gesamt\n" + Summed, "", "a,b | 0=20,5 7=15,9 14=12,14")]
    [InlineData("day,a,b,n\n" + Summed, "", "a,b | 0=20,5 7=15,9 14=12,14")]
    [InlineData("day,a,b,n\n" + Summed, "--size-column n", "a,b,other | 0=20,5,0 7=15,9,0 14=12,14,0")]
    [InlineData("day,a,b,n\n" + Summed, "--count-columns a,b,n", "a,b,n | 0=20,5,25 7=15,9,24 14=12,14,26")]
    [InlineData("day,a,b,c\n0,1,0,1\n1,1,2,3\n", "", "a,b,c | 0=1,0,1 1=1,2,3")]
    [InlineData("day,total,a,b\n0,3,1,2\n1,9,1,2\n", "", "a,b,other | 0=1,2,0 1=1,2,6")]
    [InlineData("series,day,a,b,total\nx,0,1,2,3\ny,0,1,2,4\n", "", "a,b,other | x 0=1,2,0 | y 0=1,2,1")]
    [InlineData("day,S,M,N\n0,300,200,40\n1,310,190,50\n", "", "S,M,N | 0=300,200,40 1=310,190,50")]
    [InlineData("day,x,AN\n0,5,9\n1,12,9\n", "", "x,AN | 0=5,9 1=12,9")]
    [InlineData("day,alt,total,freq\n0,1,8,0.125\n", "", "alt,other | 0=1,7")]
    [InlineData("0,12,108\n7,30,90\n", "", "column2,column3 | 0=12,108 7=30,90")]
    [InlineData("7 120 12\n0 120 30\n", "--ago --size-column 2", "column3,other | 7=12,108 0=30,90")]
    [InlineData("day,a,b\n0,7.000000000000001,2.9999999999999996\n", "", "a,b | 0=7,3")]
    [InlineData("day,a,b\n0,,3\n1,2,\n2,,\n3,-,1\n", "--missing zero", "a,b | 0=0,3 1=2,0 3=0,1")]
    [InlineData("day,a,b,n\n0,30,70,1000\n", "--values percent", "a,b | 0=300,700")]
    [InlineData("day,a,b,n\n0,30%,60%,1000\n", "", "a,b,other | 0=300,600,100")]
    [InlineData("day,a,b,c,n\n0,33.4,33.3,33.3,10\n1,45.1,45,10,30\n", "--values percent", "a,b,c | 0=4,3,3 1=14,13,3")]
    [InlineData("day,freq,n\n0,0.369,111\n1,0.5,NA\n", "--values shares --size-column n", "freq,other | 0=41,70")]
    [InlineData("country,day,a,b\nx,0,1,2\ny,0,3,4\n", "", "a,b | x 0=1,2 | y 0=3,4")]
    [InlineData("country,day,a,b\nx,0,1,2\ny,1,3,4\n", "", "a,b | 0=1,2 1=3,4")]
    [InlineData("species,day,a,total\nx,0,1,2\nx,1,3,4\n", "", "a,other | 0=1,1 1=3,1")]
    [InlineData("derived,ancestral,MeanYBP\n3,1,900\n2,2,400\n", "--ago", "derived,ancestral | 900=3,1 400=2,2")]
    [InlineData("t,collection_date,a,b\n0,2020-01-01,1,2\n", "", "a,b | 0=1,2")]
    [InlineData("year,week,date,a,b\n2020,2,2020-01-06,1,2\n", "", "a,b | 2020-01-06=1,2")]
    public void A_wide_table_is_read_as_it_is_meant(string input, string options, string read) => Assert.Equal(read, Read(input, options));

    [Theory]
    [InlineData("lineage", "count")]
    [InlineData("Nextstrain_clade", "n")]
    [InlineData("pangoLineage", "n_sequences")]
    [InlineData("species", "abundance")]
    [InlineData("party", "votes")]
    [InlineData("colour", "Freq")]
    [InlineData("variant", "number_detections_variant")]
    public void A_long_table_may_have_other_names(string type, string count)
    {
        Assert.Equal("A,B | 0=1,2 7=3,0", Read($"day,{type},{count}\n0,A,1\n0,B,2\n7,A,3\n"));
        Assert.Equal("A,B | x 0=1,2 | y 0=3,4", Read($"geo_loc,day,{type},{count}\nx,0,A,1\nx,0,B,2\ny,0,A,3\ny,0,B,4\n"));
        Assert.Equal("A,B,other | 0=1,2,2 7=3,0,0", Read($"day,{type},{count},n_total\n0,A,1,5\n0,B,2,5\n7,A,3,3\n"));
    }

    [Theory]
    [InlineData("day,variant,count,total\n0,A,1,3\n0,B,2,3\n", "", "A,B | 0=1,2")]
    [InlineData("day,variant,count,total\n0,A,1,3\n0,B,2,3\n", "--size-column total", "A,B,other | 0=1,2,0")]
    [InlineData("day,variant,count,total\n0,A,1,3\n1,A,2,3\n", "", "A,other | 0=1,2 1=2,1")]
    [InlineData("day,variant,count\n0,A,1\n0,B,2\n0,Total,4\n", "", "A,B,other | 0=1,2,1")]
    [InlineData("day,variant,sequences,total_cases\n0,A,1,90\n0,B,2,90\n", "", "A,B | 0=1,2")]
    [InlineData("day,serotype,count\n0,1,5\n0,2,6\n", "", "1,2 | 0=5,6")]
    [InlineData("day,party,percent,n\n0,a,30,200\n0,b,70,200\n", "--values percent", "a,b | 0=60,140")]
    [InlineData("country,day,variant,count\nx,0,A,1\nx,0,B,2\n", "", "A,B | 0=1,2")]
    [InlineData("country,day,variant,count\nx,0,A,1\ny,0,A,2\ny,0,B,2\n", "--count-columns count", "A,B | 0=3,2")]
    [InlineData("source,day,variant,count\nx,0,A,1\ny,0,A,2\ny,0,B,2\n", "", "A,B | x 0=1,0 | y 0=2,2")]
    [InlineData(",lineage,17,18\n0,A,1,2\n1,B,3,4\n", "", "A,B | 17=1,3 18=2,4")]
    [InlineData("colour,0,7,Total\nA,1,2,3\nB,3,4,7\nTotal,5,6,11\n", "", "A,B,other | 0=1,3,1 7=2,4,0")]
    [InlineData("species,X2019,X2020\nA,1,2\nB,3,4\n", "", "A,B | 2019=1,3 2020=2,4")]
    [InlineData("barcode,gen_0,gen_8\nA,1,2\nB,3,4\n", "", "A,B | 0=1,3 8=2,4")]
    [InlineData("0 7\nA 1 2\nB 3 4\n", "--transpose", "A,B | 0=1,3 7=2,4")]
    [InlineData("country,clade,0,7\nx,A,1,2\nx,B,3,4\ny,B,5,6\n", "", "A,B | x 0=1,3 7=2,4 | y 0=0,5 7=0,6")]
    [InlineData(",0,7\n1,1,2\n2,3,4\n", "--transpose", "1,2 | 0=1,3 7=2,4")]
    [InlineData("when,t1,t2\n0,1,2\n", "", "t1,t2 | 0=1,2")]
    public void A_long_or_transposed_table_is_read_as_it_is_meant(string input, string options, string read) =>
        Assert.Equal(read, Read(input, options));

    [Theory]
    [InlineData("week", "2022-W51", "2023W2", "2022-12-19", "2023-01-09")]
    [InlineData("yearweek", "202251", "202302", "2022-12-19", "2023-01-09")]
    [InlineData("iso_week", "2023-02", "2023/3", "2023-01-09", "2023-01-16")]
    [InlineData("date", "2022-51", "2022-52", "2022-12-19", "2022-12-26")]
    [InlineData("Year,Week", "2020,53", "2021,1", "2020-12-28", "2021-01-04")]
    [InlineData("epiweek", "201453", "201501", "2014-12-28", "2015-01-04")]
    [InlineData("epi_week", "2015-53", "2016-01", "2015-12-28", "2016-01-04")]
    [InlineData("MMWR_YEAR,MMWR_WEEK", "2020,1", "2021,1", "2019-12-29", "2021-01-03")]
    [InlineData("month", "Nov-19", "Jan-20", "2019-11-01", "2020-01-01")]
    [InlineData("period", "2019M11", "Sept 2020", "2019-11-01", "2020-09-01")]
    [InlineData("date", "11/2019", "2020-01", "2019-11-01", "2020-01-01")]
    [InlineData("yearMonth", "201911", "202001", "2019-11-01", "2020-01-01")]
    [InlineData("quarter", "2019-Q4", "2020Q1", "2019-10-01", "2020-01-01")]
    [InlineData("month,year", "November,2019", "Jan,2020", "2019-11-01", "2020-01-01")]
    [InlineData("year,month,day", "2019,11,5", "2020,Jan,31", "2019-11-05", "2020-01-31")]
    [InlineData("week", "1", "52", "1", "52")]
    public void A_week_or_a_month_stands_for_its_first_day(string name, string first, string second, string from, string to) =>
        Assert.Equal($"a,b | {from}=3,1 {to}=2,2", Read($"{name},a,b\n{first},3,1\n{second},2,2\n"));

    [Fact]
    public void Iso_weeks_agree_with_the_runtime()
    {
        var axis = Open("year_week,a,b\n2020-01,1,1\n").Axis;
        for (var year = 1990; year < 2040; year++)
        {
            var last = ISOWeek.GetWeeksInYear(year);
            Assert.Equal(ISOWeek.ToDateOnly(year, last, DayOfWeek.Monday).DayNumber, axis.Parse($"{year}-{last}"));
            Assert.Throws<SwfArgumentException>(() => axis.Parse($"{year}-{last + 1}"));
        }
    }

    [Theory]
    [InlineData("day,y,n\n" + Nested, "", "--size-column n")]
    [InlineData("day,a,b,n\n0,30,70,1000\n", "", "--size-column n")]
    [InlineData("day,A,a,N\n0,30,50,40\n", "", "--size-column N")]
    [InlineData("day,positive,tested\n0,5,9\n1,12,9\n", "", "line 3, column 'tested': the sample size 9 is less than the count 12")]
    [InlineData("day,freq,n\n0,0.1,120\n", "--size-column n", "--values")]
    [InlineData("day,a,b\n0,30,70\n", "--values percent", "--size-column")]
    [InlineData("day,a,b,n\n0,60,70,10\n", "--values percent", "add up to 130%")]
    [InlineData("day,a,n\n0,60,10\n", "--values shares", "not a share from 0 to 1")]
    [InlineData("day,a,b\n0,,1\n", "", "--missing zero")]
    [InlineData("day,party,percent,n\n0,a,30,200\n0,b,70,200\n", "", "--values")]
    [InlineData("day,clade,known,final\n0,A,1,2\n0,B,3,4\n", "", "pick one with --count-columns")]
    [InlineData("day,variant,zone,share\n0,A,1,0.2\n0,B,2,0.8\n", "", "both 'zone' and 'share' may be the counts")]
    [InlineData("day,species,alt,total\n0,A,1,2\n0,B,3,4\n", "", "--type-column or --series-column")]
    [InlineData(",0,7\n1,1,2\n2,3,4\n", "", "--transpose")]
    [InlineData("A,20,15,12\nB,5,9,14\n", "", "--transpose")]
    [InlineData("clade,0,7\nA,1,2\nB,3,x\n", "", "row 'B', column '7': the count 'x' is not a number")]
    [InlineData("clade,0,7\nA,1,2\nA,3,4\n", "", "line 3: the type 'A' has two rows")]
    [InlineData("year,week,a,b\n2021,53,1,2\n", "", "no such week")]
    [InlineData("date,a,b\nNov-12,1,2\nNov-19,1,2\n", "", "a day without its year")]
    [InlineData("date,a,b\n2019-20,1,2\n2020-21,1,2\n", "", "no such week or month")]
    public void What_is_ambiguous_names_its_cause_and_the_option(string input, string options, string cause) =>
        Assert.Contains(cause, Refusal(input, options));

    [Theory]
    [InlineData("years_BP")]
    [InlineData("cal BP")]
    [InlineData("YBP")]
    [InlineData("kya")]
    [InlineData("Age")]
    [InlineData("generationsAgo")]
    [InlineData("Date (years BP)")]
    public void Times_that_seem_to_count_back_are_warned_of_without_ago(string name)
    {
        Assert.Contains("--ago", Warnings($"{name},a,b\n900,1,2\n400,2,1\n"));
        Assert.Empty(Warnings($"{name},a,b\n900,1,2\n400,2,1\n", "--ago") + Warnings($"{name},a,b\n-900,1,2\n-400,2,1\n"));
    }

    [Theory]
    [InlineData("day,yes,no,n\n0,30,62,1000\n7,35,65,1000\n", "--size-column n", "--values percent")]
    [InlineData("series,day,a,b\n#1,0,1,2\nB,0,3,4\n", "", "such as line 2, are left out as comments")]
    [InlineData("ID d1 n1\n# 1 3 9\nB 3 4\n", "--times 0", "such as line 2")]
    [InlineData("ID d1 n1\nB 2.5 4\n", "--times 0", "rounded")]
    [InlineData("time,a,b\n202252,1,2\n202301,3,4\n", "", "year_week")]
    [InlineData("clade,O,7,14\nA,1,2,3\nB,4,5,6\n", "", "the column 'O' is left out")]
    [InlineData("week,a,b\n51,1,2\n52,1,2\n1,3,4\n", "", "begin again")]
    [InlineData("day,variant,count,total\n0,A,1,9\n0,B,2,9\n", "--count-columns count", "--size-column")]
    public void What_may_be_meant_keeps_its_reading_with_a_warning(string input, string options, string warning) =>
        Assert.Contains(warning, Warnings(input, options));
}
