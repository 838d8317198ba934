using Swf.Core.Numerics;

namespace Swf.Core.Clocks.Families;

/// <summary>The Lévy density Scale · e^(−Tempering · u) · u^(−1−Index) on (0, Cutoff].</summary>
internal sealed record PowerLaw(double Scale, double Index, double Tempering, double Cutoff = double.PositiveInfinity)
{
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
}
