namespace Swf.IO;

/// <summary>One series, or the reason why it could not be read. The reason waits until it is asked for, so that others go on.</summary>
public sealed class CountSeries
{
    private readonly IReadOnlyList<Sample> samples = [];

    internal CountSeries(string id, Func<IReadOnlyList<Sample>> read)
    {
        Id = id;
        try
        {
            samples = read();
        }
        catch (Exception problem) when (IsFault(problem))
        {
            Fault = problem;
        }
    }

    /// <summary>The name that the file gives it, or else the file's own.</summary>
    public string Id { get; }

    /// <summary>The samples, in the file's order.</summary>
    /// <exception cref="SwfArgumentException">A row of this series is at fault.</exception>
    /// <exception cref="SwfLimitException">The series is beyond a limit of size.</exception>
    public IReadOnlyList<Sample> Samples => Fault is null ? samples : throw Fault;

    /// <summary>Where <see cref="CountTable.TypesAreRanked"/>, the base that each type stands for here; otherwise empty.</summary>
    public IReadOnlyList<string> Alleles { get; internal init; } = [];

    internal Exception? Fault { get; }

    internal static bool IsFault(Exception problem) => problem is SwfArgumentException or SwfLimitException;
}
