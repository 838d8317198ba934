using Swf.Core.Inference.Fitting;
using static System.FormattableString;
using static Swf.DiagnosisKind;

namespace Swf;

/// <summary>Puts into words what is wrong with a fit.</summary>
internal static class Diagnosing
{
    // In the simulation study, the median estimate of θ is twice the truth with about 2 such draws, and a fifth too high with 6.
    private const double FewDraws = 10;

    public static IEnumerable<Diagnosis> Of(Maximization fit)
    {
        var (free, top, noise) = (fit.Surface.Parameters, fit.Summit.Point, fit.Surface.Noise);
        if (!fit.Summit.Converged)
            yield return new(
                NotConverged,
                "the search did not converge, so the maximum may be higher; try other starting values, or fewer free parameters"
            );
        if (fit.Objective.Space.Held is { } held)
            yield return new(
                NotIdentified,
                Invariant($"{held.Name} and the time scale cannot be told apart, so {held.Name} is held at {held.Value}")
            );
        if (noise > 1)
            yield return new(
                MonteCarlo,
                Invariant($"the search's log-likelihoods have a standard error of {noise:0.0}, which biases them; use more particles")
            );
        if (fit.Objective.Moves(FreeParameters.Theta) && fit.Objective.IndependentDraws(top.X) is < FewDraws and var draws)
            yield return new(
                ShortSeries,
                Invariant($"the data hold only about {draws:0.0} independent draws of the shares, so theta's estimates tend to be too high")
            );

        var ridges = fit.Curvature?.Ridges.FindAll(ridge => ridge.Length > 1) ?? [];
        foreach (var ridge in ridges)
            yield return new(
                NotIdentified,
                $"{string.Join(" and ", ridge.Select(i => free[i].Name))} cannot be told apart: the likelihood is flat along a ridge"
            );

        for (var i = 0; i < free.Length; i++)
        {
            ProfileEnd[] ends = fit.Ends.Length == 0 ? [] : [fit.Ends[2 * i], fit.Ends[(2 * i) + 1]];
            var edge = free[i].IsAtEdge(top.X[i])
                ? top
                : Array.Find(ends, end => free[i].IsAtEdge(end.Last.X[i]) && end.Last.Value > top.Value - 2e-3 - noise)?.Last;
            if (edge is not null)
                yield return new(
                    Boundary,
                    Invariant($"{free[i].Name} is on a boundary: nothing fits better than its edge, {free[i].Value(edge.X[i]):G3}")
                );
            var undetermined =
                ends.Length > 0
                    ? Array.TrueForAll(ends, end => double.IsInfinity(end.X) && !end.Blocked && end.Stopped is null)
                    : edge is null && fit.Curvature!.Ridges.Exists(ridge => ridge.SequenceEqual([i]));
            if (undetermined)
                yield return new(NotIdentified, $"the data do not determine {free[i].Name}");
            foreach (var diagnosis in ends.SelectMany((end, side) => OfEnd(free, i, side == 0 ? "lower" : "upper", end)))
                yield return diagnosis;
        }
    }

    private static IEnumerable<Diagnosis> OfEnd(Parameter[] free, int index, string side, ProfileEnd end)
    {
        var subject = $"the {side} end of the interval for {free[index].Name}";
        if (end.Blocked)
            yield return new(
                Limit,
                Invariant($"{subject} is left open, since the likelihood cannot be computed past {free[index].Value(end.Last.X[index]):G3}")
            );
        if (!end.Converged && double.IsFinite(end.X))
            yield return new(NotConverged, $"the search for {subject} did not converge, so it may lie farther out");
        if (end.Stopped is { } other)
            yield return new(Boundary, $"{subject} is left open, since {other.Name} reached the edge of its range on the way");
    }
}
