using Swf.Core.Clocks;
using Swf.Core.Duals;
using Swf.Core.Mixtures;
using Rows = System.Func<Swf.Core.Inference.Departure, LanguageExt.Either<Swf.Core.SwfError, Swf.Core.Duals.DualRow>>;

namespace Swf.Core.Inference;

/// <summary>A prediction as it is asked for: from a level, over a gap of model time, with what pruning may change.</summary>
internal readonly record struct Departure(int Level, double Gap, double Allowance = 0)
{
    // A record's own comparison goes through generic comparers, which cost most of a look-up.
    public bool Equals(Departure other) => Level == other.Level && Gap == other.Gap && Allowance == other.Allowance;

    public override int GetHashCode() => Gap.GetHashCode() ^ (Level * 7919) ^ (Allowance.GetHashCode() >> 1);
}

/// <summary>
/// A model with its dual's rows. Under a subordinator they serve every gap. Under any other clock they serve only the first from the
/// origin, and may have an absolute error, which is carried, like underflow, into a bound on the result.
/// </summary>
internal sealed record LatticeModel
{
    private readonly Rows rows,
        lowered;

    public LatticeModel(Model model, Rows rows, Func<Rows, Rows> memoize) =>
        (Model, this.rows, lowered) = (model, memoize(rows), memoize(Lowered));

    public Model Model { get; }

    public Theta Theta => Model.Theta;

    public static LatticeModel Of(Model model) => new(model, from => RowOf(model, from), rows => rows);

    /// <summary>The same, with its rows remembered for as long as it lives.</summary>
    public LatticeModel Remembering(Executor memory) =>
        new(Model, rows, compute => memory.Memoize(compute, row => row.Match(found => found.Values.Length, _ => 0)));

    /// <summary>The filter at its origin. It shares the tolerance among so many predictions, or for 0 among an unknown number.</summary>
    public FilterState Start(Precision precision, double origin, int steps) =>
        new(this, precision, Model.Initial, origin) { PlannedSteps = steps };

    /// <summary>From its origin any clock's law at one time is known. Only a second gap needs the Markov property.</summary>
    public bool Reaches(Observation[] stops, double origin) => Model.IsMarkov || stops.Count(stop => stop.Time != origin) <= 1;

    /// <summary>The dual's row over a gap of model time. Near levels share one row from just above them, so that it is met again.</summary>
    public Either<SwfError, double[]> Row(double gap, int level) => lowered(new(level, gap)).Map(row => row.Values);

    /// <summary>That row's summed absolute error, where it is more than underflow.</summary>
    public double RowError(double gap, int level) =>
        rows(new(Above(level), gap))
            .Match(row => row.AbsoluteError > DualRow.Underflow ? row.Values.Length * row.AbsoluteError : 0, _ => 0);

    public bool Equals(LatticeModel? other) => Model == other?.Model;

    public override int GetHashCode() => Model.GetHashCode();

    private static Either<SwfError, DualRow> RowOf(Model model, Departure from) =>
        model.Clock is Subordinator levy
            ? SubordinatorRows.Of(levy, new(model.Theta.Spectrum, from.Level), from.Gap).Map(row => new DualRow(row))
            : DualRow.Of(Stages.Of(model.Clock), new(model.Theta.Spectrum, from.Level), from.Level + 1, from.Gap);

    private static int Above(int level)
    {
        var grain = level <= 64 ? 64 : Math.Clamp(1 << (int.Log2(level) - 3), 16, 128);
        return (level + grain - 1) / grain * grain;
    }

    private Either<SwfError, DualRow> Lowered(Departure from) =>
        rows(new(Above(from.Level), from.Gap))
            .Map(row => new DualRow(new RowAlgebra(Theta.Spectrum, Above(from.Level)).Lower(row.Values, from.Level)));
}
