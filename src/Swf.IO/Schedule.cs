namespace Swf.IO;

/// <summary>The time and the replicate of each sample, for layouts that hold neither.</summary>
internal sealed class Schedule
{
    private readonly double[] times;
    private readonly int[] replicateOf;
    private readonly List<string> suffixes = [];

    public Schedule(Source source, string layout, int samples, ReadOptions options)
    {
        var written = Items(
            "--times",
            options.Times
                ?? throw new SwfArgumentException(
                    $"{source.Name} is {layout}, which holds no times; give --times T,... with one for each of its {samples} samples"
                )
        );
        var replicates = options.Replicates is null ? null : Items("--replicates", options.Replicates);
        Axis = TimeAxis.Create(DateText.IsDate(written[0]), options.Ago, options.DateOrder);
        (times, replicateOf) = (new double[samples], new int[samples]);
        for (var i = 0; i < samples; i++)
        {
            if (!Axis.TryRead(written[i], out times[i]))
                throw new SwfArgumentException(
                    $"--times: '{written[i]}' is not {(Axis.Dates ? "a date such as 2024-12-31" : Axis.Expected)}"
                );
            var suffix = replicates is null ? "" : "/" + replicates[i];
            if (!suffixes.Contains(suffix))
                suffixes.Add(suffix);
            replicateOf[i] = suffixes.IndexOf(suffix);
        }

        if (replicates is null && new HashSet<string>(written).Count < samples)
            source.Warn("samples of one time are pooled; if they come from separate populations, give --replicates");

        string[] Items(string option, string list) =>
            list.Split(',', StringSplitOptions.TrimEntries) switch
            {
                var items when items.Length != samples => throw new SwfArgumentException(
                    $"{option}: there are {items.Length} values, but {source.Name} has {samples} samples a row"
                ),
                var items => Array.IndexOf(items, "") < 0 ? items : throw new SwfArgumentException($"{option}: a value is empty"),
            };
    }

    public TimeAxis Axis { get; }

    public int Samples => times.Length;

    public int Replicates => suffixes.Count;

    /// <summary>One replicate of a locus. The function gives the counts of a sample, by its place in the row.</summary>
    public CountSeries Series(string locus, int replicate, Func<int, int[]> counts)
    {
        var (id, samples) = (locus + suffixes[replicate], new List<Sample>(times.Length / suffixes.Count));
        try
        {
            for (var i = 0; i < times.Length; i++)
            {
                if (replicateOf[i] == replicate)
                    samples.Add(new(times[i], counts(i)));
            }

            return new(id, samples);
        }
        catch (Exception problem) when (CountSeries.IsFault(problem))
        {
            return new(id, [], problem);
        }
    }
}
