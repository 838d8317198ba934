using System.Text.Json;
using static System.FormattableString;
using static Swf.Cli.Text;

namespace Swf.Cli.Output;

/// <summary>Simulated series, drawn as they are written. With no count of series there is one, and no column names it.</summary>
internal sealed class DataSetReport(Func<long, SimulatedSeries> simulate, double[] times, int types, int? count, long seed, int threads)
    : IReport
{
    public string[] Header => [.. Keys("series", "time"), .. Names("type")];

    public IEnumerable<string[]> Rows => RowsOf((series, i) => series.Samples[i].Counts.Select(n => Number(n)));

    public IEnumerable<TextTable> Tables => [new([], Header, Rows)];

    public string[] TruthHeader => [.. Keys("series", "time"), "clock", .. Names("x")];

    public IEnumerable<string[]> TruthRows =>
        RowsOf((series, i) => series.Truth[i].Shares.Prepend(series.Truth[i].Clock!.Value).Select(Number));

    private IEnumerable<SimulatedSeries> All =>
        Ordered
            .Select(Enumerable.Range(0, count ?? 1).Chunk(Math.Max(1, 1000 / times.Length)), threads, numbers =>
                Array.ConvertAll(numbers, n => simulate(n))
            )
            .SelectMany(batch => batch);

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteNumber("seed", seed);
        json.WriteStrings("types", Names("type"));
        json.WriteObjects("series", All.Index(), numbered =>
        {
            var (number, series) = numbered;
            json.WriteString("id", Id(number));
            json.WriteObjects("points", Enumerable.Range(0, times.Length), i =>
            {
                json.WriteNumber("time", times[i]);
                json.WriteNumbers("counts", series.Samples[i].Counts.Select(n => (double)n));
                json.WriteNumbers("shares", series.Truth[i].Shares);
                new Field("clock", series.Truth[i].Clock!.Value).Write(json);
            });
        });
    }

    private static string Id(int number) => Invariant($"s{number + 1}");

    private string[] Keys(string series, string time) => count is null ? [time] : [series, time];

    private IEnumerable<string> Names(string stem) => Enumerable.Range(1, types).Select(i => Invariant($"{stem}{i}"));

    private IEnumerable<string[]> RowsOf(Func<SimulatedSeries, int, IEnumerable<string>> cells) =>
        All.SelectMany((series, number) => times.Select(string[] (time, i) => [.. Keys(Id(number), Number(time)), .. cells(series, i)]));
}
