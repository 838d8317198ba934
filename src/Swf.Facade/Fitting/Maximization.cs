using Swf.Core.Inference.Fitting;

namespace Swf;

/// <summary>A finished search, with its profiles: the lower and then the upper end for each parameter, or none.</summary>
internal sealed record Maximization(Objective Objective, Surface Surface, Summit Summit, Curvature? Curvature, ProfileEnd[] Ends)
{
    public const int MostRestarts = 3;

    public static Maximization Run(Objective objective, bool intervals, Meter meter)
    {
        var (threads, n) = (objective.Options.Inference.Threads, objective.Space.Free.Length);

        // The search takes about as long as two ends of an interval.
        var parts = intervals ? 2 * n : 0;
        Meter[] meters = [.. Enumerable.Range(0, 1 + parts).Select(i => meter.Part((i == 0 ? 2.0 : 1.0) / (2 + parts)))];
        (Surface Surface, Summit Summit) Climb(Point start)
        {
            // The noise at a poor start says little of that at the summit, where the survey goes on.
            var surface = objective.Surface(threads, objective.Noise(start.X), meters[0]);
            var summit = surface.Climb(start);
            return (surface with { Noise = objective.Noise(summit.Point.X) }, summit);
        }

        var (surface, summit) = Starts(objective, objective.Surface(threads, 0, meters[0]))
            .Select(Climb)
            .MaxBy(end => end.Summit.Point.Value);
        if (n == 0)
            return new(objective, surface, summit, null, []);
        for (var restarts = 0; ; restarts++)
        {
            (summit, var curvature) = surface.Survey(summit);
            var fit = new Maximization(objective, surface, summit, curvature, []);
            fit = intervals ? fit with { Ends = Profiling.Ends(fit, meters) } : fit;
            if (Higher(fit.Ends, summit, surface.Noise) is not { } higher)
                return fit;
            if (restarts == MostRestarts)
                return fit with { Summit = summit with { Converged = false } };
            (surface, summit) = Climb(higher);
        }
    }

    /// <summary>The highest point that the profiles came upon, if it is clearly above the summit.</summary>
    public static Point? Higher(ProfileEnd[] ends, Summit summit, double noise) =>
        ends.SelectMany(end => end.Trace).Where(p => p.Value >= summit.Point.Value + 2e-3 + (5 * noise)).MaxBy(p => p.Value);

    public FitResult Result()
    {
        var x = Summit.Point.X;
        ParameterEstimate Estimate(string name, Parameter p, int i) =>
            new(
                name,
                p.Value(x[i]),
                p.Slope(x[i]) * Curvature!.Errors[i],
                Ends.Length == 0 ? null : new(p.Value(Ends[2 * i].X), p.Value(Ends[(2 * i) + 1].X))
            );
        return new(Objective.Model(x), Objective.Full(x), [.. Surface.Parameters.SelectMany((p, i) => p.Names.Select(name => Estimate(name, p, i)))], [.. Diagnosing.Of(this)])
        {
            Dimension = x.Length,
            SearchError = Surface.Noise,
        };
    }

    /// <summary>The best of a few guesses from the data, and any start that the caller gave.</summary>
    private static List<Point> Starts(Objective objective, Surface surface)
    {
        var (space, options, total) = (objective.Space, objective.Options, objective.Guess.Total);
        double?[] totals = [total, 0.5 * objective.Guess.Shares.Length],
            factors = [1, 0.2, 4];
        var guesses = totals.SelectMany(t => factors.Select(f => space.Start(t, f))).DistinctBy(x => string.Join(' ', x));
        List<Point> starts = [guesses.Select(surface.At).MaxBy(point => point.Value)!];
        if (
            (options.Theta is not null && objective.Moves(FreeParameters.Theta))
            || (objective.Moves(FreeParameters.TimeScale) ? options.TimeScale is not null : objective.Moves(FreeParameters.Clock))
        )
        {
            var guessesScale = options.TimeScale is null && objective.Moves(FreeParameters.TimeScale);
            starts.Add(surface.At(space.Start(options.Theta is null ? total : null, guessesScale ? 1 : null)));
        }

        if (starts.FindAll(start => double.IsFinite(start.Value)) is [_, ..] feasible)
            return feasible;

        // This throws the limit that stands in the way.
        objective.Full(starts[0].X);
        throw new SwfLimitException(
            "the likelihood cannot be computed at any starting point; give other starting values, or more particles"
        );
    }
}
