using Swf.Core.Clocks;
using Swf.Core.Duals;
using Swf.Core.Mixtures;
using Swf.Core.Processes;

namespace Swf.Core.Laws;

/// <summary>
/// The values at which a law is checked: a prior, a model time after the origin, a sample at each end of that gap, and two points.
/// </summary>
public sealed record Instance
{
    private Instance(Theta theta, Clock clock, double time, Counts first, Counts second, Shares from, Shares to) =>
        (Theta, Clock, Time, First, Second, From, To) = (theta, clock, time, first, second, from, to);

    internal Theta Theta { get; }

    internal Clock Clock { get; }

    internal double Time { get; }

    internal Counts First { get; }

    internal Counts Second { get; }

    internal Shares From { get; }

    internal Shares To { get; }

    /// <summary>The level from which the laws of the dual start.</summary>
    internal int Level => Math.Max(3, First.Total + Second.Total);

    internal Kernel Kernel => At(Time);

    internal Mixture Prior => Mixture.Stationary(Theta);

    /// <summary>Checks that the parts have the same types, and that the time lies between 1e-50 and 1e50.</summary>
    public static Either<SwfError, Instance> Create(
        Theta theta,
        Clock clock,
        double time,
        Counts first,
        Counts second,
        Shares from,
        Shares to
    ) =>
        (theta.CheckTypes(first) | theta.CheckTypes(second) | from.CheckTypes(theta) | to.CheckTypes(theta) | CheckTime(time))
            .Then(() => new Instance(theta, clock, time, first, second, from, to));

    /// <summary>All its values.</summary>
    public override string ToString() => Invariant($"{Clock}, θ = {Theta}, t = {Time}, {First} then {Second}, from {From} to {To}");

    internal Kernel At(double time) => (Kernel)Kernel.Transition(Theta, Clock, time);

    internal Either<SwfError, DualRow> Row(int level, double? time = null) => At(time ?? Time).Row(level, level);

    /// <summary>A law at the origin, carried over the gap; and a bound on the total variation that the rows' absolute errors add.</summary>
    internal Either<SwfError, (Mixture Law, double Error)> Predict(Mixture law, bool keepLattice = false) =>
        from row in Row(law.Level).Query()
        let algebra = new RowAlgebra(Theta.Spectrum, law.Level)
        from predicted in Prediction.Apply(law, level => algebra.Lower(row.Values, level), 0, keepLattice)
        select (predicted.Mixture, 2 * (law.Level + 1) * row.AbsoluteError);

    /// <summary>Every sample of this size.</summary>
    internal IEnumerable<Counts> Samples(int size) =>
        Runs.Points(new([.. Enumerable.Repeat(size, Theta.Types)], size), size).Select(point => new Counts(point));

    private static Checked CheckTime(double time) =>
        time is >= 1e-50 and <= 1e50
            ? Valid
            : SwfError.Invalid($"the time of a law's instance must lie between 1e-50 and 1e50, not {time}");
}
