namespace Swf.Cli;

internal static class Ordered
{
    /// <summary>Maps on several threads, lazily and in order. Only a few items are under way at once, so memory stays flat.</summary>
    public static IEnumerable<TResult> Select<T, TResult>(IEnumerable<T> items, int threads, Func<T, TResult> map) =>
        threads == 1 ? items.Select(map) : Concurrently(items, threads, map);

    private static IEnumerable<TResult> Concurrently<T, TResult>(IEnumerable<T> items, int threads, Func<T, TResult> map)
    {
        var (pending, scheduler) = (
            new Queue<Task<TResult>>(),
            new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, threads).ConcurrentScheduler
        );
        foreach (var item in items)
        {
            pending.Enqueue(Task.Factory.StartNew(() => map(item), CancellationToken.None, TaskCreationOptions.None, scheduler));
            if (pending.Count > 4 * threads)
                yield return pending.Dequeue().GetAwaiter().GetResult();
        }

        while (pending.Count > 0)
            yield return pending.Dequeue().GetAwaiter().GetResult();
    }
}
