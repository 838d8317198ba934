using Swf.Core.Clocks;

namespace Swf.Core.Inference.Fitting;

/// <summary>A value of every parameter.</summary>
internal sealed record Setting(double[] Theta, double TimeScale, Clock Clock);

/// <summary>The parameters that a fit moves, their ranges, and the map from their coordinates to a model.</summary>
internal sealed class ParameterSpace
{
    private readonly Clock clock;
    private readonly Guess guess;
    private readonly int types;
    private readonly bool shared;
    private readonly int[] pace;
    private readonly double speed;

    // All numbers in one row: θ, the time scale, and the clock's. A free parameter knows its place there.
    private readonly double[] given;
    private readonly List<int> places = [];

    public ParameterSpace(Setting setting, Guess guess, bool freeTheta, bool freeScale, bool freeClock, bool sharedTheta = false)
    {
        var (slots, free) = (ClockParameters.Of(setting.Clock), new List<Parameter>());
        (clock, this.guess, types, pace) = (setting.Clock, guess, setting.Theta.Length, ClockParameters.Pace(setting.Clock));
        given = [.. setting.Theta, setting.TimeScale, .. slots.ConvertAll(slot => slot.Value)];
        speed = clock is Subordinator levy ? levy.Exponent(1.0) : 1;
        void Add(int place, Parameter parameter)
        {
            places.Add(place);
            free.Add(parameter);
        }

        shared = freeTheta && sharedTheta;
        if (shared)
            Add(0, Parameter.Positive("theta", 1e-3, 1e4, 1, 2) with { Names = [.. setting.Theta.Select((_, k) => Invariant($"theta.{k + 1}"))] });
        for (var k = 0; freeTheta && !shared && k < types; k++)
            Add(k, Parameter.Positive(Invariant($"theta.{k + 1}"), 1e-3, 1e4, 1, 2));
        if (freeScale)
            Add(types, Parameter.Positive("timeScale", 1e-7 * guess.Gap * speed, 1e6 * guess.Span * speed, guess.Span * speed, 3));
        for (var i = 0; freeClock && i < slots.Count; i++)
        {
            var (name, value, isFraction) = slots[i];
            var setsPace = Array.IndexOf(pace, i) >= 0;

            // Under a fixed time scale the clock's pace does its work, and needs as wide a range.
            var (centre, reach) =
                setsPace && !freeScale ? (value * setting.TimeScale / (guess.Span * speed), 1e3) : (value > 0 ? value : 1, 1);
            centre = Math.Clamp(centre, 1e-40, 1e40);
            var positive = Parameter.Positive(name, 1e-3 * centre / reach, 1e4 * centre * reach, centre, reach > 1 ? 3 : 2);
            if (setsPace && freeScale && i == pace[0])
                Held = slots[i];
            else
                Add(types + 1 + i, isFraction ? Parameter.Fraction(name) : positive);
        }

        Free = [.. free];
    }

    public Parameter[] Free { get; }

    /// <summary>The clock's parameter that stays as given, since the time scale does the same as it.</summary>
    public ClockParameters.Slot? Held { get; }

    public Setting At(double[] x)
    {
        double[] all = [.. given];
        for (var i = 0; i < x.Length; i++)
            all[places[i]] = Free[i].Value(x[i]);
        if (shared)
            Array.Fill(all, all[0], 0, types);
        return new(all[..types], all[types], ClockParameters.With(clock, all[(types + 1)..]));
    }

    /// <summary>A start: the given θ or one of this total, and the given pace or the guessed time scale times a factor.</summary>
    public double[] Start(double? total, double? factor)
    {
        double[] all = [.. given];
        for (var k = 0; total is not null && k < types; k++)
            all[k] = Math.Max(0.1, total.Value * guess.Shares[k]);
        if (factor * guess.TimeScale * speed is { } scale)
        {
            all[types] = scale;
            foreach (var place in places.Contains(types) ? [] : pace)
                all[types + 1 + place] *= given[types] / scale;
        }

        var x = new double[Free.Length];
        for (var i = 0; i < x.Length; i++)
            x[i] = Free[i].Coordinate(all[places[i]]);
        return x;
    }
}
