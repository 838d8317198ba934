using System.Buffers;

namespace Swf.Core.Mixtures;

/// <summary>A kernel's working memory. Small buffers are pooled; large ones are not, since the pool would round them up and keep them.</summary>
internal static class Scratch
{
    private const int LargestPooled = 1 << 21;

    public static double[] Rent(int length) =>
        length <= LargestPooled ? ArrayPool<double>.Shared.Rent(length) : GC.AllocateUninitializedArray<double>(length);

    public static void Return(double[] buffer)
    {
        if (buffer.Length <= LargestPooled)
            ArrayPool<double>.Shared.Return(buffer);
    }
}
