using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Swf.Core.Numerics;

/// <summary>Doubles that are worked on at once. A long loop is written once over this, and compiled for each width.</summary>
internal interface ILanes<T>
    where T : struct, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T Of(double value);

    /// <summary>start, start + step, and so on.</summary>
    static abstract T Ramp(double start, double step);

    static abstract T Load(ref double source, nint index);

    static abstract T operator +(T left, T right);

    static abstract T operator *(T left, T right);

    /// <summary>The sum with a value made by <see cref="Of"/>, which then takes one register whatever the number of vectors.</summary>
    T Shifted(T constant);

    /// <summary>Likewise, the product.</summary>
    T Scaled(T constant);

    /// <summary>this · factor + addend, fused where the processor can.</summary>
    T Times(T factor, T addend);

    /// <summary>The same for a factor made by <see cref="Of"/>.</summary>
    T Scaled(T constant, T addend);

    T Exp();

    bool AllBelow(double bound);

    void Store(ref double target, nint index);
}

/// <summary>One 512-bit vector, which <see cref="Vector{T}"/> does not use even where the processor has it.</summary>
internal readonly struct WideLanes(Vector512<double> lanes) : ILanes<WideLanes>
{
    private readonly Vector512<double> lanes = lanes;

    public static bool AreFast => Vector512.IsHardwareAccelerated;

    public static int Count => Vector512<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Of(double value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Ramp(double start, double step) => new(Vector512.CreateSequence(start, step));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Load(ref double source, nint index) => new(Vector512.LoadUnsafe(ref Unsafe.Add(ref source, index)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator +(WideLanes left, WideLanes right) => new(left.lanes + right.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator *(WideLanes left, WideLanes right) => new(left.lanes * right.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WideLanes Shifted(WideLanes constant) => this + constant;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WideLanes Scaled(WideLanes constant) => this * constant;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WideLanes Scaled(WideLanes constant, WideLanes addend) => Times(constant, addend);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WideLanes Times(WideLanes factor, WideLanes addend) => new(Vector512.MultiplyAddEstimate(lanes, factor.lanes, addend.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WideLanes Exp() => new(Vector512.Exp(lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AllBelow(double bound) => Vector512.LessThanAll(lanes, Vector512.Create(bound));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(ref double target, nint index) => lanes.StoreUnsafe(ref Unsafe.Add(ref target, index));
}

/// <summary>Two of the processor's ordinary vectors, so that one is worked on while the other's result is awaited.</summary>
internal readonly struct TwinLanes(Vector<double> low, Vector<double> high) : ILanes<TwinLanes>
{
    private readonly Vector<double> low = low,
        high = high;

    public static int Count => 2 * Vector<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwinLanes Of(double value) => new(new(value), new(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwinLanes Ramp(double start, double step) =>
        new(Vector.CreateSequence(start, step), Vector.CreateSequence(start + (Vector<double>.Count * step), step));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwinLanes Load(ref double source, nint index) =>
        new(
            Vector.LoadUnsafe(ref Unsafe.Add(ref source, index)),
            Vector.LoadUnsafe(ref Unsafe.Add(ref source, index + Vector<double>.Count))
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwinLanes operator +(TwinLanes left, TwinLanes right) => new(left.low + right.low, left.high + right.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwinLanes operator *(TwinLanes left, TwinLanes right) => new(left.low * right.low, left.high * right.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TwinLanes Shifted(TwinLanes constant) => new(low + constant.low, high + constant.low);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TwinLanes Scaled(TwinLanes constant) => new(low * constant.low, high * constant.low);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TwinLanes Scaled(TwinLanes constant, TwinLanes addend) => Times(new(constant.low, constant.low), addend);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TwinLanes Times(TwinLanes factor, TwinLanes addend) =>
        new(Vector.MultiplyAddEstimate(low, factor.low, addend.low), Vector.MultiplyAddEstimate(high, factor.high, addend.high));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TwinLanes Exp() => new(Vector.Exp(low), Vector.Exp(high));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AllBelow(double bound) => Vector.LessThanAll(Vector.MaxNative(low, high), new(bound));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(ref double target, nint index)
    {
        low.StoreUnsafe(ref Unsafe.Add(ref target, index));
        high.StoreUnsafe(ref Unsafe.Add(ref target, index + Vector<double>.Count));
    }
}
