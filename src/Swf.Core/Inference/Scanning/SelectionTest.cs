using MathNet.Numerics;

namespace Swf.Core.Inference.Scanning;

/// <summary>The likelihood-ratio test of one locus for selection. Coefficients are for each of the data's units of time.</summary>
/// <param name="Selection">The maximum-likelihood S, among those with |σ| up to 1,000.</param>
/// <param name="Lower">The lower end of its profile interval; −∞ if the likelihood has not fallen far enough by that limit.</param>
/// <param name="Upper">The upper end; likewise ∞.</param>
/// <param name="LogLikelihood">The log-likelihood at S.</param>
/// <param name="NeutralLogLikelihood">That at 0.</param>
/// <param name="ErrorBound">A bound on the error of either, and of the log-likelihood at the ends of the interval.</param>
public sealed record SelectionTest(
    double Selection,
    double Lower,
    double Upper,
    double LogLikelihood,
    double NeutralLogLikelihood,
    double ErrorBound
)
{
    /// <summary>Twice the log-likelihood ratio.</summary>
    public double Statistic => Math.Max(0, 2 * (LogLikelihood - NeutralLogLikelihood));

    /// <summary>The statistic's tail probability under χ² with one degree of freedom.</summary>
    public double PValue => SpecialFunctions.Erfc(Math.Sqrt(Statistic / 2));
}
