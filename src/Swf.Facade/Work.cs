using System.Runtime.ExceptionServices;

namespace Swf;

/// <summary>Spreads numbered jobs over threads.</summary>
internal static class Work
{
    /// <summary>Runs the jobs 0 to count − 1. Of several failures the first in order is thrown, as it is.</summary>
    public static void For(int count, int threads, Action<int> job, CancellationToken cancellation = default)
    {
        if (threads == 1 || count <= 1)
        {
            for (var i = 0; i < count; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                job(i);
            }

            return;
        }

        // Jobs differ much in cost, so each thread takes the next one as it comes free.
        var (next, failedAt, first, gate) = (-1, count, (Exception?)null, new Lock());
        Parallel.For(0, Math.Min(threads, count), _ =>
        {
            for (int i; (i = Interlocked.Increment(ref next)) < Volatile.Read(ref failedAt);)
            {
                try
                {
                    cancellation.ThrowIfCancellationRequested();
                    job(i);
                }
                catch (Exception failure)
                {
                    lock (gate)
                        (failedAt, first) = i < failedAt ? (i, failure) : (failedAt, first);
                }
            }
        });
        if (first is not null)
            ExceptionDispatchInfo.Throw(first);
    }

    /// <summary>The jobs' results, in order.</summary>
    public static T[] Map<T>(int count, int threads, Func<int, T> map)
    {
        var results = new T[count];
        For(count, threads, i => results[i] = map(i));
        return results;
    }

    /// <summary>The sum of the terms, in flat memory, and in an order that does not depend on the threads.</summary>
    public static double Sum(int count, int threads, Func<int, double> term)
    {
        var blocks = Math.Min(count, 1024);
        var sums = Map(blocks, threads, block =>
        {
            var sum = 0.0;
            for (var i = (long)count * block / blocks; i < (long)count * (block + 1) / blocks; i++)
                sum += term((int)i);
            return sum;
        });
        return sums.Sum();
    }

    /// <summary>The seed of a numbered part of the work.</summary>
    public static long Split(long seed, long index) => (long)new Core.Numerics.Seed(seed).Split(index).High;
}
