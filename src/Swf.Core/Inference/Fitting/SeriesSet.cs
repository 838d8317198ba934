using System.Runtime.InteropServices;

namespace Swf.Core.Inference.Fitting;

/// <summary>
/// Independent series of the same types, in little memory. Each distinct list of times is kept once, and each distinct series once: as the
/// number of its list and then its counts, seven bits to a byte.
/// </summary>
public sealed record SeriesSet
{
    private readonly List<double[]> schedules = [];
    private readonly List<byte> packed = [];
    private readonly List<int> starts = [0],
        copies = [],
        kinds = [];

    private readonly int types;

    // The kernel that packs them. It stops at the first series that has other types than the first.
    private SeriesSet(IEnumerable<Series> all, out bool agree)
    {
        agree = true;
        var numbers = new Dictionary<double[], int>(
            EqualityComparer<double[]>.Create((a, b) => Bytes(a).SequenceEqual(Bytes(b)), times => Hash(Bytes(times)))
        );
        var known = new System.Collections.Generic.HashSet<int>(
            EqualityComparer<int>.Create((a, b) => Bytes(a).SequenceEqual(Bytes(b)), kind => Hash(Bytes(kind)))
        );
        foreach (var series in all)
        {
            types = Count == 0 ? series[0].Counts.Types : types;
            if (!(agree = series[0].Counts.Types == types))
                return;
            var times = series.Times;
            if (numbers.TryAdd(times, schedules.Count))
                schedules.Add(times);

            // The series is written as a new kind, and taken back if it is an old one.
            Write(numbers[times]);
            for (var i = 0; i < times.Length * types; i++)
                Write(series[i / types].Counts[i % types]);
            starts.Add(packed.Count);
            if (known.TryGetValue(Kinds, out var kind))
            {
                starts.RemoveAt(starts.Count - 1);
                CollectionsMarshal.SetCount(packed, starts[^1]);
            }
            else
            {
                known.Add(kind = Kinds);
                copies.Add(0);
            }

            copies[kind]++;
            kinds.Add(kind);
        }
    }

    /// <summary>The number of series.</summary>
    public int Count => kinds.Count;

    /// <summary>The number of distinct series.</summary>
    internal int Kinds => copies.Count;

    /// <summary>Every series, in the order given.</summary>
    public IEnumerable<Series> All => kinds.Select(Unpack);

    internal MomentEstimate Moments => field ??= MomentEstimate.From(All);

    /// <summary>Reads the series once.</summary>
    public static Either<SwfError, SeriesSet> Create(IEnumerable<Series> all) =>
        new SeriesSet(all, out var agree) switch
        {
            _ when !agree => SwfError.Invalid($"the series differ in their number of types"),
            { Count: 0 } => SwfError.Invalid($"a fit needs at least one series"),
            var set => set,
        };

    /// <inheritdoc/>
    public bool Equals(SeriesSet? other) => other is not null && All.SequenceEqual(other.All);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Count, packed.Count);

    internal int KindOf(int series) => kinds[series];

    internal int Copies(int kind) => copies[kind];

    internal Series Unpack(int kind)
    {
        var bytes = Bytes(kind);
        var times = schedules[Read(ref bytes)];
        var samples = new Observation[times.Length];
        for (var i = 0; i < samples.Length; i++)
        {
            var counts = new int[types];
            for (var k = 0; k < types; k++)
                counts[k] = Read(ref bytes);
            samples[i] = new(times[i], new(counts));
        }

        return new(samples);
    }

    private static ReadOnlySpan<byte> Bytes(double[]? times) => MemoryMarshal.AsBytes<double>(times.AsSpan());

    private static int Hash(ReadOnlySpan<byte> bytes)
    {
        var hash = new HashCode();
        hash.AddBytes(bytes);
        return hash.ToHashCode();
    }

    private static int Read(ref ReadOnlySpan<byte> bytes)
    {
        var (value, used) = (0, 0);
        do
            value |= (bytes[used] & 127) << (7 * used);
        while (bytes[used++] > 127);
        bytes = bytes[used..];
        return value;
    }

    private ReadOnlySpan<byte> Bytes(int kind) => CollectionsMarshal.AsSpan(packed)[starts[kind]..starts[kind + 1]];

    private void Write(int value)
    {
        for (; value > 127; value >>= 7)
            packed.Add((byte)(value | 128));
        packed.Add((byte)value);
    }
}
