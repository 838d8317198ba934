namespace Swf;

/// <summary>How much of a piece of work is done. Parts add to their whole, whose fraction never falls and stays under 1.</summary>
internal sealed class ProgressShare(Action<double, double> advanced, Lock gate)
{
    private double done;

    public static ProgressShare Of(IProgress<double> progress) => new((all, _) => progress.Report(Math.Min(all, 0.999)), new());

    public ProgressShare Part(double share) => new((_, more) => Add(share * more, 0), gate);

    /// <summary>Adds a share of the whole, and a share of what is left.</summary>
    public void Add(double ofWhole, double ofRest)
    {
        lock (gate)
        {
            var more = Math.Clamp(ofWhole + (ofRest * (1 - done)), 0, Math.Max(0, 1 - done));
            advanced(done += more, more);
        }
    }
}
