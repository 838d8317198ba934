using System.Text.RegularExpressions;
using MathNet.Numerics.Distributions;
using Swf.Reports;
using CoreLaw = Swf.Core.Inference.Scanning.NullLaw;

namespace Swf.Tests.Unit;

public class ScanStatisticsTests
{
    private static readonly SwfModel Model = new SwfModel([0.5, 0.5], timeScale: 10).With(initial: InitialLaw.Uniform);

    [Fact]
    public void Q_values_are_those_of_Benjamini_and_Hochberg()
    {
        // Five tests, so the sorted p-values are multiplied by 5, 5/2, 5/3, 5/4 and 1, and then each takes the least that follows.
        double[] expected = [0.05, double.NaN, 0.005, 0.05, 0.9, 0.05];
        Assert.Equal(expected, MultipleTesting.QValues([0.04, double.NaN, 0.001, 0.03, 0.9, 0.03]), (a, b) => a.Equals(Math.Round(b, 14)));
        Assert.Empty(MultipleTesting.QValues([]));
        Assert.Contains("not 1.5", Assert.Throws<SwfArgumentException>(() => MultipleTesting.QValues([0.2, 1.5])).Message);
    }

    [Theory]
    [InlineData(1.0, 1001)]
    [InlineData(0.4, 1000)]
    [InlineData(3.0, 1001)]
    public void The_inflation_is_the_factor_by_which_the_statistics_are_stretched(double factor, int count)
    {
        var pValues = Quantiles(count).Select(statistic => Tail(factor * statistic)).Append(double.NaN);
        var (found, error) = MultipleTesting.Inflation(pValues);
        var median = Quantiles(1).Single();
        Assert.Equal(factor, found, 1e-5);
        Assert.Equal(factor / (2 * ChiSquared.PDF(1, median) * median * Math.Sqrt(count)), error, 1e-4);
        Assert.Equal(double.NaN, MultipleTesting.Inflation([double.NaN]).Factor);
    }

    [Theory]
    [InlineData(1.1, 5000, null)]
    [InlineData(1.5, 50, null)]
    [InlineData(1.5, 1000, "too small")]
    [InlineData(0.6, 1000, "too large")]
    [InlineData(0, 1000, "too large")]
    public void Only_an_inflation_that_is_far_from_one_is_warned_of(double factor, int count, string? expected)
    {
        var page = ScanPage.ToHtml("", Quantiles(count).Select(statistic => new ScanPoint("", null, null, 0, Tail(factor * statistic))));
        Assert.Equal(expected ?? "", Regex.Match(page, "too (small|large)").Value);
    }

    [Fact]
    public void A_calibrated_p_value_counts_ties_and_itself()
    {
        var law = new CoreLaw(Enumerable.Range(0, 199).Select(i => (double)(i / 2)));
        Assert.Equal((1, 0), law.PValue(0));
        Assert.Equal((0.5, Math.Sqrt(0.25 / 199)), law.PValue(50 + 1e-6));
        Assert.Equal(0.49, law.PValue(50.5).Value);
        Assert.Equal(double.NaN, law.PValue(double.NaN).Value);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(1)]
    [InlineData(2)]
    public void The_far_tail_follows_a_stretched_law_and_errs_upwards_for_a_light_one(double factor)
    {
        var law = new CoreLaw(Quantiles(10_000).Select(statistic => factor * statistic));
        var (p, error) = law.PValue(factor * 25);
        Assert.InRange(p / Tail(25), factor < 1 ? 10 : 0.9, factor < 1 ? 1000 : 1.2);
        Assert.InRange(error / p, 0.17, 0.7);
        double[] falling = [.. Enumerable.Range(0, 4000).Select(i => law.PValue(i / 100.0).Value)];
        Assert.Equal(falling.OrderDescending(), falling);
    }

    [Fact]
    public void Calibration_restores_the_size_where_chi_square_is_off()
    {
        var sampler = Model.Sampler([0, 3, 6], seed: 1);
        Locus[] loci = [.. Enumerable.Range(0, 600).Select(i => new Locus(sampler.Simulate(i, [20]).Samples))];
        LocusResult[] tested = [.. new Scanner(Model).Scan(loci).Where(found => found.Status == LocusStatus.Tested)];
        var law = new NullLaw(Model, loci, 600, new() { Seed = 2 });
        var (inflation, error) = MultipleTesting.Inflation(tested.Select(found => found.PValue));
        Assert.True(inflation > 1 + (3 * error / inflation), $"{inflation}");
        foreach (var size in (double[])[0.05, 0.5])
        {
            var rate = tested.Count(found => law.PValue(found.Statistic).Value <= size) / (double)tested.Length;
            Assert.Equal(size, rate, 3 * Math.Sqrt(size * (1 - size) * ((1.0 / tested.Length) + (1.0 / law.Count))));
        }
    }

    [Fact]
    public void A_calibration_copies_each_design_equally_and_keeps_the_loci_that_vary()
    {
        // One allele cannot vary, and two that are drawn almost at once from a uniform share differ one time in three.
        static Locus Of(params Sample[] samples) => new(samples);
        var still = new SwfModel([0.5, 0.5], timeScale: 1000, origin: 0).With(initial: InitialLaw.Uniform);
        Locus[] loci = [Of(new(0, [1, 0]), new(1, [0, 0])), Of(new(0, [1, 0]), new(1, [1, 0])), Of(new Sample(0, [0, 0])), Of()];
        Assert.Equal(150, new NullLaw(still, loci, 900).Count, 3 * Math.Sqrt(450 * 2 / 9.0));
        Assert.Contains("only 0 of 100", Assert.Throws<SwfLimitException>(() => new NullLaw(still, loci[..1], 100)).Message);
        Assert.Contains("with calls", Assert.Throws<SwfArgumentException>(() => new NullLaw(still, loci[2..], 100)).Message);
    }

    [Fact]
    public void A_page_stays_small_and_keeps_its_strongest_locus()
    {
        const int count = 100_000;
        var loci = Enumerable
            .Range(1, count)
            .Select(i => new ScanPoint($"<{i}>", $"chr{1 + (4 * i / (count + 1))}", i, 0.1, i == 777 ? 0 : i * 0.6180339887 % 1));
        var page = ScanPage.ToHtml("a & b", loci);
        Assert.InRange(page.Length, 5000, 100_000);
        Assert.Contains("<tr><td><bdi>&lt;777&gt;</bdi></td>", page);
        Assert.Matches(@"class=""dots orange"" d=""M\d+ \d+h.1""", page);
        Assert.Contains(">chr4</text>", page);
        Assert.DoesNotMatch("NaN|Infinity", page);
        Assert.Contains("0 of 1 loci tested", ScanPage.ToHtml("", [new("x", null, null, double.NaN, double.NaN)]));
        Assert.DoesNotMatch("NaN|Infinity", ScanPage.ToHtml("", [new("x", "2", 5, 0, 1)]));
    }

    private static double Tail(double statistic) => 2 * Normal.CDF(0, 1, -Math.Sqrt(statistic));

    private static IEnumerable<double> Quantiles(int count) =>
        Enumerable.Range(0, count).Select(i => Math.Pow(Normal.InvCDF(0, 1, (i + 0.5) / count / 2), 2));
}
