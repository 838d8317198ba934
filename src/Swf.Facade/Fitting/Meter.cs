namespace Swf;

/// <summary>How much of a piece of work is done. Parts add to their whole, whose fraction never falls and is 1 only at the end.</summary>
internal sealed class Meter
{
    private readonly IProgress<double>? progress;
    private readonly Meter? whole;
    private readonly double share;
    private readonly Lock gate = new();
    private double done;

    public Meter(IProgress<double>? progress) => this.progress = progress;

    private Meter(Meter whole, double share) => (this.whole, this.share, gate) = (whole, share, whole.gate);

    public Meter Part(double share) => new(this, share);

    /// <summary>One of so many steps.</summary>
    public void Step(double steps)
    {
        lock (gate)
            Add(Math.Min(1 / steps, 1 - done));
    }

    /// <summary>One of an unknown number of steps, which is typically this.</summary>
    public void Creep(double typical)
    {
        lock (gate)
            Add((1 - done) / typical);
    }

    /// <summary>Ends the work, and passes on its result.</summary>
    public T Finish<T>(T result)
    {
        if (whole is null)
            progress?.Report(1);
        else
            Step(1);
        return result;
    }

    private void Add(double more)
    {
        done += Math.Max(0, more);
        whole?.Add(share * more);
        progress?.Report(Math.Min(done, 0.999));
    }
}
