using static System.FormattableString;

namespace Swf.Reports;

/// <summary>What the p-values of a scan say together, in the words that the page shares with the command line.</summary>
internal sealed class ScanSummary(IReadOnlyList<double> pValues)
{
    /// <summary>The false discovery rate at which loci are counted and marked.</summary>
    public const double Rate = 0.05;

    // An inflation is far from 1 beyond this ratio, unless so many standard errors explain it.
    private const double Far = 1.2,
        Errors = 3;

    public IReadOnlyList<double> QValues { get; } = MultipleTesting.QValues(pValues);

    public (double Factor, double StandardError) Inflation { get; } = MultipleTesting.Inflation(pValues);

    public int Tested { get; } = pValues.Count(p => !double.IsNaN(p));

    public string Line =>
        Invariant($"{Tested} of {QValues.Count} loci tested")
        + (Tested == 0 ? "" : Invariant($", {QValues.Count(q => q <= Rate)} with q <= {Rate}; genomic inflation {Inflation.Factor:F3}"));

    public string[] Warnings =>
        !IsFar ? []
        : Inflation.Factor > 1
            ?
            [
                Invariant($"the genomic inflation is {Inflation.Factor:F2}, so p and q are too small, unless most loci are linked to selected ")
                    + "ones. The loci move more than the model allows: fit the time scale (--fit) or shorten it, or try a clock with "
                    + "jumps (swf compare). If the model is right, --calibrate N corrects the test",
            ]
        :
        [
            Invariant($"the genomic inflation is {Inflation.Factor:F2}, so p and q are too large, and the scan loses power. The loci move ")
                + "less than the model expects: fit the time scale (--fit) or lengthen it, and check --theta and --initial. "
                + "If the model is right, --calibrate N corrects the test",
        ];

    // A handful of loci were chosen for their signal, and say nothing of the model.
    private bool IsFar =>
        Tested >= 20 && Math.Abs(Math.Log(Inflation.Factor)) is var distance
        && distance > Math.Log(Far)
        && (Inflation.Factor == 0 || distance > Errors * Inflation.StandardError / Inflation.Factor);
}
