namespace Swf.Core.Inference.Fitting;

/// <summary>A finished search, with its profiles: the lower and then the upper end for each coordinate, or none.</summary>
internal sealed record Maximization(Objective Objective, Surface Surface, Maximum Maximum, Curvature Curvature, ProfileEnd[] Ends)
{
    public const int MostRestarts = 3;

    /// <summary>Climbs from the guesses. If auto chose the exact method and that has no start, particles are tried.</summary>
    public static Either<SwfError, Maximization> Of(SeriesSet data, FitRequest request) =>
        from objective in Objective.Of(data, request).Query()
        from found in FromGuesses(objective)
            .BindLeft(fault =>
                fault.Kind == ErrorKind.Limit && request.Computation.Method == Method.Auto && objective.IsExact
                    ? FromGuesses(objective.By(Method.Particles)).MapLeft(_ => fault)
                    : fault
            )
        select found;

    /// <summary>Climbs from each of these points, and goes on from the best.</summary>
    public static Maximization From(Objective objective, Point[] starts)
    {
        // The search takes about as long as two ends of an interval.
        var (whole, ends) = (objective.Request.Executor, objective.Request.Intervals ? 2 * objective.Space.Free.Length : 0);
        var search = whole.Part(2.0 / (2 + ends));
        Executor[] profiles = [.. Enumerable.Range(0, ends).Select(_ => whole.Part(1.0 / (2 + ends)))];
        (Surface Surface, Maximum Maximum) Climb(Point start)
        {
            // The noise at a poor start says little of that at the maximum, where the survey goes on.
            var surface = objective.Surface(search, objective.Noise(start.X));
            var maximum = surface.Climb(start);
            return (surface with { Noise = objective.Noise(maximum.Point.X) }, maximum);
        }

        Maximization Settle((Surface Surface, Maximum Maximum) top, int restarts)
        {
            var (maximum, curvature) = top.Surface.Survey(top.Maximum);
            var bare = new Maximization(objective, top.Surface, maximum, curvature, []);
            var found = ends == 0 ? bare : bare with { Ends = Intervals.Ends(bare, search, profiles) };
            return Higher(found.Ends, maximum, top.Surface.Noise)
                .Match(
                    higher =>
                        restarts < MostRestarts
                            ? Settle(Climb(higher), restarts + 1)
                            : found with
                            {
                                Maximum = maximum with { Converged = false },
                            },
                    found
                );
        }

        return Settle(starts.Select(Climb).MaxBy(top => top.Maximum.Point.Value), 0);
    }

    /// <summary>The highest point that the profiles came upon, if it is clearly above the maximum.</summary>
    public static Option<Point> Higher(ProfileEnd[] ends, Maximum maximum, double noise) =>
        Prelude.Optional(
            ends.SelectMany(end => end.Trace).Where(p => p.Value >= maximum.Point.Value + 2e-3 + (5 * noise)).MaxBy(p => p.Value)
        )!;

    public Either<SwfError, Fit> Result() =>
        from score in Objective.Full(Maximum.Point.X).Query()
        let estimates = Objective.Space.Numbers.Select(number => Estimate(number.Number.Name, number.Coordinate))
        select new Fit(Objective.Space.At(Maximum.Point.X), score, estimates.ToArray(), Diagnosing.Of(this).ToArray())
        {
            Dimension = Surface.Dimension,
            SearchError = Surface.Noise,
            Search = new(Objective.Request.Moves(Parts.Selection) ? this : null),
        };

    /// <summary>A free parameter's profile, as its values with their log-likelihoods, in order.</summary>
    public (double, double)[] Trace(string name)
    {
        var (index, executor) = (Array.FindIndex(Surface.Parameters, range => range.Name == name), Objective.Request.Executor.Part(0));
        var surface = Objective.Surface(executor.On(Objective.Threads.Each), Surface.Noise);
        return
        [
            .. executor
                .On(Objective.Threads.Tasks)
                .Map(2, end => Profile.Walk(surface, Maximum, Curvature, index, (2 * end) - 1))
                .SelectMany(points => points)
                .Append(Maximum.Point)
                .OrderBy(point => point.X[index])
                .Select(point => (Surface.Parameters[index].Value(point.X[index]), point.Value)),
        ];
    }

    /// <summary>From the best of a few guesses from the data, and from any start that the caller gave.</summary>
    private static Either<SwfError, Maximization> FromGuesses(Objective objective)
    {
        var (request, data, surface) = (
            objective.Request,
            objective.Data.Moments,
            objective.Surface(objective.Request.Executor.Part(0), 0)
        );
        var guesses =
            from total in new[] { data.Total, 0.5 * data.Shares.Length }
            from factor in new[] { 1, 0.2, 4 }
            select objective.Start(total, factor);
        var guessed = guesses.DistinctBy(x => string.Join(' ', x)).Select(surface.At).MaxBy(point => point.Value)!;
        var isGiven =
            (request.Theta.IsSome && request.Moves(Parts.Theta))
            || (!request.Selection.IsNeutral && request.Moves(Parts.Selection))
            || (request.Moves(Parts.TimeScale) ? request.TimeScale.IsSome : request.Moves(Parts.Clock));
        var given = objective.Start(
            request.Theta.IsNone ? data.Total : None,
            request.TimeScale.IsNone && request.Moves(Parts.TimeScale) ? 1 : None
        );
        return
            Array.FindAll<Point>(isGiven ? [guessed, surface.At(given)] : [guessed], start => double.IsFinite(start.Value))
                is [_, ..] feasible
            ? From(objective, feasible)
            : objective
                .Full(guessed.X)
                .Bind<Maximization>(_ =>
                    SwfError.Limit(
                        $"the likelihood cannot be computed at any starting point; give other starting values, or more particles"
                    )
                );
    }

    private FittedParameter Estimate(string name, int i)
    {
        var (range, x) = (Surface.Parameters[i], Maximum.Point.X[i]);
        Option<(double, double)> interval = Ends.Length == 0 ? None : (range.Value(Ends[2 * i].X), range.Value(Ends[(2 * i) + 1].X));
        return new(name, range.Value(x), range.Slope(x) * Curvature.Errors[i], interval);
    }
}
