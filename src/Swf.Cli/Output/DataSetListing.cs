using static Swf.Reports.Text;

namespace Swf.Cli.Output;

/// <summary>Simulated series, drawn as they are written. With no count of series there is one, and no column names it.</summary>
internal sealed class DataSetListing(
    Func<long, SimulatedSeries> simulate,
    double[] times,
    IReadOnlyList<string> types,
    int? count,
    long seed,
    int threads
) : IListing
{
    public Table Csv => TableOf(types, (series, i) => series.Samples[i].Counts.Select(n => Number(n)));

    public Table Truth =>
        TableOf(["clock", .. types.Select((_, k) => $"x{k + 1}")], (series, i) =>
            series.Truth[i].Shares.Prepend(series.Truth[i].Clock!.Value).Select(Number)
        );

    public IEnumerable<Field> Json =>
        [
            new("seed", seed),
            new("types", types),
            new("series", All.Select(Field[] (series, n) => [new("id", Id(n)), new("points", Points(series))])),
        ];

    private IEnumerable<SimulatedSeries> All =>
        Ordered
            .Select(Enumerable.Range(0, count ?? 1).Chunk(Math.Max(1, 1000 / times.Length)), threads, numbers =>
                Array.ConvertAll(numbers, n => simulate(n))
            )
            .SelectMany(batch => batch);

    private static string Id(int number) => $"s{number + 1}";

    private IEnumerable<Field[]> Points(SimulatedSeries series) =>
        series.Truth.Select(Field[] (truth, i) =>
            [new("time", times[i]), new("counts", series.Samples[i].Counts), new("shares", truth.Shares), new("clock", truth.Clock)]
        );

    private string[] Keys(string series, string time) => count is null ? [time] : [series, time];

    private Table TableOf(IEnumerable<string> names, Func<SimulatedSeries, int, IEnumerable<string>> cells) =>
        new(
            [.. Keys("series", "time"), .. names],
            All.SelectMany((series, n) => times.Select(string[] (time, i) => [.. Keys(Id(n), Number(time)), .. cells(series, i)]))
        );
}
