using System.Numerics;
using Swf.Core.Numerics;

namespace Swf.Core.Clocks.Families;

/// <summary>Sums lean left, so that a clock's text determines its tree: <see cref="Right"/> is never a sum.</summary>
internal sealed record SumClock(Subordinator Left, Subordinator Right) : Subordinator
{
    internal override int Parts => Left.Parts + Right.Parts;

    internal override string Spec => $"{Left}+{Right}";

    internal override double Abscissa => Math.Max(Left.Abscissa, Right.Abscissa);

    internal override double Growth => Math.Max(Left.Growth, Right.Growth);

    internal override bool HasSampler => Left.HasSampler && Right.HasSampler;

    internal override Regularity Regularity => Left.Regularity < Right.Regularity ? Left.Regularity : Right.Regularity;

    internal override double TotalRate => Left.TotalRate + Right.TotalRate;

    internal override double DriftRate => Left.DriftRate + Right.DriftRate;

    internal override Option<JumpParts> Decomposition => from a in Left.Decomposition from b in Right.Decomposition select a.Plus(b);

    public static SumClock Of(Subordinator left, Subordinator right) =>
        right is SumClock sum ? new(Of(left, sum.Left), sum.Right) : new(left, right);

    internal override Complex Exponent(Complex z) => Left.Exponent(z) + Right.Exponent(z);

    internal override IEnumerable<Subordinator> Summands() => [.. Left.Summands(), Right];

    internal override Fixed Exponent(Fixed lambda) => Left.Exponent(lambda) + Right.Exponent(lambda);

    internal override double Increment(Rng rng, double time, double cap) =>
        Left.Increment(rng, time, cap) + Right.Increment(rng, time, cap);

    internal override double LogIncrement(Rng rng, double logTime) =>
        Elementary.LogSum(Left.LogIncrement(rng, logTime), Right.LogIncrement(rng, logTime));

    internal override Complex LogExponent(Complex logZ) => Elementary.LogSum(Left.LogExponent(logZ), Right.LogExponent(logZ));
}
