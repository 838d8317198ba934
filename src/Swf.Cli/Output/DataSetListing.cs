using System.Text.Json;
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

    private IEnumerable<SimulatedSeries> All =>
        Ordered
            .Select(Enumerable.Range(0, count ?? 1).Chunk(Math.Max(1, 1000 / times.Length)), threads, numbers =>
                Array.ConvertAll(numbers, n => simulate(n))
            )
            .SelectMany(batch => batch);

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteNumber("seed", seed);
        json.WriteStrings("types", types);
        json.WriteObjects("series", All.Index(), numbered =>
        {
            var (number, series) = numbered;
            json.WriteString("id", Id(number));
            json.WriteObjects("points", Enumerable.Range(0, times.Length), i =>
            {
                json.WriteNumber("time", times[i]);
                json.WriteNumbers("counts", series.Samples[i].Counts.Select(n => (double)n));
                json.WriteNumbers("shares", series.Truth[i].Shares);
                json.WriteReal("clock", series.Truth[i].Clock!.Value);
            });
        });
    }

    private static string Id(int number) => $"s{number + 1}";

    private string[] Keys(string series, string time) => count is null ? [time] : [series, time];

    private Table TableOf(IEnumerable<string> names, Func<SimulatedSeries, int, IEnumerable<string>> cells) =>
        new(
            [.. Keys("series", "time"), .. names],
            All.SelectMany((series, n) => times.Select(string[] (time, i) => [.. Keys(Id(n), Number(time)), .. cells(series, i)]))
        );
}
