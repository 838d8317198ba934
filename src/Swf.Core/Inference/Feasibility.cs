using Swf.Core.Mixtures;

namespace Swf.Core.Inference;

/// <summary>
/// Estimates the cost of a whole series from its sample sizes and gaps, so that a hopeless one is refused before any work.
/// Each step also checks its own size before it allocates.
/// </summary>
internal static class Feasibility
{
    private const int GridPoints = 48;

    public static SwfError? Check(MarkovModel model, Precision precision, Series series)
    {
        var (types, seen) = (model.Theta.Types, new double[series.Count + 1]);
        seen[0] = model.Initial.Level;
        for (var i = 0; i < series.Count; i++)
            seen[i + 1] = seen[i] + series[i].Counts.Total;
        if (Box.Simplex(types + 1, seen[^2]) * series.Count < Limits.Weights)
            return null;

        var memory = new Memory(model, precision.Tolerance / series.Count);
        var (caps, lifted) = (model.Initial.Layers[^1].Ceiling, false);
        double carried = seen[0], weights = 0, work = 0, stepWork = 0;
        for (var i = 0; i + 1 < series.Count; i++)
        {
            // What reaches the next sample is at most the latest samples, plus what outlives the time before them.
            var level = carried + series[i].Counts.Total;
            carried = level;
            for (var back = 1; back <= i + 1 && seen[i + 1] - seen[i + 2 - back] < carried; back += 1 + (back / 2))
                carried = Math.Min(carried, seen[i + 1] - seen[i + 2 - back] + memory.Survivors(series[i + 1].Time - series[i + 1 - back].Time));
            if (Limits.Level(level, Limits.PredictedLevel) is { } tooHigh)
                return tooHigh;

            caps = Counts.Add(caps, series[i].Counts.Values);
            var (widest, volume, top) = (Box.Widest(caps, (int)level), Box.Volume(caps, (int)level), (int)carried);
            var falls = Math.Min(1, memory.Spread(level, series[i + 1].Time - series[i].Time) / (level + 1));
            lifted = !precision.KeepsLattice && (lifted || !Banding.IsSparse(caps, 0, top));
            var kept = lifted ? Box.Simplex(types + 1, top) * falls : Box.Volume(caps, top);
            var cost = top == 0 ? 0 : types * (kept + (volume * falls * (lifted ? 1 : level / 2)));
            (weights, work, stepWork) = (Math.Max(weights, top == 0 ? 0 : kept + (2 * widest)), work + cost, Math.Max(stepWork, cost));
            for (var type = 0; type < types; type++)
                caps[type] = lifted ? top : Math.Min(caps[type], top);
        }

        return Limits.Size(weights, stepWork) ?? Limits.Size(0, work, Limits.SeriesWork);
    }

    /// <summary>How many lineages outlive a span, by Chernoff's bound: P(k or more) ≤ about exp(z·τₖ − tψ(z)) for z below λₖ.</summary>
    private sealed class Memory
    {
        private readonly MarkovModel model;
        private readonly double depth;
        private readonly double[] exponents = new double[GridPoints], levels = new double[GridPoints];

        public Memory(MarkovModel model, double allowance)
        {
            (this.model, depth) = (model, -Math.Log(Math.Max(allowance, 1e-300)));
            for (var i = 0; i < GridPoints; i++)
            {
                levels[i] = Math.Pow(1.4, i);
                exponents[i] = model.Clock.Exponent(model.Theta.Spectrum[levels[i]]) / model.TimeScale;
            }
        }

        public double Survivors(double span)
        {
            var (least, h) = (double.PositiveInfinity, Math.Max(1e-3, model.Theta.Total - 1));
            for (var i = 0; i < GridPoints && levels[i] - 1 < least; i++)
            {
                // The time to come down to k is τₖ = Σ_{j≥k} 1/λⱼ ≈ (2/h) log(1 + h/k), with h = |θ| − 1.
                var spare = (span * exponents[i]) - depth;
                if (spare > 0)
                    least = Math.Min(least, Math.Max(levels[i] - 1, Math.Floor(h / Numerics.Elementary.ExpM1(h * spare / (2 * model.Theta.Spectrum[levels[i]])))));
            }

            return least;
        }

        /// <summary>The number of levels that a fall can cover before its probability underflows.</summary>
        public double Spread(double level, double span) =>
            model.Clock is Clocks.Families.DriftClock && span / model.TimeScale * model.Clock.Exponent(model.Theta.Spectrum[level]) is var mean
                ? mean + (37 * Math.Sqrt(mean)) + 150
                : level + 1;
    }
}
