namespace Swf.Cli;

/// <summary>Most of a short run is spent loading types, so a spare core loads the library's while the arguments are read.</summary>
internal static class WarmUp
{
    public static void Begin()
    {
        if (Environment.ProcessorCount > 1)
            new Thread(Exercise) { IsBackground = true }.Start();
    }

    private static void Exercise() => new SwfModel([1, 1]).Smooth([new(0, [1, 0]), new(1, [0, 1])])[0].CredibleInterval(0);
}
