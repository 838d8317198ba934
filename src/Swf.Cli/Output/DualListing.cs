using static System.FormattableString;
using static Swf.Reports.Text;

namespace Swf.Cli.Output;

/// <summary>The dual's law up to a level: by level, or by the count of each type.</summary>
internal sealed class DualListing(LevelLaw law, int highest, IReadOnlyList<MixtureComponent>? typed) : IListing
{
    private readonly double[] listed = [.. law.Probabilities.Take((int)Math.Min(int.MaxValue, highest + 1L))];

    public Table Csv =>
        typed is null
            ? new(["level", "probability"], listed.Select(string[] (q, level) => [Number(level), Number(q)]))
            : new(
                ["level", .. typed[0].Counts.Select((_, i) => $"m{i + 1}"), "probability"],
                Typed.Select(string[] (c) => [Number(c.Counts.Sum()), .. c.Counts.Select(n => Number(n)), Number(c.Weight)])
            );

    public IEnumerable<Table> Tables => [law.AtInfinity + Above > 1e-11 ? Csv with { Title = [Unlisted] } : Csv];

    public IEnumerable<Field> Json =>
        [
            new("probabilities", listed),
            new("above", Above),
            new("atInfinity", law.AtInfinity),
            new("absoluteError", law.AbsoluteError),
            new("typed", typed is null ? null : Typed.Select(Field[] (c) => [new("counts", c.Counts), new("probability", c.Weight)])),
        ];

    private string Unlisted => Invariant($"not listed: {Above:G6} on higher levels, and {law.AtInfinity:G6} at infinity");

    private IEnumerable<MixtureComponent> Typed => typed!.TakeWhile(c => c.Counts.Sum() <= highest);

    private double Above => Math.Max(0, 1 - law.AtInfinity - listed.Sum());
}
