using System.CommandLine;
using Swf.Cli.Output;
using static Swf.Cli.Commands.Arguments;

namespace Swf.Cli.Commands;

/// <summary>The options that say where results go, and in what form.</summary>
internal sealed class OutputOptions(Terminal terminal)
{
    private readonly Option<string> format = Choice("--format", "The form of the results. [default: table]", "table", "csv", "json");
    private readonly Option<string> file = Option("--output", "FILE", "Write the results here instead of to standard output.", "-o");

    public Option[] All => [format, file];

    /// <summary>Returns the exit code of success.</summary>
    public int Write(ParseResult parsed, IReport report)
    {
        Action<Stream> write = parsed.GetValue(format) switch
        {
            "json" => stream => JsonOutput.Write(stream, report),
            "csv" => report.WriteCsv,
            _ => stream => TableOutput.Write(stream, report),
        };
        if (parsed.GetValue(file) is { } path and not "-")
            OutputFile.Replace(path, write);
        else
            write(terminal.Output());
        return 0;
    }
}
