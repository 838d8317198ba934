using Tests = Swf.Core.Inference.Scanning.MultipleTesting;

namespace Swf;

/// <summary>What the p-values of a scan say together. NaN stands for a locus that was not tested, and does not count.</summary>
public static class MultipleTesting
{
    /// <summary>Benjamini and Hochberg's q-value of each locus: the least false discovery rate at which it is a discovery.</summary>
    public static IReadOnlyList<double> QValues(IEnumerable<double> pValues) =>
        Tests.QValues(pValues ?? throw new ArgumentNullException(nameof(pValues))).OrThrow();

    /// <summary>
    /// The genomic inflation factor, which is near 1 if the model is right and most loci are neutral. Its standard error is that for
    /// unlinked loci. With no p-value both are NaN.
    /// </summary>
    public static (double Factor, double StandardError) Inflation(IEnumerable<double> pValues) =>
        Tests.Inflation(pValues ?? throw new ArgumentNullException(nameof(pValues))).OrThrow();
}
