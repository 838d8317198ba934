using System.CommandLine;
using System.Globalization;
using static Swf.Cli.Commands.Arguments;

namespace Swf.Cli.Commands;

/// <summary>The seed and the threads.</summary>
internal sealed class RandomOptions(Terminal terminal)
{
    private readonly Option<string> seed = Option(
        "--seed",
        "N",
        "One seed gives one output, at any number of threads. [default: drawn, and printed]"
    );
    private readonly Option<string> threads = Option("--threads", "N", "How many threads to use. [default: all cores]");

    public Option[] All => [seed, threads];

    public int Threads(ParseResult parsed) => Math.Min(parsed.Whole(threads, least: 1) ?? Environment.ProcessorCount, 1024);

    /// <summary>The seed given, or a fresh one.</summary>
    public long Seed(ParseResult parsed) =>
        parsed.GetValue(seed) is not { } text ? Random.Shared.Next()
        : long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var given) ? given
        : throw Bad(seed, $"'{text}' is not a whole number of up to 18 digits");

    /// <summary>Prints a seed that was drawn, once it is known to matter.</summary>
    public void Announce(ParseResult parsed, long used)
    {
        if (parsed.GetValue(seed) is null)
            terminal.Say($"the seed is {used}; repeat this run with --seed {used}");
    }
}
