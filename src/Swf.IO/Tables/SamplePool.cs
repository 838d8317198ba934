namespace Swf.IO;

/// <summary>Hands out an early sample again if it is the same. The loci of a genome have few different samples between them.</summary>
internal sealed class SamplePool
{
    private const int SlotBits = 12;

    private readonly Entry?[] known = new Entry?[1 << SlotBits];

    public Sample Of(double time, int[] counts)
    {
        var (bits, hash) = (BitConverter.DoubleToUInt64Bits(time), 0UL);
        foreach (var count in counts)
            hash = ((hash >> 32) + hash + bits + (ulong)count) * 0x9E3779B97F4A7C15;
        ref var slot = ref known[hash >> (64 - SlotBits)];
        if (slot is not null && slot.Bits == bits && counts.AsSpan().SequenceEqual(slot.Counts))
            return slot.Sample;
        var sample = new Sample(time, counts);
        slot ??= new(bits, [.. counts], sample);
        return sample;
    }

    private sealed record Entry(ulong Bits, int[] Counts, Sample Sample);
}
