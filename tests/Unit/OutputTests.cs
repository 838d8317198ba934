using System.Diagnostics;
using Swf.Cli.Files;

namespace Swf.Tests.Unit;

public sealed class OutputTests : IDisposable
{
    private const string Endless = "sample --time 1 --draws 1e9 --seed 1 --threads 1";

    private const string Counts = "time,a,b\n0,3,1\n";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("swf-output");
    private Process? child;

    private string Target => Path.Combine(folder.FullName, "out.csv");

    public void Dispose()
    {
        child?.Kill();
        child?.Dispose();
        folder.Delete(recursive: true);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("")]
    [InlineData("old")]
    public void A_failure_halfway_leaves_the_folder_as_it_was(string? old)
    {
        if (old is not null)
            File.WriteAllText(Target, old);
        Assert.Throws<SwfLimitException>(() => OutputFile.Write(Target, stream =>
            {
                stream.Write(new byte[100_000]);
                throw new SwfLimitException("halfway");
            }));
        Assert.Equal(old is null ? [] : [old], folder.GetFiles().Select(file => File.ReadAllText(file.FullName)));
    }

    [UnixFact]
    public void A_link_stays_a_link_and_a_device_a_device()
    {
        File.WriteAllText(Target, "old");
        var link = File.CreateSymbolicLink(Path.Combine(folder.FullName, "link"), "out.csv").FullName;
        OutputFile.Write(link, stream => stream.Write("new"u8));
        Assert.Equal(("out.csv", "new"), (new FileInfo(link).LinkTarget, File.ReadAllText(Target)));

        using (var maker = Process.Start("mkfifo", [Target + ".pipe"]))
            maker.WaitForExit();
        child = Process.Start(new ProcessStartInfo("cat", [Target + ".pipe"]) { RedirectStandardOutput = true })!;
        OutputFile.Write(Target + ".pipe", stream => stream.Write("piped"u8));
        Assert.True(child.WaitForExit(Patience));
        Assert.Equal(("piped", 0), (child.StandardOutput.ReadToEnd(), new FileInfo(Target + ".pipe").Length));
    }

    [UnixFact]
    public void A_hard_link_and_a_dangling_link_are_written_through()
    {
        File.WriteAllText(Target, "a longer old text");
        Sh("ln out.csv hard; ln -s new.csv dangling");
        OutputFile.Write(In("hard"), stream => stream.Write("one"u8));
        OutputFile.Write(In("dangling"), stream => stream.Write("two"u8));
        Assert.Equal("one two 4", $"{File.ReadAllText(Target)} {File.ReadAllText(In("new.csv"))} {folder.GetFiles().Length}");
    }

    [UnixFact]
    public void Standard_output_by_another_name_keeps_its_place_in_a_file()
    {
        const string Laplace = "swf laplace --time 0 --lambda 1 --format csv";
        Sh($"ln -s /dev/stdout link; (echo a; {Laplace} -o link; echo b; {Laplace} -o /dev/null) > out.csv");
        Assert.Equal("a\nvalue,error\n1,0\nb\n", File.ReadAllText(Target));
    }

    [UnixFact]
    public void No_name_of_the_data_or_the_model_is_written_over()
    {
        File.WriteAllText(Target, Counts);
        Sh("ln out.csv hard; ln -s out.csv soft; ln -s . here; ln -s new.csv dangling");
        foreach (var name in new[] { "out.csv", "hard", "soft", "here/out.csv" })
        {
            Refused("would replace the data", "smooth", Target, "-o", In(name));
            Refused("would replace the data", "report", In(name), "-o", Target);
            Refused("would replace the --model file", "simulate", "--time", "0", "--size", "1", "--model", Target, "--truth", In(name));
        }

        foreach (var name in new[] { "new.csv", "here/new.csv", "dangling" })
            Refused("the results go to", "simulate", "--time", "0", "--size", "1", "-o", In("new.csv"), "--truth", In(name));
        Assert.Contains("would replace the data", Sh("swf loglik - -o hard < out.csv"));
        Assert.Equal((Counts, false), (File.ReadAllText(Target), File.Exists(In("new.csv"))));
    }

    [Fact]
    public void A_read_only_file_is_refused_before_the_data_are_read()
    {
        File.WriteAllText(Target, "old");
        new FileInfo(Target).IsReadOnly = true;
        Refused("is read-only", "fit", In("absent.csv"), "-o", Target);
        new FileInfo(Target).IsReadOnly = false;
    }

    // SIGINT takes the same path, but a test run in the background inherits it as ignored.
    [UnixFact]
    public void A_signal_leaves_the_old_file_and_no_draft()
    {
        File.WriteAllText(Target, "old");
        var swf = Start([.. Endless.Split(' '), "-o", Target]);
        Assert.True(SpinWait.SpinUntil(() => folder.GetFiles().Any(file => file.Length > 1000), Patience));
        Process.Start("sh", ["-c", $"kill -TERM {swf.Id}"]).Dispose();
        Assert.True(swf.WaitForExit(Patience));
        Assert.Equal(["old"], folder.GetFiles().Select(file => File.ReadAllText(file.FullName)));
    }

    [UnixFact]
    public void A_closed_pipe_ends_the_program_quietly()
    {
        var swf = Start(Endless.Split(' '));
        Assert.Contains("draw", swf.StandardOutput.ReadLine());
        swf.StandardOutput.Close();
        Assert.True(swf.WaitForExit(Patience));
        Assert.Equal((0, ""), (swf.ExitCode, swf.StandardError.ReadToEnd()));
    }

    [Fact]
    public void A_name_in_CSV_is_no_formula_and_a_number_stays_a_number()
    {
        var csv = Cli.Run("filter - --format csv", "series,time,=1+2,@a,+,-b\u001b\n+cmd(),-5,1,1,1,1\n").Succeeded().Output;
        Assert.Equal(
            ["'+cmd() -5 '=1+2", "'+cmd() -5 '@a", "'+cmd() -5 +", "'+cmd() -5 '-b?"],
            csv.Split('\n')[1..^1].Select(row => string.Join(' ', row.Split(',')[..3]))
        );
    }

    [Theory]
    [InlineData("+/-", "+/-")]
    [InlineData("-/-", "-/-")]
    [InlineData("+/+;-/-", "+/+;-/-")]
    [InlineData("-/y", "-/y")]
    [InlineData("-1E-05", "-1E-05")]
    [InlineData("a-b;c", "a-b;c")]
    [InlineData("-1+1", "'-1+1")]
    [InlineData("-A1", "'-A1")]
    [InlineData("+/-;=1", "'+/-;'=1")]
    [InlineData("x;=1+1", "x;'=1+1")]
    [InlineData("x; @a\t+b", "x;' @a\t'+b")]
    [InlineData("-\t1+a()", "'-\t1+a()")]
    [InlineData("x;\"=1\"", "\"x;'\"\"=1\"\"\"")]
    [InlineData("x\n=1", "\"x\n'=1\"")]
    [InlineData("\uFF1D1+1", "'\uFF1D1+1")]
    public void Only_what_could_start_a_formula_is_guarded_wherever_a_spreadsheet_may_split(string name, string written)
    {
        using var stream = new MemoryStream();
        Swf.Cli.Output.CsvOutput.Write(stream, new([name], []));
        Assert.Equal(written + "\n", System.Text.Encoding.UTF8.GetString(stream.ToArray()));
    }

    private static void Refused(string cause, params string[] arguments)
    {
        var run = Cli.Run(arguments);
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(cause, run.Error);
    }

    private string In(string name) => Path.Combine(folder.FullName, name);

    /// <summary>Runs a script in the folder, and returns its standard error.</summary>
    private string Sh(string script)
    {
        string[] arguments = ["-c", $"swf() {{ dotnet \"$0\" \"$@\"; }}; {script}", typeof(Swf.Cli.App).Assembly.Location];
        var start = new ProcessStartInfo("sh", arguments) { WorkingDirectory = folder.FullName, RedirectStandardError = true };
        using var shell = Process.Start(start)!;
        var error = shell.StandardError.ReadToEnd();
        shell.WaitForExit();
        return error;
    }

    private Process Start(string[] arguments) =>
        child = Process.Start(
            new ProcessStartInfo("dotnet", [typeof(Swf.Cli.App).Assembly.Location, .. arguments])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;

    private sealed class UnixFactAttribute : FactAttribute
    {
        public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "It needs Unix's signals, links and pipes." : null;
    }
}
