using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text;

namespace Swf.Core.Numerics;

/// <summary>
/// A source of randomness, as a value: the same seed always gives the same draws. Work that is split gives each part a
/// seed of its own, so the result does not depend on the order or the thread in which the parts run.
/// </summary>
public readonly record struct Seed
{
    private const ulong Golden = 0x9E3779B97F4A7C15;

    /// <summary>The seed with this number.</summary>
    public Seed(long number) => (High, Low) = (Mix((ulong)number + Golden), Mix((ulong)number ^ 0x5851F42D4C957F2D));

    private Seed(ulong high, ulong low) => (High, Low) = (high, low);

    internal ulong High { get; }

    internal ulong Low { get; }

    /// <summary>One of 2⁶⁴ seeds that are independent of this one and of each other.</summary>
    public Seed Split(long index)
    {
        var high = Mix(High + (Golden * ((ulong)index + 1)));
        var low = Mix(Low ^ high);
        return new(high + Mix(low + Golden), low);
    }

    [SuppressMessage("Style", "IDE0051", Justification = "The record's own ToString calls it.")]
    private bool PrintMembers(StringBuilder text) => text.Append(Invariant($"{High:x16}{Low:x16}")).Length > 0;

    /// <summary>The output function of SplitMix64 (Steele, Lea and Flood 2014), a bijection.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static ulong Mix(ulong x)
    {
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }
}
