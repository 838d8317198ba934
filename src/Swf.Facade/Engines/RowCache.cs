using Swf.Core.Duals;

namespace Swf;

/// <summary>Remembers dual rows, for all the series and threads that use one model. It starts afresh when it is full.</summary>
internal sealed class RowCache(Func<double, int, DualRow?> compute)
{
    private const int Capacity = 1 << 21,
        EntryCost = 16;

    private readonly Dictionary<Key, DualRow> rows = [];
    private readonly Lock gate = new();
    private long held;

    public DualRow? Row(double gap, int level)
    {
        var key = new Key(gap, level);
        lock (gate)
        {
            if (rows.TryGetValue(key, out var known))
                return known;
        }

        if (compute(gap, level) is not { } row)
            return null;
        lock (gate)
        {
            if ((held += row.Values.Length + EntryCost) > Capacity)
            {
                rows.Clear();
                held = row.Values.Length;
            }

            return rows[key] = row;
        }
    }

    private sealed class Key(double gap, int level)
    {
        private readonly double gap = gap;
        private readonly int level = level;

        public override bool Equals(object? obj) => obj is Key other && gap == other.gap && level == other.level;

        public override int GetHashCode() => gap.GetHashCode() ^ (level * 7919);
    }
}
