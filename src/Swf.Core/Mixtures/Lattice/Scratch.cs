using System.Buffers;
using System.Runtime.CompilerServices;

namespace Swf.Core.Mixtures;

/// <summary>
/// A kernel's working memory. Small buffers are pooled; large ones are not, since the pool would round them up and keep them.
/// </summary>
internal static class Scratch
{
    /// <summary>The most that <see cref="Aligned"/> skips.</summary>
    public const int Slack = 7;

    private const int LargestPooled = 1 << 21;

    /// <summary>The first index on a cache line's edge. Should the collector move the buffer, only speed is lost.</summary>
    public static int Aligned(double[] buffer) =>
        (int)(-Unsafe.ByteOffset(ref Unsafe.NullRef<double>(), ref buffer[0]) / sizeof(double)) & Slack;

    public static double[] Rent(int length) =>
        length <= LargestPooled ? ArrayPool<double>.Shared.Rent(length) : GC.AllocateUninitializedArray<double>(length);

    public static void Return(double[] buffer)
    {
        if (buffer.Length <= LargestPooled)
            ArrayPool<double>.Shared.Return(buffer);
    }
}
