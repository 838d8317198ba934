using Swf.Core.Clocks;
using Swf.Core.Inference;
using Swf.Core.Mixtures;
using static Swf.SavedFilter;

namespace Swf;

/// <summary>Between the lattice's filter and its saved form. Nothing is recomputed or rescaled on the way, so no bit changes.</summary>
internal static class SavedState
{
    public static SavedFilter Of(FilterState state)
    {
        var (model, (logMass, logPeak, shadow)) = (state.Model, state.Underflow);
        return new(
            FormatName,
            ItsVersion,
            model.Theta.Values.ToArray(),
            model.Clock.ToString(),
            SavedClock.Exponents(model.Clock),
            model.TimeScale,
            state.Precision.Tolerance,
            state.Precision.KeepsLattice,
            state.Time,
            state.Steps,
            state.LogLikelihood,
            state.PruningBound,
            SavedLaw.Of(state.Law),
            new(
                logMass,
                logPeak,
                shadow.Match(lost => lost.LogEvidence, double.NegativeInfinity),
                shadow.Match(lost => SavedLaw.Of(lost.Mixture), () => [])
            ),
            Checksum: ""
        );
    }

    public static FilterState Restore(SavedFilter saved, Clock? given)
    {
        var (logMass, logPeak, logShadow, shadow) = saved.Underflow;
        var wrong =
            !(saved.TimeScale > 0 && double.IsFinite(saved.TimeScale)) ? "timeScale"
            : saved.Tolerance is not (>= 0 and < 1) || (saved.KeepLattice && saved.Tolerance > 0) ? "tolerance"
            : !double.IsFinite(saved.Time) ? "time"
            : saved.Steps is < 0 or int.MaxValue ? "steps"
            : !double.IsFinite(saved.LogLikelihood) ? "logLikelihood"
            : !(saved.PruningBound >= 0 && double.IsFinite(saved.PruningBound)) ? "pruningBound"
            : !(logMass < 0) || double.IsNaN(logPeak) || !(logShadow < 0) || (shadow.Length == 0 && double.IsFinite(logShadow))
                ? "underflow"
            : null;
        if (wrong is not null)
            throw Damaged($"its {wrong} is out of range");

        var theta = Theta.Create(saved.Theta).Match(value => value, error => throw Damaged(error.Message));
        var law = SavedLaw.Restore(theta, saved.Law, "law");
        var precision = new InferenceOptions { Tolerance = saved.Tolerance, KeepLattice = saved.KeepLattice }.Precision;

        var clock =
            SavedClock.Restore(saved.Clock, saved.Exponents, given) as Subordinator ?? throw Damaged("its clock is no subordinator");

        // The initial law plays no part once the filter has started, so any with this θ will do.
        var model = new SwfModel(saved.Theta, new(clock), saved.TimeScale).Prepared.Lattice;
        return new(model, precision, law, saved.Time)
        {
            Steps = saved.Steps,
            LogLikelihood = saved.LogLikelihood,
            PruningBound = saved.PruningBound,
            Underflow = new(
                logMass,
                logPeak,
                shadow.Length == 0 ? LanguageExt.Prelude.None : new Conditioned(SavedLaw.Restore(theta, shadow, "shadow"), logShadow)
            ),
        };
    }
}
