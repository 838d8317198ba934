namespace Swf.Core.Processes;

/// <summary>The numbers from Low to High. A sum or a product holds every sum or product of its operands' numbers.</summary>
internal readonly record struct Bounds(double Low, double High)
{
    public double Width => High - Low;

    public static implicit operator Bounds(double point) => new(point, point);

    public static Bounds operator +(Bounds a, Bounds b) => new(a.Low + b.Low, a.High + b.High);

    public static Bounds operator *(double a, Bounds b) => Between(a * b.Low, a * b.High);

    public static Bounds operator *(Bounds a, Bounds b) => (a.Low * b) | (a.High * b);

    /// <summary>The least that holds both.</summary>
    public static Bounds operator |(Bounds a, Bounds b) => new(double.MinNative(a.Low, b.Low), double.MaxNative(a.High, b.High));

    public static Bounds Between(double a, double b) => new(double.MinNative(a, b), double.MaxNative(a, b));
}
