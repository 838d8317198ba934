using System.Numerics;
using Swf.Core.Numerics;

namespace Swf.Core.Clocks.Families;

internal sealed record DriftClock(double Speed) : FamilyClock
{
    public static Family Definition { get; } =
        new("drift", [new("b", 1, Domain.Positive, Sets.Pace | Sets.JumpSize)], p => new DriftClock(p[0]));

    internal override Family Family => Definition;

    internal override double[] Values => [Speed];

    internal override string Spec => Speed == 1 ? "identity" : base.Spec;

    internal override double Abscissa => double.NegativeInfinity;

    internal override double Growth => 1;

    internal override Regularity Regularity => Regularity.CutPlane;

    internal override double DriftRate => Speed;

    internal override Option<JumpParts> Decomposition => new JumpParts(Speed, [], []);

    internal override Complex Exponent(Complex z) => Speed * z;

    internal override Fixed Exponent(Fixed lambda) => lambda * Speed;

    internal override double Increment(Rng rng, double time, double cap) => Speed * time;

    internal override double LogIncrement(Rng rng, double logTime) => Math.Log(Speed) + logTime;
}
