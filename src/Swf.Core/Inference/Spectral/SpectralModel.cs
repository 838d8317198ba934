using System.Numerics;
using Swf.Core.Clocks;
using Swf.Core.Numerics;
using Swf.Core.Spectra;

namespace Swf.Core.Inference.Spectral;

/// <summary>An inverse clock's traps, with their step over each gap. A departure's level is 0 forwards, and 1 backwards.</summary>
internal sealed record TrapChain(Traps Traps, Func<Departure, TrapStep> Steps);

/// <summary>A model of two types in its eigenbasis, with the tables that its series share.</summary>
internal sealed class SpectralModel
{
    private const int MostComponents = 1000;

    private readonly Executor memory;
    private readonly Option<JumpParts> inverted;
    private readonly Func<Departure, Eigenbasis> bases;

    private SpectralModel(Model model, Option<Subordinator> outer, Option<JumpParts> inverted, Executor memory)
    {
        (Model, this.inverted, this.memory, Jacobi) = (model, inverted, memory, new(model.Theta[0], model.Theta[1]));
        var exponent = outer.Match<Func<double, double>>(clock => clock.Exponent, () => lambda => lambda);
        bases = memory.Memoize((Departure size) => new Eigenbasis(Jacobi, size.Level, exponent), basis => 6 * basis.Size);
        Bases = size => bases(new(Math.Max(128, (int)BitOperations.RoundUpToPowerOf2((uint)size)), 0));
    }

    public Model Model { get; }

    public Jacobi Jacobi { get; }

    /// <summary>Tables of at least a size.</summary>
    public Func<int, Eigenbasis> Bases { get; }

    /// <summary>A subordinator's step over a gap, for tables whose size is the level.</summary>
    public Func<Departure, double[]> Dampings =>
        field ??= memory.Memoize((Departure over) => Damping.Factors(Bases(over.Level), over.Gap), factors => factors.Length);

    /// <summary>The matrices of small samples, for series that share them.</summary>
    public SampleMatrices Samples => field ??= Sharing();

    private Func<Departure, TrapChain> Chains =>
        field ??= memory.Memoize((Departure range) => ChainOf(Traps.Of((JumpParts)inverted, range.Gap, range.Allowance)), _ => 1 << 16);

    private Func<Departure, GaussRule> Rules =>
        field ??= memory.Memoize((Departure size) => RuleOf(size.Level), rule => 2 * rule.Nodes.Length);

    /// <summary>For two types, under a subordinator, or under one that runs on an inverse clock that has <see cref="Traps"/>.</summary>
    public static Option<SpectralModel> Of(Model model, Executor memory) =>
        Stages.Of(model.Clock) is { Inner.IsNone: true } stages
        && stages.Inverted.Bind(Traps.PartsOf) is var parts
        && parts.IsSome == stages.Inverted.IsSome
        && model.Theta.Types == 2
        && model.Initial.Layers.Sum(layer => layer.Weights.Length) <= MostComponents
            ? new SpectralModel(model, stages.Outer, parts, memory)
            : None;

    /// <summary>The traps for gaps from the shortest up, over so long a span of model time; none under a subordinator.</summary>
    public Option<TrapChain> Chain(double shortest, double longest) => inverted.IsSome ? Chains(new(0, shortest, longest)) : None;

    public TrapChain ChainOf(Traps traps) =>
        new(traps, memory.Memoize((Departure over) => new TrapStep(traps, over.Gap, backward: over.Level == 1), step => step.Size));

    /// <summary>A Gauss rule of Beta(θ) with at least so many nodes. Near sizes share one.</summary>
    public GaussRule Rule(int nodes)
    {
        var grain = Math.Max(16, (1 << int.Log2(nodes)) / 4);
        return Rules(new((nodes + grain - 1) / grain * grain, 0));
    }

    private SampleMatrices Sharing()
    {
        const int Radix = Factors.Most + 1;
        var known = memory.Memoize(
            (Departure key) => Factors.AsMatrix(Bases, key.Level / Radix, key.Level % Radix, (int)key.Gap, (int)key.Allowance),
            matrix => matrix.Rows.Store.Length
        );
        return (sample, rows, columns) => known(new((sample[0] * Radix) + sample[1], rows, columns));
    }

    private GaussRule RuleOf(int nodes) =>
        GaussRule.Of([.. Enumerable.Range(0, nodes).Select(Jacobi.Diagonal)], [.. Enumerable.Range(0, nodes).Select(Jacobi.Off)]);
}
