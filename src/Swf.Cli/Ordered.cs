using System.Collections.Concurrent;

namespace Swf.Cli;

internal static class Ordered
{
    /// <summary>Maps on several threads, lazily and in order. Only a few items are under way at once, so memory stays flat.</summary>
    public static IEnumerable<TResult> Select<T, TResult>(IEnumerable<T> items, int threads, Func<T, TResult> map) =>
        threads == 1 ? items.Select(map) : Concurrently(items, threads, map);

    // The caller is one of the threads, and takes an item whenever it would wait. Sleeping and waking would cost more than a quick item.
    private static IEnumerable<TResult> Concurrently<T, TResult>(IEnumerable<T> items, int threads, Func<T, TResult> map)
    {
        var (pending, unclaimed, taken) = (new Queue<Task<TResult>>(), new BlockingCollection<Task>(), 0L);
        void Help()
        {
            foreach (var task in unclaimed.GetConsumingEnumerable())
                task.RunSynchronously();
        }

        TResult Oldest()
        {
            while (!pending.Peek().IsCompleted && unclaimed.TryTake(out var task))
                task.RunSynchronously();
            return pending.Dequeue().GetAwaiter().GetResult();
        }

        try
        {
            foreach (var item in items)
            {
                var task = new Task<TResult>(() => map(item));
                pending.Enqueue(task);
                unclaimed.Add(task);
                if (++taken < threads)
                    new Thread(Help) { IsBackground = true }.Start();
                if (pending.Count > 4 * threads)
                    yield return Oldest();
            }

            while (pending.Count > 0)
                yield return Oldest();
        }
        finally
        {
            unclaimed.CompleteAdding();
        }
    }
}
