using static Swf.Unwrapping;

namespace Swf;

/// <summary>Whether an inverse clock stands still at one time, and for how much longer, given the samples so far.</summary>
public sealed class Stall
{
    private readonly Core.Inference.Stall stall;

    internal Stall(Core.Inference.Stall stall) => this.stall = stall;

    /// <inheritdoc cref="Core.Inference.Stall.Probability"/>
    public double Probability => stall.Probability;

    /// <inheritdoc cref="Core.Inference.Stall.Remaining"/>
    public double Remaining(double p = 0.5) => stall.Remaining(ToProbability(p));
}
