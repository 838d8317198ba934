namespace Swf.Core.Processes;

/// <summary>
/// Selection between two types. It adds 2σX(1−X)(h + (1−2h)X) to the drift of the first one's share X, where σ is S times the time scale.
/// </summary>
public sealed record Selection
{
    internal Selection(double coefficient, double dominance, Arr<(double From, double Coefficient)> changes) =>
        (Coefficient, Dominance, Changes) = (coefficient, dominance, changes);

    /// <summary>No selection.</summary>
    public static Selection Neutral { get; } = new(0, 0.5, default);

    /// <summary>S: the first type's advantage for each copy and each unit of time, until the first change.</summary>
    public double Coefficient { get; internal init; }

    /// <summary>h: that type's dominance. At ½ its log-odds gain S in a unit of time.</summary>
    public double Dominance { get; internal init; }

    /// <summary>A new S from each of these rising times on.</summary>
    public Arr<(double From, double Coefficient)> Changes { get; internal init; }

    /// <summary>Each S, in order of time.</summary>
    internal IEnumerable<double> Coefficients => Changes.Select(change => change.Coefficient).Prepend(Coefficient);

    internal bool IsNeutral => Coefficient == 0 && (Changes.IsEmpty || Coefficients.All(s => s == 0));

    /// <summary>Checks that all is finite, and that the times of the changes rise.</summary>
    public static Either<SwfError, Selection> Create(
        double coefficient,
        double dominance,
        IEnumerable<(double From, double Coefficient)> changes
    ) =>
        from selection in Prelude.Right<SwfError, Selection>(new(coefficient, dominance, changes.ToArray())).Query()
        from _ in selection.Check
        select selection;

    /// <summary>The S that holds from this time on.</summary>
    internal double At(double time) => Changes.LastOrDefault(change => change.From <= time, (From: 0, Coefficient)).Coefficient;

    /// <summary>The stretches into which the changes cut a gap, each with its S. A gap of no length has one.</summary>
    internal IEnumerable<(double From, double To, double Coefficient)> Stretches(double from, double to) =>
        Changes.Select(change => change.From).Where(time => time > from && time < to).ToArray() is var cuts
            ? cuts.Prepend(from).Zip(cuts.Append(to), (start, end) => (start, end, At(start)))
            : [];

    private Checked Check =>
        Coefficients.CheckAll(s => double.IsFinite(s) ? Valid : SwfError.Invalid($"a selection coefficient must be finite, not {s}"))
        | (double.IsFinite(Dominance) ? Valid : SwfError.Invalid($"the dominance must be finite, not {Dominance}"))
        | (
            Changes.ForAll(change => double.IsFinite(change.From))
            && Changes.Zip(Changes.Skip(1), (a, b) => a.From < b.From).All(rises => rises)
                ? Valid
                : SwfError.Invalid($"the times at which selection changes must be finite, and each later than the one before")
        );
}
