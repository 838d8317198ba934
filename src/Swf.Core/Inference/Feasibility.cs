using Swf.Core.Mixtures;

namespace Swf.Core.Inference;

/// <summary>A time on the filter's way, with its sample, which may be empty.</summary>
internal record Stop(double Time, Counts Counts);

/// <summary>The estimated cost of a pass of the exact filter.</summary>
/// <param name="Fault">The first limit that it passes.</param>
/// <param name="Work">The weights visited.</param>
/// <param name="Sizes">The weights in the prediction for each stop.</param>
/// <param name="Levels">That prediction's level.</param>
internal sealed record Cost(SwfError? Fault, double Work, double[] Sizes, double[] Levels);

/// <summary>
/// Estimates the cost of a whole series from its sample sizes and gaps, so that a hopeless one is refused before any work.
/// Each step also checks its own size before it allocates.
/// </summary>
internal static class Feasibility
{
    /// <summary>Whether even the whole lattice is so small that no estimate is needed.</summary>
    public static bool IsTiny(MarkovModel model, IReadOnlyList<Stop> stops)
    {
        double level = model.Initial.Level;
        foreach (var stop in stops)
            level += stop.Counts.Total;
        return Math.Pow(Box.Simplex(model.Theta.Types, level), 2) * stops.Count < 1e8;
    }

    /// <summary>The filter from an initial law through the stops, in the order given.</summary>
    public static Cost Of(MarkovModel model, Mixture initial, Precision precision, IReadOnlyList<Stop> stops)
    {
        var (types, seen, sizes, levels) = (
            model.Theta.Types,
            new double[stops.Count + 1],
            new double[stops.Count],
            new double[stops.Count]
        );
        (seen[0], sizes[0], levels[0]) = (initial.Level, 1, initial.Level);
        for (var i = 0; i < stops.Count; i++)
            seen[i + 1] = seen[i] + stops[i].Counts.Total;

        var memory = new Memory(model, precision.Tolerance / stops.Count);
        var (caps, lifted) = (initial.Layers[^1].Ceiling, false);
        double weights = 0,
            work = 0,
            stepWork = 0;
        for (var i = 0; i + 1 < stops.Count; i++)
        {
            // What reaches the next stop is at most the latest samples, plus what outlives the time before them.
            double Span(int back) => Math.Abs(stops[i + 1].Time - stops[i + 1 - back].Time);
            var level = levels[i] + stops[i].Counts.Total;
            var carried = level;
            for (var back = 1; back <= i + 1 && seen[i + 1] - seen[i + 2 - back] < carried; back += 1 + (back / 2))
                carried = Math.Min(carried, seen[i + 1] - seen[i + 2 - back] + memory.Survivors(Span(back)));
            if (Limits.CheckLevel(level, Limits.PredictedLevel).ToError() is { } tooHigh)
                return new(tooHigh, double.PositiveInfinity, sizes, levels);

            caps = Counts.Add(caps, stops[i].Counts.Values);
            var (top, falls) = ((int)carried, (int)Math.Min(level, memory.Spread(level, Span(1))));
            var (descent, widest) = (Box.Volume(caps, (int)level - falls, (int)level), Box.Widest(caps, (int)level - falls, (int)level));
            lifted = !precision.KeepsLattice && (lifted || !Banding.IsSparse(caps, 0, top));
            for (var type = 0; type < types; type++)
                caps[type] = Math.Min(top, caps[type] + (lifted ? falls : 0));
            var ascent = Box.Volume(caps, Math.Max(0, top - falls), top);
            (sizes[i + 1], levels[i + 1]) = (lifted ? Box.Widest(caps, top, top) : ascent, top);
            if (top == 0)
                continue;
            var cost = types * (ascent + (descent * (lifted ? 1 : level / 2)));
            weights = Math.Max(weights, (2 * widest) + (lifted ? Banding.Held(ascent, Math.Min(top, falls) + 1) : ascent));
            (work, stepWork) = (work + cost, Math.Max(stepWork, cost));
        }

        return new(Limits.CheckSize(weights, stepWork).ToError() ?? Limits.CheckSize(0, work, Limits.SeriesWork).ToError(), work, sizes, levels);
    }

    /// <summary>The smoother: both filters, the predictions that it holds, and their products at the stops asked for.</summary>
    public static Cost OfSmoother(MarkovModel model, Precision precision, IReadOnlyList<Stop> stops, Func<int, bool> asked)
    {
        var (forward, backward) = (
            Of(model, model.Initial, precision, stops),
            Of(model, Mixture.Stationary(model.Theta), precision, [.. stops.Reverse()])
        );

        // Under jumps a prediction has lower bands too, and a whole product takes them as they are.
        var bands = model.Clock.IsDrift || model.Theta.Types == 2 ? 1 : 2;
        double held = 0,
            work = forward.Work + backward.Work,
            stepWork = 0;
        for (int i = 0, j = stops.Count - 1; j >= 0; i++, j--)
        {
            var product = asked(i)
                ? Math.Min(
                    bands * Product.Work(model.Theta.Types, forward.Sizes[i], forward.Levels[i], backward.Sizes[j], backward.Levels[j]),
                    precision.KeepsLattice
                        ? double.PositiveInfinity
                        : ProductMarginals.Work(
                            model.Theta,
                            forward.Levels[i],
                            forward.Levels[i] + stops[i].Counts.Total,
                            backward.Levels[j]
                        )
                )
                : 0;
            (held, work, stepWork) = (held + (asked(i) ? backward.Sizes[j] : 0), work + product, Math.Max(stepWork, product));
        }

        return forward with
        {
            Work = work,
            Fault = forward.Fault ?? backward.Fault ?? Limits.CheckSize(held, stepWork).ToError() ?? Limits.CheckSize(0, work, Limits.SeriesWork).ToError(),
        };
    }

    /// <summary>How many lineages outlive a span, by Chernoff's bound: P(k or more) ≤ about exp(z·τₖ − tψ(z)) for z below λₖ.</summary>
    private sealed class Memory
    {
        private const int GridPoints = 48;

        private readonly MarkovModel model;
        private readonly double depth;
        private readonly double[] exponents = new double[GridPoints],
            levels = new double[GridPoints];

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
                    least = Math.Min(
                        least,
                        Math.Max(
                            levels[i] - 1,
                            Math.Floor(h / Numerics.Elementary.ExpM1(h * spare / (2 * model.Theta.Spectrum[levels[i]])))
                        )
                    );
            }

            return least;
        }

        /// <summary>The number of levels that a fall can cover before its probability underflows.</summary>
        public double Spread(double level, double span) =>
            model.Clock.IsDrift && span / model.TimeScale * model.Clock.Exponent(model.Theta.Spectrum[level]) is var mean
                ? mean + (37 * Math.Sqrt(mean)) + 150
                : level;
    }
}
