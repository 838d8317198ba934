using System.Diagnostics;
using Swf.Cli.Output;

namespace Swf.Tests.Unit;

public sealed class OutputTests : IDisposable
{
    private const string Endless = "sample --time 1 --draws 1e9 --seed 1 --threads 1";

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
        Assert.Throws<SwfLimitException>(() => OutputFile.Replace(Target, stream =>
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
        OutputFile.Replace(link, stream => stream.Write("new"u8));
        Assert.Equal(("out.csv", "new"), (new FileInfo(link).LinkTarget, File.ReadAllText(Target)));

        using (var maker = Process.Start("mkfifo", [Target + ".pipe"]))
            maker.WaitForExit();
        child = Process.Start(new ProcessStartInfo("cat", [Target + ".pipe"]) { RedirectStandardOutput = true })!;
        OutputFile.Replace(Target + ".pipe", stream => stream.Write("piped"u8));
        Assert.True(child.WaitForExit(Patience));
        Assert.Equal(("piped", 0), (child.StandardOutput.ReadToEnd(), new FileInfo(Target + ".pipe").Length));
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
