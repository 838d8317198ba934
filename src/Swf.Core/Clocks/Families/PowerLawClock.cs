namespace Swf.Core.Clocks.Families;

/// <summary>The Lévy density Scale · e^(−Tempering · u) · u^(−1−Index) on (0, Cutoff].</summary>
internal sealed record PowerLaw(double Scale, double Index, double Tempering, double Cutoff = double.PositiveInfinity);

/// <summary>A subordinator without drift whose jumps follow a <see cref="PowerLaw"/>.</summary>
internal abstract record PowerLawClock : Subordinator
{
    internal abstract PowerLaw Jumps { get; }

    internal override double Abscissa => -Jumps.Tempering;

    internal override Regularity Regularity => Regularity.CutPlane;
}
