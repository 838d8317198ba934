using System.Text;
using System.Text.Json;
using Swf.Cli;

namespace Swf.Tests.Unit;

/// <summary>Runs the command line in this process.</summary>
internal sealed record Cli(int ExitCode, string Output, string Error)
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Succeeded().Output);

    public static string Sample(string name) => Path.Combine(Root, "samples", name);

    public static Cli Run(string arguments, string input = "") =>
        Run(arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries), Encoding.UTF8.GetBytes(input));

    public static Cli Run(string[] arguments, byte[]? input = null)
    {
        using MemoryStream output = new();
        using StringWriter error = new();
        var code = App.Run(arguments, new(() => new MemoryStream(input ?? []), () => output, () => error));
        return new(code, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }

    public Cli Succeeded()
    {
        Assert.True(ExitCode == 0, Error);
        return this;
    }

    /// <summary>The value at a path such as series.0.points.2.mean.</summary>
    public JsonElement At(string path) =>
        path.Split('.').Aggregate(Json, (node, key) => int.TryParse(key, out var index) ? node[index] : node.GetProperty(key));

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "Swf.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);
}
