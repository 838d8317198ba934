namespace Swf.Cli.Input;

/// <summary>One series, or the reason why it could not be read. The reason waits until it is asked for, so that other series go on.</summary>
internal sealed class CountSeries(string id, List<Sample> samples, Exception? fault = null)
{
    public string Id => id;

    /// <summary>The samples, in the file's order.</summary>
    public List<Sample> Samples => fault is null ? samples : throw fault;

    public static bool IsFault(Exception problem) => problem is SwfArgumentException or SwfLimitException;
}
