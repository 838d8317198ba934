using LanguageExt;
using Swf.Core;

namespace Swf;

/// <summary>The counts of two types at one place in a genome. Bad samples fail only this locus, when it is scanned.</summary>
public sealed class Locus
{
    /// <summary>One series.</summary>
    public Locus(IEnumerable<Sample> samples)
        : this([samples]) { }

    /// <summary>Independent replicates, which share one selection coefficient.</summary>
    public Locus(IEnumerable<IEnumerable<Sample>> replicates)
        : this([replicates]) { }

    /// <summary>The replicates under each of some equally likely draws of their dates. The likelihood is the mean over those.</summary>
    public Locus(IEnumerable<IEnumerable<IEnumerable<Sample>>> datings)
    {
        ArgumentNullException.ThrowIfNull(datings);
        try
        {
            Value = Core.Inference.Scanning.Locus.Create(datings.Select(replicates => replicates.Select(Unwrapping.ToSeries)));
        }
        catch (Exception problem) when (problem is SwfArgumentException or SwfLimitException)
        {
            Value = new SwfError(problem is SwfLimitException ? ErrorKind.Limit : ErrorKind.Invalid, problem.Message);
        }
    }

    internal Either<SwfError, Core.Inference.Scanning.Locus> Value { get; }
}
