namespace Swf.Core.Duals;

/// <summary>The law of the dual's level. Each probability errs by at most a relative 1e-9 plus <paramref name="AbsoluteError"/>.</summary>
/// <param name="Probabilities">From level 0 up.</param>
/// <param name="AtInfinity">From an infinite start, the probability that the clock has not moved; otherwise 0.</param>
/// <param name="AbsoluteError">1e-259 where the small entries keep their relative accuracy too.</param>
public sealed record DualLaw(Arr<double> Probabilities, double AtInfinity, double AbsoluteError);
