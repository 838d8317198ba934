using System.Runtime.CompilerServices;

namespace Swf.Cli;

/// <summary>Unless the command is native, most of a short run is spent loading types, so a spare core loads the library's while the arguments are read.</summary>
internal static class WarmUp
{
    public static void Begin(string[] args)
    {
        if (RuntimeFeature.IsDynamicCodeCompiled && Environment.ProcessorCount > 1)
            new Thread(Array.IndexOf(args, "--particles") < 0 ? Exact : Particles) { IsBackground = true }.Start();
    }

    private static void Exact() => new SwfModel([1, 1]).Smooth([new(0, [1, 0]), new(1, [0, 1])])[0].CredibleInterval(0);

    private static void Particles() =>
        new SwfModel([1, 1]).Likelihood(
            [new(0, [1, 0]), new(1e-6, [0, 1])],
            new() { Method = InferenceMethod.Particles, Particles = 1025 }
        );
}
