namespace Swf.Core.Inference;

/// <summary>
/// What a pure function cannot do for itself: use threads, remember, and tell of its progress. None of it changes a result.
/// This one runs on the caller's thread and tells nobody; the façade passes in one that does more.
/// </summary>
internal class Executor
{
    public static Executor Serial { get; } = new();

    public virtual int Threads => 1;

    /// <summary>The same on so many threads.</summary>
    public virtual Executor On(int threads) => this;

    /// <summary>The executor of a part that is this share of the work.</summary>
    public virtual Executor Part(double share) => this;

    /// <summary>This share of the work has just been done. It is also where a run can be cancelled.</summary>
    public virtual void Advance(double share) { }

    /// <summary>This share of what was left has just been done, in work of unknown length.</summary>
    public virtual void Creep(double share) { }

    /// <summary>Runs the jobs 0 to count − 1, in any order. No two touch the same memory.</summary>
    public virtual void For(int count, Action<int> job)
    {
        for (var i = 0; i < count; i++)
            job(i);
    }

    /// <summary>The same items, each of which may be made while the one before is in use. They hold nothing to dispose of.</summary>
    public IEnumerable<T> Ahead<T>(IEnumerable<T> items)
    {
        var source = items.GetEnumerator();
        for (var more = source.MoveNext(); more;)
        {
            var (item, coming) = (source.Current, Begin(source.MoveNext));
            yield return item;
            more = coming();
        }
    }

    /// <summary>The same function, which may remember its values; <paramref name="size"/> counts the doubles in one.</summary>
    public Func<Departure, T> Memoize<T>(Func<Departure, T> compute, Func<T, int> size)
        where T : notnull
    {
        var remembered = Remember(from => compute(from), value => size((T)value));
        return from => (T)remembered(from);
    }

    /// <summary>The jobs' results, in order.</summary>
    public T[] Map<T>(int count, Func<int, T> job)
    {
        var results = new T[count];
        For(count, i => results[i] = job(i));
        return results;
    }

    /// <summary>
    /// A result for each of at most 1,024 runs of the numbers 0 to count − 1. They do not depend on the threads, so nor does a sum.
    /// </summary>
    public T[] InBlocks<T>(int count, Func<IEnumerable<int>, T> job)
    {
        var blocks = Math.Min(count, 1024);
        int Edge(int block) => (int)((long)count * block / blocks);
        return Map(blocks, block => job(Enumerable.Range(Edge(block), Edge(block + 1) - Edge(block))));
    }

    /// <summary>The steps, each that succeeds counted as an equal share of the work.</summary>
    public IEnumerable<Either<SwfError, T>> Counting<T>(IEnumerable<Either<SwfError, T>> steps, int count) =>
        steps.Select(step => step.IsRight ? Done(step, 1.0 / count) : step);

    /// <summary>Passes on a result, with which this share of the work is done.</summary>
    public T Done<T>(T result, double share = 1)
    {
        Advance(share);
        return result;
    }

    /// <summary>May start the work at once, and gives the function that waits for it.</summary>
    protected virtual Func<bool> Begin(Func<bool> work) => work;

    /// <summary>This one's memory is for one thread, so it must not outlive the call that asks for it.</summary>
    protected virtual Func<Departure, object> Remember(Func<Departure, object> compute, Func<object, int> size)
    {
        var known = new Dictionary<Departure, object>();
        return from => known.TryGetValue(from, out var value) ? value : known[from] = compute(from);
    }
}
