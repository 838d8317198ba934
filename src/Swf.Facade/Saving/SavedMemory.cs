using Swf.Core.Inference;
using Swf.Core.Inference.Spectral;
using Swf.Core.Spectra;
using static Swf.SavedFilter;

namespace Swf;

/// <summary>
/// Version 2 of the saved filter, which is that under an inverse clock, field for field as docs/saved-state.md gives it.
/// Files are kept for good: never change it.
/// </summary>
internal sealed record SavedMemory(
    string Format,
    int Version,
    double[] Theta,
    string Clock,
    double[] Exponents,
    double TimeScale,
    double Tolerance,
    double Origin,
    double Time,
    int Samples,
    double LogLikelihood,
    double Error,
    SavedTraps Traps,
    double[][] Law,
    double[][] Shadow,
    string Checksum
) : ISaved
{
    public const int ItsVersion = 2;

    public IEnumerable<double> Numbers() =>
        Theta
            .Concat(Exponents)
            .Concat([TimeScale, Tolerance, Origin, Time, Samples, LogLikelihood, Error, Traps.Drift, Traps.Shortest, Traps.Longest])
            .Concat(Traps.Rates)
            .Concat(Traps.Weights)
            .Concat(Law.Concat(Shadow).SelectMany(row => row ?? throw Damaged("a row is null")));

    public static SavedMemory Of(OnlineState.InTraps state)
    {
        var (filter, model, traps) = (state.Filter, state.Filter.Model.Model, ((TrapChain)state.Filter.Chain).Traps);
        return new(
            FormatName,
            ItsVersion,
            model.Theta.Values.ToArray(),
            model.Clock.ToString(),
            SavedClock.Exponents(model.Clock),
            model.Time.Scale,
            filter.Allowance.Tolerance,
            state.Origin,
            filter.Time,
            filter.Sums.Samples,
            filter.Sums.LogLikelihood,
            filter.Sums.Error,
            new(traps.Drift, traps.Shortest, traps.Longest, traps.Rates, traps.Weights),
            filter.Law.Snapshot(),
            filter.Law.Snapshot(shadow: true),
            Checksum: ""
        );
    }

    public OnlineState Restore(Clock? given)
    {
        if (Wrong() is { } field)
            throw Damaged($"its {field} is out of range");
        var theta = Core.Mixtures.Theta.Create(Theta).Match(value => value, error => throw Damaged(error.Message));
        var prepared = new SwfModel(theta.Values.ToArray(), new(SavedClock.Restore(Clock, Exponents, given)), TimeScale).Prepared;
        if (prepared.Model.IsMarkov || prepared.Spectral.Case is not SpectralModel model)
            throw Damaged("its model has no traps");

        var law = new Expansion(model.Bases, new double[Law.Length]);
        for (var state = 0; state < Law.Length; state++)
        {
            law.Add(2 * state, Law[state], 1);
            law.Add((2 * state) + 1, Shadow[state], 1);
        }

        var chain = model.ChainOf(new(Traps.Drift, Traps.Rates, Traps.Weights, Traps.Shortest, Traps.Longest));
        var filter = new SpectralFilter(model, chain, law, Time, new(Tolerance, true)) { Sums = new(Samples, LogLikelihood, Error) };
        return new OnlineState.InTraps(filter, Origin);
    }

    private string? Wrong()
    {
        bool IsLaw(double[][] rows) =>
            rows.Length == Traps.Rates.Length + 1
            && Array.TrueForAll(rows, row => row.Length == Law[0].Length && row.Length is > 0 and <= 2 * Eigenbasis.MostSize);
        return !Numbers().All(double.IsFinite) ? "size of a number"
            : !(TimeScale > 0) ? "timeScale"
            : Tolerance is not (>= 0 and < 1) ? "tolerance"
            : Time < Origin ? "time"
            : Samples is < 0 or int.MaxValue ? "samples"
            : Error < 0 ? "error"
            : Traps.Drift < 0 || Traps.Rates.Length is 0 or > 10_000 || Traps.Weights.Length != Traps.Rates.Length ? "traps"
            : Traps.Rates.Concat(Traps.Weights).Append(Traps.Shortest).Append(Traps.Longest).Min() <= 0 ? "traps"
            : !IsLaw(Law) || Math.Abs(Law.Sum(row => row[0]) - 1) > 1e-6 ? "law"
            : !IsLaw(Shadow) || Shadow.Sum(row => row[0]) < 0 ? "shadow"
            : null;
    }
}

internal sealed record SavedTraps(double Drift, double Shortest, double Longest, double[] Rates, double[] Weights);
