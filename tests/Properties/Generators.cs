using System.Globalization;
using FsCheck;
using FsCheck.Fluent;
using Swf.Core.Clocks;

namespace Swf.Tests.Properties;

public sealed record Gap(double Value);

/// <summary>A prior under any clock, a time, and two points of the simplex that are not close.</summary>
public sealed record PriorProblem(Clock Clock, double[] Theta, double Time, double[] From, double[] To)
{
    public SwfPrior Prior => new(Theta, Clock);

    public override string ToString() =>
        $"{Clock}, theta {string.Join(',', Theta)}, t {Time}, from {string.Join(',', From)} to {string.Join(',', To)}";
}

/// <summary>Two inverse stages, each on a subordinator's time.</summary>
public sealed record Nested(Clock Clock);

public sealed record DualProblem(Subordinator Clock, double Total, int Level);

public record Problem(Subordinator Clock, double[] Theta, Sample[] Samples)
{
    public SwfModel Model => new(Theta, Swf.Clock.Parse(Clock.ToString()));

    public sealed override string ToString() =>
        $"{Clock}, theta {string.Join(',', Theta)}, samples {string.Join(' ', Samples.Select(s => $"{s.Time}:{string.Join(',', s.Counts)}"))}";
}

/// <summary>Small and tame enough for the paper's formulas in doubles.</summary>
public sealed record SmallProblem(Subordinator Clock, double[] Theta, Sample[] Samples) : Problem(Clock, Theta, Samples);

public static class Generators
{
    public static Arbitrary<Subordinator> Subordinators() => Clocks(2, 100).ToArbitrary();

    public static Arbitrary<Clock> AnyClocks() => AnyClock(10).ToArbitrary();

    public static Arbitrary<PriorProblem> PriorProblems() =>
        (
            from types in Gen.Choose(2, 4)
            from clock in AnyClock(3)
            from theta in Gen.OneOf(Between(0.05, 10), Gen.Constant(0.5)).ArrayOf(types)
            from time in Between(0.05, 3)
            from x in Gen.Choose(1, 9).ArrayOf(types)
            from u in Gen.Choose(1, 9).ArrayOf(types)
            select new PriorProblem(
                clock,
                theta,
                time,
                Shares([x[0] + x.Sum(), .. x[1..]]),
                Shares([u[0], .. u[1..].Select(n => n + (2 * u[0]))])
            )
        ).ToArbitrary();

    public static Arbitrary<Nested> NestedClocks() =>
        (
            from parts in Clocks(0, 3).Where(clock => clock.Regularity == Regularity.CutPlane && clock.Growth > 0.3).ArrayOf(4)
            select new Nested(Clock.Parse($"compose(compose(inverse({parts[0]}),{parts[1]}),compose(inverse({parts[2]}),{parts[3]}))"))
        ).ToArbitrary();

    public static Arbitrary<Gap> Gaps() => Between(1e-8, 1e3).Select(value => new Gap(value)).ToArbitrary();

    public static Arbitrary<DualProblem> DualProblems() =>
        (
            from clock in Clocks(2, 100)
            from total in Gen.OneOf(Between(1e-4, 1e3), Gen.Elements(1, 1 - 1e-9, 1 + 1e-9, 2))
            from level in Between(1, clock is Core.Clocks.Families.PowerLawClock ? 600 : 120)
            select new DualProblem(clock, total, (int)level)
        ).Shrinking(p => p.Level > 1 ? [p with { Level = p.Level / 2 }, p with { Level = p.Level - 1 }] : []);

    public static Arbitrary<Problem> Problems() =>
        (
            from types in Gen.Frequency((4, Gen.Constant(2)), (2, Gen.Constant(3)), (2, Gen.Choose(4, 8)))
            from clock in Clocks(1, 100)
            from theta in Gen.OneOf(Between(1e-4, 1e3), Between(0.1, 3)).ArrayOf(types)
            from samples in Samples(
                types,
                types switch
                {
                    2 => 60,
                    3 => 12,
                    4 => 5,
                    _ => 2,
                },
                types > 3 ? 4 : 8,
                Between(1e-6, 1e2)
            )
            select new Problem(clock, theta, samples)
        ).Shrinking(Fewer);

    public static Arbitrary<SmallProblem> SmallProblems() =>
        (
            from types in Gen.Choose(2, 5)
            from clock in Clocks(1, 3)
            from theta in Between(0.1, 5).ArrayOf(types)
            from samples in Samples(types, 3, 4, Between(0.05, 3))
            select new SmallProblem(clock, theta, samples)
        ).Shrinking(Fewer);

    /// <summary>Uniform in the logarithm, rounded to three digits so that a counterexample is short.</summary>
    public static Gen<double> Between(double low, double high) =>
        Gen.Choose(0, 10_000).Select(i => double.Parse($"{low * Math.Pow(high / low, i / 1e4):G3}", CultureInfo.CurrentCulture));

    public static Gen<Subordinator> Clocks(int depth, double range)
    {
        var size = Between(1 / range, range);
        Gen<double> Value(ClockParameter parameter) =>
            parameter.Domain switch
            {
                Domain.Fraction => Gen.Choose(5, 95).Select(i => i / 100.0),
                Domain.NonNegative => Gen.Frequency((1, Gen.Constant(0.0)), (4, size)),
                _ => size,
            };
        var simple =
            from family in Gen.Elements(Family.All)
            from values in Gen.CollectToArray(family.Parameters, Value)
            select family.Create(values).Value();
        if (depth == 0)
            return simple;
        var part = Clocks(depth - 1, range);
        return Gen.Frequency(
            (4, simple),
            (1, part.Zip(part, (a, b) => Subordinator.Sum(a, b).Value())),
            (1, part.Zip(part, (a, b) => Subordinator.Compose(a, b).Value()))
        );
    }

    private static double[] Shares(int[] parts) => [.. parts.Select(part => part / (double)parts.Sum())];

    private static Gen<Clock> AnyClock(double range)
    {
        var levy = Clocks(1, range).Select(clock => Clock.Parse(clock.ToString()));
        static Clock Inverse(Subordinator clock) =>
            Clock.Parse(double.IsFinite(clock.TotalRate) ? $"inverse(drift(0.5)+{clock})" : $"inverse({clock})");
        var inverse = Clocks(1, range).Select(Inverse);
        var smooth = Clocks(0, range).Where(clock => clock.Regularity == Regularity.CutPlane).Select(Inverse);
        return Gen.Frequency(
            (3, levy),
            (3, inverse),
            (2, levy.Zip(inverse, Clock.Compose)),
            (2, smooth.Zip(levy, Clock.Compose)),
            (1, smooth.Zip(smooth, Clock.Compose))
        );
    }

    // Some samples are empty, and some hold one type alone, so that neighbours contradict each other.
    private static Gen<Sample[]> Samples(int types, int size, int most, Gen<double> gaps)
    {
        var draw = Gen.Choose(0, types - 1);
        var counts =
            from n in Gen.Choose(0, size)
            from drawn in Gen.Frequency((3, draw.ArrayOf(n)), (1, draw.Select(type => Enumerable.Repeat(type, n).ToArray())))
            select Enumerable.Range(0, types).Select(type => drawn.Count(d => d == type));
        return from length in Gen.Choose(1, most)
               from steps in gaps.ArrayOf(length)
               from all in counts.ArrayOf(length)
               select all.Select((y, i) => new Sample(steps.Take(i).Sum(), y)).ToArray();
    }

    private static Arbitrary<T> Shrinking<T>(this Gen<T> values, Func<T, IEnumerable<T>> smaller) => Arb.From(values, smaller);

    private static IEnumerable<T> Fewer<T>(T problem)
        where T : Problem =>
        Enumerable
            .Range(0, problem.Samples.Length > 1 ? problem.Samples.Length : 0)
            .Select(skip => (T)((Problem)problem with { Samples = [.. problem.Samples.Where((_, i) => i != skip)] }));
}
