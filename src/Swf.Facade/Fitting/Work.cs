using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Swf;

internal static class Work
{
    /// <summary>Maps 0 to count − 1 on several threads. Of several failures the first in order is thrown, as it is.</summary>
    public static T[] Map<T>(int count, int threads, Func<int, T> map)
    {
        var (results, failures) = (new T[count], new ConcurrentDictionary<int, Exception>());
        if (threads == 1 || count <= 1)
        {
            for (var i = 0; i < count; i++)
                results[i] = map(i);
            return results;
        }

        // Items differ much in cost, so each thread takes the next one as it comes free.
        var next = -1;
        Parallel.For(0, Math.Min(threads, count), _ =>
        {
            for (int i; failures.IsEmpty && (i = Interlocked.Increment(ref next)) < count;)
            {
                try
                {
                    results[i] = map(i);
                }
                catch (Exception failure)
                {
                    failures[i] = failure;
                }
            }
        });
        if (!failures.IsEmpty)
            ExceptionDispatchInfo.Throw(failures[failures.Keys.Min()]);
        return results;
    }

    /// <summary>The seed of a numbered part of the work.</summary>
    public static long Split(long seed, long index) => (long)new Core.Numerics.Seed(seed).Split(index).High;
}
