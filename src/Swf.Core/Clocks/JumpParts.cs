using Swf.Core.Clocks.Families;

namespace Swf.Core.Clocks;

/// <summary>Jumps at a finite rate, each distributed as Scale · Size(1).</summary>
internal sealed record CompoundPoisson(double Rate, Subordinator Size, double Scale = 1);

/// <summary>A subordinator as a sum of parts that each have an exact first passage.</summary>
internal sealed record JumpParts(double Drift, PowerLaw[] Laws, CompoundPoisson[] Compounds)
{
    /// <summary>The parts; null if there are none such.</summary>
    public static JumpParts? Of(Subordinator clock) =>
        clock switch
        {
            _ when clock.IsDrift => new(clock.DriftRate, [], []),
            PowerLawClock law => new(0, [law.Jumps], []),
            PoissonClock poisson => new(0, [], [new(poisson.Rate, Subordinator.Identity)]),
            SumClock sum => Of(sum.Left) is { } a && Of(sum.Right) is { } b
                ? new(a.Drift + b.Drift, [.. a.Laws, .. b.Laws], [.. a.Compounds, .. b.Compounds])
                : null,
            ComposedSubordinator { Inner: PoissonClock poisson } composed => new(0, [], [new(poisson.Rate, composed.Outer)]),
            ComposedSubordinator { Inner.IsDrift: true } composed => Of(composed.Outer)?.Scaled(1, composed.Inner.DriftRate),
            ComposedSubordinator { Outer.IsDrift: true } composed => Of(composed.Inner)?.Scaled(composed.Outer.DriftRate, 1),
            ComposedSubordinator { Outer: StableClock a, Inner: StableClock b } => Of(new StableClock(a.Alpha * b.Alpha)),
            _ => null,
        };

    // size · S(speed · t)
    private JumpParts Scaled(double size, double speed) =>
        new(
            Drift * size * speed,
            Array.ConvertAll(Laws, law => new PowerLaw(
                law.Scale * speed * Math.Pow(size, law.Index),
                law.Index,
                law.Tempering / size,
                law.Cutoff * size
            )),
            Array.ConvertAll(Compounds, jumps => jumps with { Rate = jumps.Rate * speed, Scale = jumps.Scale * size })
        );
}
