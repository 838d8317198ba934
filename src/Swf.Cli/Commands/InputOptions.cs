using System.CommandLine;
using Swf.Cli.Input;

namespace Swf.Cli.Commands;

/// <summary>The file of counts, and the options that say how to read it.</summary>
internal sealed class InputOptions(Terminal terminal)
{
    private readonly Option<bool> ago = new("--ago") { Description = "Times count backwards, as in years before present." };

    public Argument<string> File { get; } = new("FILE")
    {
        Description = "A table with a time column and a count column for each type; a column named 'series' splits it. '-' is standard input.",
    };

    public Option[] All => [ago];

    public CountTable Read(ParseResult parsed) => CountTable.Read(parsed.GetRequiredValue(File), terminal, parsed.GetValue(ago));
}
