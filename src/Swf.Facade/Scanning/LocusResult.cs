using LanguageExt;
using Swf.Core;
using Swf.Core.Inference.Scanning;

namespace Swf;

/// <summary>What became of a locus in a scan. Later versions may add cases.</summary>
public enum LocusStatus
{
    /// <summary>It was tested.</summary>
    Tested,

    /// <summary>Its samples hold one type alone.</summary>
    NoVariation,

    /// <summary>Its samples are all empty.</summary>
    NoCalls,

    /// <summary>Its samples are at fault.</summary>
    Invalid,

    /// <summary>Its likelihood is beyond a limit of size or accuracy.</summary>
    BeyondLimit,
}

/// <summary>The likelihood-ratio test of one locus for selection. Unless it was tested, its numbers are NaN.</summary>
public sealed class LocusResult
{
    private readonly SelectionTest? test;

    internal LocusResult(Variation variation, Either<SwfError, SelectionTest> result) =>
        (test, Status, Reason) = (variation, result.Case) switch
        {
            (_, SelectionTest found) => (found, LocusStatus.Tested, null),
            (_, SwfError fault) => (
                default(SelectionTest),
                variation == Variation.NoCalls ? LocusStatus.NoCalls
                : variation == Variation.NoVariation ? LocusStatus.NoVariation
                : fault.Kind == ErrorKind.Invalid ? LocusStatus.Invalid
                : LocusStatus.BeyondLimit,
                (string?)fault.Message
            ),
            _ => throw new ArgumentOutOfRangeException(nameof(result)),
        };

    /// <summary>Whether it was tested.</summary>
    public LocusStatus Status { get; }

    /// <summary>Why not, as a sentence; null if it was.</summary>
    public string? Reason { get; }

    /// <summary>The maximum-likelihood S, for each of your units of time, among those with |S × time scale| up to 1,000.</summary>
    public double Selection => test?.Selection ?? double.NaN;

    /// <summary>Its profile interval. An end is infinite if the likelihood has not fallen far enough by that limit.</summary>
    public Interval Interval => new(test?.Lower ?? double.NaN, test?.Upper ?? double.NaN);

    /// <summary>The log-likelihood at S.</summary>
    public double LogLikelihood => test?.LogLikelihood ?? double.NaN;

    /// <summary>That without selection.</summary>
    public double NeutralLogLikelihood => test?.NeutralLogLikelihood ?? double.NaN;

    /// <summary>A bound on the error of either. It is at most 1e-3.</summary>
    public double ErrorBound => test?.ErrorBound ?? double.NaN;

    /// <summary>Twice their difference.</summary>
    public double Statistic => test?.Statistic ?? double.NaN;

    /// <summary>The statistic's tail probability under χ² with one degree of freedom.</summary>
    public double PValue => test?.PValue ?? double.NaN;
}
