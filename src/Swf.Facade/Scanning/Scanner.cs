using LanguageExt;
using Swf.Core;
using Swf.Core.Inference.Scanning;
using CoreLocus = Swf.Core.Inference.Scanning.Locus;

namespace Swf;

/// <summary>Tests loci for selection, each by itself. It is immutable, and its results do not depend on the number of threads.</summary>
public sealed class Scanner
{
    private readonly Func<CoreLocus[], Either<SwfError, SelectionTest>[]> test;

    /// <summary>Checks the model.</summary>
    /// <param name="model">θ, the time scale, the clock, the dominance and the initial law. Its own selection must be 0.</param>
    /// <param name="level">The level of the intervals.</param>
    /// <param name="options">Only the threads and the cancellation token count.</param>
    public Scanner(SwfModel model, double level = 0.95, InferenceOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        var quiet = (options ?? InferenceOptions.Default) with { Progress = null };
        test = InferenceOptions.Run(quiet, how => SelectionScan.Prepare(model.Prepared.Model, level, how.Executor));
    }

    /// <summary>A result for each locus, lazily and in order. They are read some thousands at a time, so memory is flat.</summary>
    public IEnumerable<LocusResult> Scan(IEnumerable<Locus> loci) => Scan(loci, locus => locus).Select(pair => pair.Result);

    /// <summary>The same for items that each hold a locus, such as the records of a file.</summary>
    public IEnumerable<(T Item, LocusResult Result)> Scan<T>(IEnumerable<T> items, Func<T, Locus> locusOf)
    {
        ArgumentNullException.ThrowIfNull(items);
        ArgumentNullException.ThrowIfNull(locusOf);
        return SelectionScan
            .Blocks(items.Select(item => (Item: item, locusOf(item).Value)), one => one.Value.ToOption())
            .SelectMany(block => block.Zip(Results(Array.ConvertAll(block, one => one.Value)), (one, result) => (one.Item, result)));
    }

    private IEnumerable<LocusResult> Results(Either<SwfError, CoreLocus>[] block)
    {
        var tests = new Queue<Either<SwfError, SelectionTest>>(test([.. block.Where(one => one.IsRight).Select(one => (CoreLocus)one)]));
        return block.Select(one => one.Match<LocusResult>(locus => new(locus.Variation, tests.Dequeue()), fault => new(default, fault)));
    }
}
