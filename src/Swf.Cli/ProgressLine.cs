namespace Swf.Cli;

/// <summary>One line on standard error that rewrites itself, if that is a terminal and the work has taken over a second.</summary>
internal sealed class ProgressLine(Terminal terminal) : IProgress<double>, IDisposable
{
    private const int Delay = 1000,
        Pause = 200;

    private readonly Lock gate = new();
    private long due = Environment.TickCount64 + Delay;
    private bool shown;

    public void Report(double value)
    {
        if (Environment.TickCount64 >= due && value < 1)
            Show($"{(int)(100 * value)}%");
        else if (value >= 1)
            Dispose();
    }

    /// <summary>Tells how many series are done.</summary>
    public void Count(int done)
    {
        if (Environment.TickCount64 >= due)
            Show($"{done} series");
    }

    public void Dispose()
    {
        if (shown)
            Show("");
    }

    private void Show(string text)
    {
        lock (gate)
        {
            (due, shown) = (Environment.TickCount64 + Pause, text.Length > 0);
            if (terminal.IsInteractive())
                terminal.Error().Write($"{(shown ? $"swf: {text}" : ""),-24}\r");
        }
    }
}
