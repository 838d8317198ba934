using System.Text.Json;
using static System.FormattableString;
using static Swf.Cli.Text;

namespace Swf.Cli.Output;

/// <summary>The dual's law up to a level: by level, or by the count of each type.</summary>
internal sealed class DualReport(LevelLaw law, int highest, IReadOnlyList<MixtureComponent>? typed) : IReport
{
    private readonly double[] listed = [.. law.Probabilities.Take((int)Math.Min(int.MaxValue, highest + 1L))];

    public string[] Header => ["level", .. (typed?[0].Counts ?? []).Select((_, i) => Invariant($"m{i + 1}")), "probability"];

    public IEnumerable<string[]> Rows =>
        typed is null
            ? listed.Select((q, level) => new[] { Number(level), Number(q) })
            : Typed.Select(string[] (c) => [Number(c.Counts.Sum()), .. c.Counts.Select(n => Number(n)), Number(c.Weight)]);

    public IEnumerable<TextTable> Tables =>
        [
            new(
                law.AtInfinity + Above > 1e-11
                    ? [Invariant($"not listed: {Above:G6} on higher levels, and {law.AtInfinity:G6} at infinity")]
                    : [],
                Header,
                Rows
            ),
        ];

    private IEnumerable<MixtureComponent> Typed => typed!.TakeWhile(c => c.Counts.Sum() <= highest);

    private double Above => Math.Max(0, 1 - law.AtInfinity - listed.Sum());

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteNumbers("probabilities", listed);
        json.WriteNumber("above", Above);
        json.WriteNumber("atInfinity", law.AtInfinity);
        json.WriteNumber("absoluteError", law.AbsoluteError);
        if (typed is null)
            return;
        json.WriteObjects("typed", Typed, component =>
        {
            json.WriteNumbers("counts", component.Counts.Select(n => (double)n));
            json.WriteNumber("probability", component.Weight);
        });
    }
}
