using System.Runtime.ExceptionServices;
using Swf.Core.Inference;

namespace Swf;

/// <summary>Runs the core's pure functions on threads, with shared caches, progress and cancellation.</summary>
internal sealed class ThreadedExecutor(int threads, ProgressShare? progress, CancellationToken cancellation) : Executor
{
    /// <summary>For caches that outlive a call.</summary>
    public static ThreadedExecutor Shared { get; } = new(1, null, default);

    public override int Threads => threads;

    public override Executor On(int count) => new ThreadedExecutor(count, progress, cancellation);

    public override Executor Part(double share) =>
        progress is null ? this : new ThreadedExecutor(threads, share > 0 ? progress.Part(share) : null, cancellation);

    public override void Advance(double share)
    {
        cancellation.ThrowIfCancellationRequested();
        progress?.Add(share, 0);
    }

    public override void Creep(double share) => progress?.Add(0, share);

    /// <summary>Of several failures the first in order is thrown, as it is.</summary>
    public override void For(int count, Action<int> job)
    {
        // Jobs differ much in cost, so each thread takes the next one as it comes free.
        var (next, failedAt, first, gate) = (-1, count, (Exception?)null, new Lock());
        void Work(int _)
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
        }

        if (Math.Min(threads, count) > 1)
            Parallel.For(0, Math.Min(threads, count), Work);
        else
            Work(0);
        if (first is not null)
            ExceptionDispatchInfo.Throw(first);
    }

    protected override Func<bool> Begin(Func<bool> work) =>
        threads > 1 && Task.Run(work) is var task ? () => task.GetAwaiter().GetResult() : work;

    protected override Func<Departure, object> Remember(Func<Departure, object> compute, Func<object, int> size) =>
        new Memo(compute, size).Get;
}
