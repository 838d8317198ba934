using System.Globalization;
using System.Text;

namespace Swf.Tests.Unit;

public class CommandLineTests
{
    private const string Clean = "time,a,b\n0,3,1\n1,2,2\n3,0,4\n";

    [Theory]
    [InlineData(Clean, "--theta 1,2,3", "3 values for 2 types")]
    [InlineData(Clean, "--theta -1", "theta must be positive and finite, not -1")]
    [InlineData(Clean, "--time-scale x", "--time-scale: 'x' is not a number")]
    [InlineData(Clean, "--clock stable(2)", "alpha must lie strictly between 0 and 1, not 2")]
    [InlineData(Clean, "--level 95", "not 95")]
    [InlineData(Clean, "--origin 1", "before the origin")]
    [InlineData(Clean, "--format xml", "xml")]
    [InlineData(Clean, "--bogus", "--bogus")]
    public void Bad_input_exits_2_with_its_cause(string input, string options, string cause)
    {
        var run = Cli.Run($"smooth - {options}", input);
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(cause, run.Error);
    }

    [Fact]
    public void A_request_beyond_the_exact_method_exits_3()
    {
        var run = Cli.Run(["filter", Cli.Sample("swedish-polls.csv"), "--time-scale", "50000", "--method", "exact"]);
        Assert.Equal(3, run.ExitCode);
        Assert.Contains("too large for the exact method", run.Error);
    }

    [Fact]
    public void Times_keep_the_files_own_units()
    {
        const string Ages = "age,a,b\n300,3,1\n200,2,2\n";
        Assert.Equal(250, Cli.Run("smooth - --ago --at 250 --time-scale 100 --format json", Ages).At("series.0.points.0.time").GetDouble());
        Assert.Contains("250 comes before the last sample, at 200", Cli.Run("forecast - --ago --at 250", Ages).Error);
        Assert.Equal(-1, Cli.Run("smooth - --at -1,2 --format json", Clean).At("series.0.points.0.time").GetDouble());
        Assert.Equal(
            "2021-01-01",
            Cli.Run("forecast - --at 2021-01-01 --format json", "date,a,b\n2020-12-30,1,1\n").At("series.0.points.0.time").GetString()
        );
    }

    [Fact]
    public void Csv_round_trips_numbers_and_quotes_names()
    {
        const string Input = "series,time,\"a,\"\"1\"\"\",b\nx,0,3,1\ny,0,1,1\n";
        var lines = Cli.Run("filter - --format csv", Input).Succeeded().Output.Split('\n');
        Assert.Equal("series,time,type,mean,sd,lower,upper,meanError,method", lines[0]);
        Assert.StartsWith("x,0,\"a,\"\"1\"\"\",0.7,", lines[1]);
        Assert.Equal(
            Cli.Run("filter - --format json", Input).At("series.1.points.0.sd.1").GetDouble(),
            double.Parse(lines[4].Split(',')[4], CultureInfo.InvariantCulture)
        );
    }

    [Fact]
    public void A_table_names_the_method_and_shows_no_control_characters()
    {
        var table = Cli.Run("filter -", "time,[red]\u001b,型\n0,3,1\n").Succeeded().Output;
        Assert.Contains("(exact)", table);
        Assert.Contains("   0  [red]?  0.7000", table);
        Assert.Contains("   0      型  0.3000", table);
    }

    [Fact]
    public void One_failed_series_loses_no_other()
    {
        var run = Cli.Run("loglik - --format csv --time-scale 5000", "series,time,a,b\nx,0,1000,0\nx,1,0,1000\ny,0,1,1\n");
        Assert.Equal(3, run.ExitCode);
        Assert.Contains("series x:", run.Error);
        Assert.Contains("\ny,exact,", run.Output);
    }

    [Fact]
    public void A_warning_goes_to_standard_error()
    {
        var run = Cli.Run(["loglik", Cli.Sample("horse-asip.csv"), "--format", "json"]);
        Assert.Contains("warning: at time scale 1 all samples are practically independent", run.Error);
        Assert.Equal("horse-asip", run.At("series.0.id").GetString());
    }

    [Fact]
    public void An_output_file_is_replaced_only_on_success()
    {
        var path = Path.GetTempFileName();
        File.WriteAllText(path, "old");
        Assert.Equal(2, Cli.Run(["loglik", "-", "-o", path], "bad"u8.ToArray()).ExitCode);
        Assert.Equal("old", File.ReadAllText(path));
        Assert.Equal("", Cli.Run(["loglik", "-", "-o", path], Encoding.UTF8.GetBytes(Clean)).Succeeded().Output);
        Assert.Equal(Cli.Run("loglik -", Clean).Output, File.ReadAllText(path));
        File.Delete(path);
    }

    [Fact]
    public void Help_lists_the_commands_and_the_clocks()
    {
        Assert.Contains("forecast", Cli.Run("").Succeeded().Output);
        Assert.Contains("gamma(a,b)", Cli.Run("smooth --help").Succeeded().Output);
    }
}
