using Swf.Core.Inference.Fitting;

namespace Swf;

/// <summary>Finds a fit's intervals, on the restricted likelihood if θ is free. What it gives back is in terms of the plain one.</summary>
internal static class Profiling
{
    /// <summary>The lower and then the upper end for each parameter. The search's meter is followed by one for each end.</summary>
    public static ProfileEnd[] Ends(Maximization fit, Meter[] meters)
    {
        var (objective, noise, top) = (fit.Objective, fit.Surface.Noise, fit.Summit.Point);
        Surface On(int threads, Meter meter) => objective.Restricted(objective.Surface(threads, noise, meter), threads);
        ProfileEnd[] Around(Summit summit, Curvature curvature) =>
            Work.Map(2 * top.X.Length, objective.Threads.Tasks, i =>
            {
                var (surface, side) = (On(objective.Threads.Each, meters[i + 1]), (2 * (i % 2)) - 1);
                return meters[i + 1].Finish(Profile.End(surface, summit, curvature, i / 2, side, objective.Options.Level));
            });
        if (!objective.IsRestricted)
            return Around(fit.Summit, fit.Curvature!);

        var restricted = On(objective.Options.Inference.Threads, meters[0]);
        var start = restricted.At(top.X);
        for (var restarts = 0; ; restarts++)
        {
            var (summit, curvature) = restricted.Survey(restricted.Climb(start));
            var ends = Around(summit, curvature);
            var higher = Maximization.Higher(ends, summit, noise);
            if (higher is null || restarts == Maximization.MostRestarts)
            {
                var settled = higher is null && summit.Converged;
                return [.. ends.Select((end, i) => Plain(fit, end with { Converged = end.Converged && settled }, i))];
            }

            start = higher;
        }
    }

    // An interval always holds the maximum-likelihood estimate.
    private static ProfileEnd Plain(Maximization fit, ProfileEnd end, int number)
    {
        var (index, side, threads) = (number / 2, (2 * (number % 2)) - 1, fit.Objective.Options.Inference.Threads);
        Point Unrestricted(Point point) => point with { Value = point.Value + fit.Objective.Penalty(point.X, threads) };
        var estimate = fit.Summit.Point.X[index];
        return end with
        {
            X =
                side * end.X >= side * estimate ? end.X
                : fit.Surface.Parameters[index].IsAtEdge(estimate) ? side * double.PositiveInfinity
                : estimate,
            Last = Unrestricted(end.Last),
            Trace = Array.ConvertAll(end.Trace, Unrestricted),
        };
    }
}
