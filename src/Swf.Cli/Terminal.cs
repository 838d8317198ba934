using Swf.Reports;

namespace Swf.Cli;

/// <summary>The standard streams, each opened only if it is used.</summary>
internal sealed record Terminal(Func<Stream> Input, Func<Stream> Output, Func<TextWriter> Error)
{
    /// <summary>Whether a person is watching standard error.</summary>
    public Func<bool> IsInteractive { get; init; } = () => false;

    public void Say(string message) => Error().WriteLine($"swf: {Text.Printable(message)}");

    public void Warn(string message) => Say($"warning: {message}");
}
