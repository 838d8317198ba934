namespace Swf.Cli.Scanning;

internal static class Sweeping
{
    private const int Stride = 1024,
        MostGarbage = 1 << 24;

    /// <summary>The same items, with a full collection now and then, since the runtime lets dead blocks of loci pile up.</summary>
    public static IEnumerable<T> Swept<T>(this IEnumerable<T> items)
    {
        var (seen, live) = (0L, GC.GetTotalMemory(false));
        foreach (var item in items)
        {
            if (++seen % Stride == 0 && GC.GetTotalMemory(false) > live + MostGarbage)
            {
                GC.Collect(2, GCCollectionMode.Forced, blocking: true, compacting: true);
                live = GC.GetTotalMemory(false);
            }

            yield return item;
        }
    }
}
