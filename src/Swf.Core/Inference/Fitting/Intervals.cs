namespace Swf.Core.Inference.Fitting;

/// <summary>
/// Finds a fit's intervals, on the restricted likelihood if the mean shares are fitted. What it gives back is in terms of the plain one.
/// </summary>
internal static class Intervals
{
    /// <summary>The lower and then the upper end for each coordinate, each of which has its own part of the work.</summary>
    public static ProfileEnd[] Ends(Maximization fit, Executor search, Executor[] profiles)
    {
        var (objective, noise) = (fit.Objective, fit.Surface.Noise);
        Surface On(Executor executor) => objective.Surface(executor, noise).Less(x => objective.Penalty(x, executor));
        ProfileEnd End(Maximum maximum, Curvature curvature, int i) =>
            Profile.End(On(profiles[i].On(objective.Threads.Each)), maximum, curvature, i / 2, Side(i), objective.Request.Level);
        ProfileEnd[] Around(Maximum maximum, Curvature curvature) =>
            search.On(objective.Threads.Tasks).Map(profiles.Length, i => profiles[i].Done(End(maximum, curvature, i)));

        ProfileEnd[] Restricted(Surface surface, Point start, int restarts)
        {
            var (maximum, curvature) = surface.Survey(surface.Climb(start));
            var ends = Around(maximum, curvature);
            ProfileEnd[] Finished(bool settled) =>
                [.. ends.Select((end, i) => Plain(fit, end with { Converged = end.Converged && settled }, i))];
            return Maximization
                .Higher(ends, maximum, noise)
                .Match(
                    higher => restarts < Maximization.MostRestarts ? Restricted(surface, higher, restarts + 1) : Finished(settled: false),
                    () => Finished(maximum.Converged)
                );
        }

        return objective.IsRestricted ? Restricted(On(search), On(search).At(fit.Maximum.Point.X), 0) : Around(fit.Maximum, fit.Curvature);
    }

    private static int Side(int end) => (2 * (end % 2)) - 1;

    // An interval always holds the maximum-likelihood estimate.
    private static ProfileEnd Plain(Maximization fit, ProfileEnd end, int number)
    {
        var (range, estimate, side) = (fit.Surface.Parameters[number / 2], fit.Maximum.Point.X[number / 2], Side(number));
        Point Unrestricted(Point point) =>
            point with
            {
                Value = point.Value + fit.Objective.Penalty(point.X, fit.Objective.Request.Executor),
            };
        return end with
        {
            X =
                side * end.X >= side * estimate ? end.X
                : range.IsAtEdge(estimate) ? side * double.PositiveInfinity
                : estimate,
            Last = Unrestricted(end.Last),
            Trace = Array.ConvertAll(end.Trace, Unrestricted),
        };
    }
}
