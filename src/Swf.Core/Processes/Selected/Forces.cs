using Swf.Core.Mixtures;

namespace Swf.Core.Processes;

/// <summary>
/// Mutation and selection on the first of two shares x. Its drift is ½(θ₁(1−x) − θ₂x) + x(1−x)A′(x), with A(x) = 2σ(hx + (½−h)x²).
/// </summary>
/// <param name="Theta1">θ₁.</param>
/// <param name="Theta2">θ₂.</param>
/// <param name="WhenRare">A′(0) = 2σh.</param>
/// <param name="WhenCommon">A′(1) = 2σ(1−h).</param>
internal readonly record struct Forces(double Theta1, double Theta2, double WhenRare, double WhenCommon)
{
    /// <summary>The forces on the second share.</summary>
    public Forces Mirrored => new(Theta2, Theta1, -WhenCommon, -WhenRare);

    /// <summary>A″.</summary>
    public double Bend => WhenCommon - WhenRare;

    /// <summary>The greatest |A′|, which is |σ| at h = ½.</summary>
    public double Strength => Math.Max(Math.Abs(WhenRare), Math.Abs(WhenCommon));

    public static Forces Of(Theta theta, double sigma, double h) => new(theta[0], theta[1], 2 * sigma * h, 2 * sigma * (1 - h));

    /// <summary>A.</summary>
    public double Potential(double x) => x * (WhenRare + (Bend * x / 2));

    /// <summary>A′.</summary>
    public double Push(double x) => WhenRare + (Bend * x);

    /// <inheritdoc cref="Push(double)"/>
    public Bounds Push(Bounds x) => Bounds.Between(Push(x.Low), Push(x.High));
}
