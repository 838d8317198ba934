using System.Collections.Concurrent;
using Swf.Core.Inference;

namespace Swf;

/// <summary>Remembers a pure function, for all the series and threads that use one model. It starts afresh when it is full.</summary>
/// <param name="compute">The function.</param>
/// <param name="size">The number of doubles in a value.</param>
internal sealed class Memo(Func<Departure, object> compute, Func<object, int> size)
{
    private const int Capacity = 1 << 21,
        EntryCost = 16;

    private readonly ConcurrentDictionary<Departure, object> values = new(concurrencyLevel: 1, capacity: 17);
    private long held;

    public object Get(Departure key)
    {
        if (values.TryGetValue(key, out var value))
            return value;
        value = compute(key);
        if (Interlocked.Add(ref held, EntryCost + size(value)) > Capacity)
        {
            values.Clear();
            Interlocked.Exchange(ref held, 0);
        }

        return values[key] = value;
    }
}
