using FsCheck;
using FsCheck.Fluent;
using Swf.Core.Clocks;
using Swf.Core.Inference;
using Swf.Core.Inference.Spectral;
using Swf.Core.Mixtures;
using static Swf.Tests.Properties.Generators;

namespace Swf.Tests.Properties;

/// <summary>Data of two types that were made to surprise their model, and its answers by each route.</summary>
internal sealed record Surprise(Core.Clocks.Clock Clock, double[] Theta, Series Series)
{
    private static readonly Computation Unpruned = new() { Method = Method.Exact, Precision = Precision.Within(0).Value() };

    public double Sigma { get; init; }

    public double Dominance { get; init; } = 0.5;

    public Model Model => Model.Create(Mixture.Stationary(Core.Mixtures.Theta.Create(Theta).Value()), Clock, 1).Value();

    public static Gen<Core.Clocks.Clock> Memories =>
        from jumps in Clocks(0, 30).Where(clock => clock is { Regularity: Regularity.CutPlane, IsDrift: false }).ArrayOf(2)
        from drift in Between(0.01, 10)
        from outer in Clocks(0, 10)
        from spec in Gen.Elements(
            $"inverse({jumps[0]})",
            $"inverse({jumps[0]}+{jumps[1]})",
            FormattableString.Invariant($"inverse(drift({drift})+{jumps[0]})"),
            $"compose({outer},inverse({jumps[0]}))"
        )
        select Core.Clocks.Clock.Parse(spec).Value();

    // The share stays, creeps, or leaps, be it to an end, and neither the gaps nor θ take any notice.
    public static Arbitrary<Surprise> Surprises(Gen<Core.Clocks.Clock> clocks, int longest, int largest)
    {
        var anywhere = Gen.Choose(-200, 1200).Select(i => Math.Clamp(i / 1e3, 0, 1));
        var moves = Gen.Zip(Gen.Elements(0, 0.03, 0.1, 0.3, 1), anywhere);
        return (
            from clock in clocks
            from theta in Gen.Frequency((1, Between(1e-6, 1e3)), (2, Between(0.05, 20))).ArrayOf(2)
            from length in Gen.Choose(2, longest)
            from gaps in Between(1e-4, 3).ArrayOf(length)
            from sizes in Gen.OneOf(Between(1, largest), Between(largest / 10.0, largest)).ArrayOf(length)
            from start in anywhere
            from steps in moves.ArrayOf(length)
            let samples = sizes.Select((size, i) =>
            {
                var count = (int)Math.Round((int)size * steps[..i].Aggregate(start, (x, step) => x + (step.Item1 * (step.Item2 - x))));
                return new Observation(gaps[..i].Sum(), new([count, (int)size - count]));
            })
            select new Surprise(clock, theta, Series.Create(samples).Value())
        ).ToArbitrary();
    }

    public static Inferred<Belief>? OnLattice(Surprise p, Question question) =>
        Answer(new LatticeRoute(LatticeModel.Of(p.Model).Remembering(Executor.Serial), question, Unpruned.Precision, 0));

    public static Inferred<Belief>? Spectral(Surprise p, Question question) =>
        Answer(Assert.Single(SpectralRoute.Of(new(p.Model, Executor.Serial), question, Precision.Default, 0, isLastResort: true)));

    public static Inferred<Belief>? Answer(Route route) =>
        route.Answer(Executor.Serial, law => law).Case is Inferred<object> found ? found.Map(law => (Belief)law) : null;

    public override string ToString() => $"{Clock}, theta {string.Join(',', Theta)}, sigma {Sigma}, h {Dominance}, samples {Series}";
}
