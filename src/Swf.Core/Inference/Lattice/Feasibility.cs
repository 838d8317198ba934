using Swf.Core.Clocks;
using Swf.Core.Mixtures;
using static Swf.Core.Numerics.Elementary;

namespace Swf.Core.Inference;

/// <summary>The estimated cost of a pass of the exact filter.</summary>
/// <param name="Limits">The limits that it passes.</param>
/// <param name="Work">The weights visited.</param>
/// <param name="Sizes">The weights in the prediction for each stop.</param>
/// <param name="Levels">That prediction's level.</param>
internal sealed record Cost(Checked Limits, double Work, double[] Sizes, double[] Levels)
{
    public static Cost Nothing { get; } = new(Valid, 0, [], []);
}

/// <summary>
/// Estimates the cost of a whole series from its sample sizes and gaps, so that a hopeless one is refused before any work.
/// Each step also checks its own size before it allocates.
/// </summary>
internal static class Feasibility
{
    /// <summary>Whether even the whole lattice is so small that no estimate is needed.</summary>
    public static bool IsTiny(Model model, Observation[] stops) =>
        Math.Pow(Box.Simplex(model.Theta.Types, model.Initial.Level + stops.Sum(stop => (double)stop.Counts.Total)), 2) * stops.Length
        < 1e8;

    /// <summary>The filter from an initial law through the stops, in the order given.</summary>
    public static Cost Of(Model model, Mixture initial, Precision precision, Observation[] stops)
    {
        var (types, seen, sizes, levels) = (
            model.Theta.Types,
            new double[stops.Length + 1],
            new double[stops.Length],
            new double[stops.Length]
        );
        (seen[0], sizes[0], levels[0]) = (initial.Level, 1, initial.Level);
        for (var i = 0; i < stops.Length; i++)
            seen[i + 1] = seen[i] + stops[i].Counts.Total;

        var memory = new Survival(model, precision.Tolerance / stops.Length);
        var (caps, lifted) = (initial.Layers[^1].Ceiling, false);
        double weights = 0,
            work = 0,
            stepWork = 0;
        for (var i = 0; i + 1 < stops.Length; i++)
        {
            // What reaches the next stop is at most the latest samples, plus what outlives the time before them.
            double Span(int back) => Math.Abs(model.Time.Between(stops[i + 1 - back].Time, stops[i + 1].Time));
            var level = levels[i] + stops[i].Counts.Total;
            var carried = level;
            for (var back = 1; back <= i + 1 && seen[i + 1] - seen[i + 2 - back] < carried; back += 1 + (back / 2))
                carried = Math.Min(carried, seen[i + 1] - seen[i + 2 - back] + memory.Survivors(Span(back)));
            if (Limits.CheckLevel(level, Limits.PredictedLevel) is { IsFail: true } tooHigh)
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

        return new(Check(weights, stepWork, work), work, sizes, levels);
    }

    /// <summary>The smoother: both filters, the predictions that it holds, and their products at the stops asked for.</summary>
    public static Cost OfSmoother(Model model, Precision precision, Observation[] stops, Func<int, bool> asked)
    {
        var (forward, backward) = (
            Of(model, model.Initial, precision, stops),
            Of(model, Mixture.Stationary(model.Theta), precision, [.. Enumerable.Reverse(stops)])
        );

        // Under jumps a prediction has lower bands too, and a whole product takes them as they are.
        var bands = model.Clock is Subordinator { IsDrift: true } || model.Theta.Types == 2 ? 1 : 2;
        double held = 0,
            work = forward.Work + backward.Work,
            stepWork = 0;
        for (int i = 0, j = stops.Length - 1; j >= 0; i++, j--)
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
            Limits = forward.Limits.Bind(_ => backward.Limits).Bind(_ => Check(held, stepWork, work)),
        };
    }

    private static Checked Check(double weights, double stepWork, double work) =>
        Limits.CheckSize(weights, stepWork).Bind(_ => Limits.CheckSize(0, work, Limits.SeriesWork));

    /// <summary>
    /// How many lineages outlive a span of model time, by Chernoff's bound: P(k or more) ≤ about exp(z·τₖ − tψ(z)) for z below λₖ.
    /// A clock with memory has no ψ, and may forget nothing.
    /// </summary>
    private sealed class Survival(Model model, double allowance)
    {
        private readonly double depth = -Math.Log(Math.Max(allowance, 1e-300));
        private readonly (double Level, double Rate, double Exponent)[] grid = model.Clock is Subordinator levy
            ?
            [
                .. from i in Enumerable.Range(0, 48)
                let level = Math.Pow(1.4, i)
                let z = model.Theta.Spectrum[level]
                select (level, z, levy.Exponent(z)),
            ]
            : [];

        public double Survivors(double span)
        {
            // The time to come down to k is τₖ = Σ_{j≥k} 1/λⱼ ≈ (2/h) log(1 + h/k), with h = |θ| − 1.
            var (least, h) = (double.PositiveInfinity, Math.Max(1e-3, model.Theta.Total - 1));
            for (var i = 0; i < grid.Length && grid[i].Level - 1 < least; i++)
            {
                // Only the bound at λ₁ can show that no lineage is left, which is to say that a step costs nothing.
                var (level, rate, exponent) = grid[i];
                if ((span * exponent) - depth is > 0 and var spare)
                    least = Math.Min(least, Math.Max(Math.Max(level - 1, Math.Min(i, 1)), Math.Floor(h / ExpM1(h * spare / (2 * rate)))));
            }

            return least;
        }

        /// <summary>The number of levels that a fall can cover before its probability underflows.</summary>
        public double Spread(double level, double span) =>
            model.Clock is Subordinator { IsDrift: true } drift && span * drift.Exponent(model.Theta.Spectrum[level]) is var mean
                ? mean + (37 * Math.Sqrt(mean)) + 150
                : level;
    }
}
