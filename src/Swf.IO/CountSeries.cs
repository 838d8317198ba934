namespace Swf.IO;

/// <summary>One series, or the reason why it could not be read. The reason waits until it is asked for, so that other series go on.</summary>
public sealed class CountSeries
{
    private readonly List<Sample> samples;
    private readonly Exception? fault;

    internal CountSeries(string id, List<Sample> samples, Exception? fault = null) => (Id, this.samples, this.fault) = (id, samples, fault);

    /// <summary>The name that the file gives it, or else the file's own.</summary>
    public string Id { get; }

    /// <summary>The samples, in the file's order.</summary>
    /// <exception cref="SwfArgumentException">A row of this series is at fault.</exception>
    /// <exception cref="SwfLimitException">The series is beyond a limit of size.</exception>
    public IReadOnlyList<Sample> Samples => fault is null ? samples : throw fault;

    /// <summary>Where <see cref="CountTable.TypesAreRanked"/>, the base that each type stands for in this series; otherwise empty.</summary>
    public IReadOnlyList<string> Alleles { get; internal init; } = [];

    internal static bool IsFault(Exception problem) => problem is SwfArgumentException or SwfLimitException;
}
