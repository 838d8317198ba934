using Swf.Core.Numerics;

namespace Swf.Core.Clocks.Families;

/// <summary>The Lévy density Scale · e^(−Tempering · u) · u^(−1−Index) on (0, Cutoff].</summary>
internal sealed record PowerLaw(double Scale, double Index, double Tempering, double Cutoff = double.PositiveInfinity)
{
    /// <summary>For a positive index, these jumps without tempering or cutoff are those of λ^Index run at this speed.</summary>
    public double StableSpeed => Scale * Math.Exp(LogGamma.Of(1 - Index)) / Index;

    /// <summary>The rate of jumps above u, were there no cutoff.</summary>
    public double UncutTail(double u) => double.IsFinite(u) ? Scale * Math.Pow(u, -Index) * TruncatedPower.Beyond(Index, Tempering * u) : 0;
}

/// <summary>A subordinator without drift whose jumps follow a <see cref="PowerLaw"/>.</summary>
internal abstract record PowerLawClock : FamilyClock
{
    internal abstract PowerLaw Jumps { get; }

    internal override double Abscissa => -Jumps.Tempering;

    internal override double Growth => Jumps.Index;

    internal override Regularity Regularity => Regularity.CutPlane;

    internal override Option<JumpParts> Decomposition => new JumpParts(0, [Jumps], []);

    // Over so short a time that neither tempering nor cutoff has a chance of 1e-17 to act, the clock is stable, and so self-similar.
    internal override double LogIncrement(Rng rng, double logTime) =>
        Jumps is { Index: > 0 and var alpha } law
        && logTime + Math.Log(law.StableSpeed) is var log
        && log + (alpha * Math.Log(Math.Max(law.Tempering, 1 / law.Cutoff))) < -40
            ? Math.Log(rng.Stable(alpha, 1)) + (log / alpha)
            : base.LogIncrement(rng, logTime);
}
