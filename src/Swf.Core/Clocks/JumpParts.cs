using Swf.Core.Clocks.Families;

namespace Swf.Core.Clocks;

/// <summary>Jumps at a finite rate, each distributed as Size(1).</summary>
internal sealed record CompoundPoisson(double Rate, Subordinator Size);

/// <summary>A subordinator as a sum of parts that each have an exact first passage, and positive jump rates on the dual.</summary>
internal sealed record JumpParts(double Drift, PowerLaw[] PowerLaws, CompoundPoisson[] Compounds)
{
    public JumpParts Plus(JumpParts other) =>
        new(Drift + other.Drift, [.. PowerLaws, .. other.PowerLaws], [.. Compounds, .. other.Compounds]);

    /// <summary>Those of size · S(speed · t).</summary>
    public JumpParts Scaled(double size, double speed)
    {
        PowerLaw Law(PowerLaw j) => new(j.Scale * speed * Math.Pow(size, j.Index), j.Index, j.Tempering / size, j.Cutoff * size);
        CompoundPoisson Compound(CompoundPoisson j) => new(j.Rate * speed, new ComposedSubordinator(new DriftClock(size), j.Size));
        return new(Drift * size * speed, [.. PowerLaws.Select(Law)], [.. Compounds.Select(Compound)]);
    }
}
