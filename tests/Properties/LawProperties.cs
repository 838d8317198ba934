using FsCheck;
using FsCheck.Fluent;
using LanguageExt;
using Swf.Core;
using Swf.Core.Laws;
using Swf.Core.Mixtures;
using Swf.Core.Processes;

namespace Swf.Tests.Properties;

/// <summary>
/// The hard corners: |θ| at and around 1, θ from 1e-4 to 1e3, gaps from 1e-8 to 1e3, K to 8, empty and contradictory samples.
/// </summary>
public sealed record Corner(Clock Clock, double[] Theta, double Time, int[] First, int[] Second)
{
    public Instance Instance =>
        Core
            .Laws.Instance.Create(
                Core.Mixtures.Theta.Create(Theta).Value(),
                Core.Clocks.Clock.Parse(Clock.ToString()).Value(),
                Time,
                Counts.Create(First).Value(),
                Counts.Create(Second).Value(),
                Point,
                Point
            )
            .Value();

    private Shares Point => Shares.Create([.. Theta.Select(_ => 1.0 / Theta.Length)]).Value();

    public static Arbitrary<Corner> Corners() =>
        Arb.From(
            from types in Gen.Frequency((2, Gen.Constant(2)), (2, Gen.Choose(3, 8)))
            from clock in Generators.AnyClocks().Generator
            from theta in Gen.OneOf(
                Generators.Between(1e-4, 1e3).ArrayOf(types),
                Gen.Elements(1, 1 - 1e-9, 1 + 1e-9).Select(total => Enumerable.Repeat(total / types, types).ToArray())
            )
            from time in Generators.Between(1e-8, 1e3)
            from samples in Gen.Frequency((2, Gen.Constant(0)), (2, Gen.Choose(0, types > 3 ? 2 : 12))).ArrayOf(types).Two()
            select new Corner(clock, theta, time, samples.Item1, samples.Item2),
            c =>
                new[] { c with { First = [.. c.First.Select(n => n / 2)] }, c with { Second = [.. c.Second.Select(n => n / 2)] } }.Where(
                    s => s.First.Sum() + s.Second.Sum() < c.First.Sum() + c.Second.Sum()
                )
        );

    public override string ToString() =>
        $"{Clock}, theta {string.Join(',', Theta)}, t {Time}, {string.Join(',', First)} then {string.Join(',', Second)}";
}

public class LawProperties
{
    // A law may be refused as beyond a limit of accuracy, but seldom, and never for bad input.
    // Inference from a row with an absolute error refuses very unlikely samples, which about 6% of the corners are.
    private static double MostRefused(string law) => law == "the smoother ends at the filter" ? 0.12 : 0.025;

    [Fact]
    public void The_universal_laws_hold() => Hold(40, corner => Battery.Universal.Select(law => (law.Name, law.Check(corner.Instance))));

    [Fact]
    public void Subordinators_are_Markov_and_inverse_clocks_jump_by_one() =>
        Hold(100, corner =>
            corner.Instance.Clock switch
            {
                Core.Clocks.Subordinator levy =>
                [
                    ("Bernstein", ClockLaws.Bernstein(levy)),
                    ("Chapman-Kolmogorov", DualLaws.ChapmanKolmogorov(corner.Instance)),
                    ("resolvent identity", DualLaws.ResolventIdentity(corner.Instance)),
                ],
                var clock when DualLaws.Inverted(clock).IsSome => [("unit jumps", DualLaws.UnitJumps(corner.Instance))],
                _ => [("normalisation", DualLaws.Normalisation(corner.Instance))],
            }
        );

    private static void Hold(int cases, Func<Corner, IEnumerable<(string Law, Either<SwfError, Verdict> Result)>> laws)
    {
        var (tried, refused) = (0, new List<(string Law, string Case)>());
        LawAttribute.ForAll(cases, Corner.Corners(), corner =>
        {
            var results = laws(corner).ToList();
            foreach (var (law, result) in results)
                result.Match(
                    verdict => Assert.True(verdict.Holds, $"{law}: {verdict}"), error => Assert.Equal(ErrorKind.Limit, error.Kind)
                );
            refused.AddRange(from found in results where found.Result.IsLeft select (found.Law, $"{corner}: {found.Result.Fault()}"));
            tried++;
        });
        Assert.All(refused.GroupBy(refusal => refusal.Law, refusal => refusal.Case), law =>
            Assert.True(law.Count() <= MostRefused(law.Key) * tried, $"{law.Key}: {law.Count()} of {tried} refused, first {law.First()}")
        );
    }
}
