using static System.FormattableString;

namespace Swf.Reports;

/// <summary>What the p-values of a scan say together, in the words that the page shares with the command line.</summary>
internal sealed class ScanSummary(IReadOnlyList<double> pValues, bool isCalibrated = false)
{
    /// <summary>The false discovery rate at which loci are counted and marked.</summary>
    public const double Rate = 0.05;

    // An inflation is far from 1 beyond this ratio, unless so many standard errors explain it.
    private const double Far = 1.2,
        Errors = 3;

    public IReadOnlyList<double> PValues { get; } = pValues;

    public IReadOnlyList<double> QValues { get; } = MultipleTesting.QValues(pValues);

    public (double Factor, double StandardError) Inflation { get; } = MultipleTesting.Inflation(pValues);

    public int Tested { get; } = pValues.Count(p => !double.IsNaN(p));

    public string Line =>
        Invariant($"{Tested} of {QValues.Count} loci tested")
        + (Tested == 0 ? "" : Invariant($", {QValues.Count(q => q <= Rate)} with q <= {Rate}; genomic inflation {Inflation.Factor:F3}"));

    public string[] Warnings =>
        IsFar
            ?
            [
                Invariant($"the genomic inflation is {Inflation.Factor:F2}, so p and q are too ")
                    + Advice
                    + (isCalibrated ? "" : ". Even under the right model chi-square can be far off, which --calibrate N corrects"),
            ]
            : [];

    private string Advice =>
        Inflation.Factor > 1
            ? "small, unless most loci are linked to selected ones. Fit the time scale (--fit) or shorten it, or try a jump clock"
            : "large. Fit the time scale (--fit) or lengthen it, and check --theta and --initial";

    // A handful of loci were chosen for their signal, and say nothing of the model.
    private bool IsFar =>
        Tested >= 20 && Math.Abs(Math.Log(Inflation.Factor)) is var distance
        && distance > Math.Log(Far)
        && (Inflation.Factor == 0 || distance > Errors * Inflation.StandardError / Inflation.Factor);
}
