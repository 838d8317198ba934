using System.Runtime.ExceptionServices;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;
using MathNet.Numerics.Optimization;

namespace Swf.Core.Inference.Fitting;

/// <summary>
/// Maximises an exact log-likelihood by MathNet's bounded BFGS, and by its simplex where that stalls. Each round rescales the
/// coordinates and keeps near its start, since far points can be very costly. It has converged when no slope exceeds the tolerance.
/// </summary>
internal sealed class SmoothSearch
{
    private const int Rounds = 25;
    private const double Reach = 4,
        Step = 1e-4,
        Penalty = 1e6;

    private readonly Surface surface;
    private readonly double tolerance;
    private Point best;
    private Point? settled;
    private bool evaluating;

    private SmoothSearch(Surface surface, Point start, double tolerance) =>
        (this.surface, best, this.tolerance) = (surface, start, tolerance);

    public static Summit Climb(Surface surface, Point start, double[]? roughWidths)
    {
        var search = new SmoothSearch(surface, start, roughWidths is null ? 1e-3 : 1e-2);
        var widths = roughWidths ?? search.Widths();
        for (var round = 0; round < Rounds; round++)
        {
            var before = search.best;
            search.Bfgs(widths);
            if (search.settled == search.best && roughWidths is not null)
                break;

            // On a curved ridge BFGS can also creep, a short step a round.
            var stalled = round >= 8 || (round > 0 && search.best.Value - before.Value < 1e-9);
            if (search.settled != search.best && stalled && !search.Simplex(widths))
                break;

            // The test counts only in widths that were measured near the summit.
            var (old, fresh) = (widths, widths = search.Widths());
            if (search.settled == search.best && Enumerable.Range(0, old.Length).All(i => fresh[i] < 3 * old[i]))
                break;
        }

        var converged = search.settled == search.best;
        return new(roughWidths is null ? search.ToEdges(widths) : search.best, widths, converged);
    }

    /// <summary>1/√curvature, or less where the slope would make a first step long.</summary>
    private double[] Widths()
    {
        const double h = 0.02;
        var widths = new double[surface.Dimension];
        for (var i = 0; i < widths.Length; i++)
        {
            var middle = Math.Clamp(best.X[i], surface.Parameters[i].Least + h, surface.Parameters[i].Most - h);
            double At(double x) => x == best.X[i] ? best.Value : surface.At(best.X, i, x).Value;
            double below = At(middle - h),
                above = At(middle + h);
            var stiffness = Math.Max(Math.Abs(below + above - (2 * At(middle))) / (h * h), Math.Abs(above - below) / (4 * h));
            widths[i] = double.IsFinite(stiffness) ? Math.Min(Surface.Widest, 1 / Math.Sqrt(stiffness)) : 0.1;
        }

        return widths;
    }

    private void Bfgs(double[] widths)
    {
        var (origin, n) = (best, surface.Dimension);
        var (lower, upper) = (new DenseVector(n), new DenseVector(n));
        for (var i = 0; i < n; i++)
        {
            lower[i] = Math.Max(-Reach, surface.Parameters[i].Least - origin.X[i]) / widths[i];
            upper[i] = Math.Min(Reach, surface.Parameters[i].Most - origin.X[i]) / widths[i];
        }

        var objective = ObjectiveFunction.Gradient(u =>
        {
            // A line search needs no slope at a point that it will reject, and a slope of 0 ends the round.
            var point = Visit(origin, u, widths);
            var slope = point == best && settled != best ? Descent(widths) : new DenseVector(n);
            return (Math.Min(Penalty, origin.Value - point.Value), slope);
        });
        Attempt(() => new BfgsBMinimizer(1e-12, 1e-4, 1e-12, 60).FindMinimum(objective, lower, upper, new DenseVector(n)));
    }

    /// <summary>Whether it gained anything.</summary>
    private bool Simplex(double[] widths)
    {
        var (origin, n) = (best, surface.Dimension);
        var objective = ObjectiveFunction.Value(u => 1 + Math.Min(Penalty, origin.Value - Visit(origin, u, widths).Value));
        Attempt(() => NelderMeadSimplex.Minimum(objective, new DenseVector(n), DenseVector.Create(n, 0.2), 1e-9, 60 * n));
        return best.Value - origin.Value > 1e-8;
    }

    private Point Visit(Point origin, Vector<double> u, double[] widths)
    {
        var x = new double[u.Count];
        for (var i = 0; i < x.Length; i++)
            x[i] = origin.X[i] + Math.Clamp(u[i] * widths[i], -Reach, Reach);
        var point =
            x.AsSpan().SequenceEqual(best.X) ? best
            : Array.Exists(x, double.IsNaN) ? new(x, double.NegativeInfinity)
            : Evaluate(x);
        best = point.Value > best.Value ? point : best;
        return point;
    }

    /// <summary>Minus the gradient at the best point, by forward differences; 0 if the search has settled there.</summary>
    private DenseVector Descent(double[] widths)
    {
        var (descent, steepest) = (new DenseVector(widths.Length), 0.0);
        for (var i = 0; i < widths.Length; i++)
        {
            var (parameter, side) = (surface.Parameters[i], best.X[i] + (Step * widths[i]) > surface.Parameters[i].Most ? -1 : 1);
            double[] x = [.. best.X];
            x[i] += side * Step * widths[i];
            var slope = side * (Evaluate(x).Value - best.Value) / Step;
            descent[i] = double.IsFinite(slope) ? -slope : 0;
            steepest = Math.Max(steepest, Math.Abs(best.X[i] - parameter.Edge(slope < 0 ? -1 : 1)) < 1e-6 ? 0 : Math.Abs(slope));
        }

        settled = steepest < tolerance ? best : null;
        return settled is null ? descent : new(widths.Length);
    }

    /// <summary>A likelihood that rises to a limit flattens long before the edge, so the edge is tried where the surface is flat.</summary>
    private Point ToEdges(double[] widths)
    {
        for (var i = 0; i < widths.Length; i++)
        {
            if (widths[i] < Surface.Widest || surface.Parameters[i].IsAtEdge(best.X[i]))
                continue;
            var rise = surface.At(best.X, i, best.X[i] + 1).Value - surface.At(best.X, i, best.X[i] - 1).Value;
            if (
                Math.Abs(rise) > 1e-9
                && surface.At(best.X, i, surface.Parameters[i].Edge(Math.Sign(rise))) is var edge
                && edge.Value > best.Value - 1e-9
            )
                best = edge;
        }

        return best;
    }

    private Point Evaluate(double[] x)
    {
        evaluating = true;
        var point = surface.At(x);
        evaluating = false;
        return point;
    }

    // MathNet throws when it gives up, and the best point then stands. What the likelihood itself throws must pass.
    private void Attempt(Action optimise)
    {
        try
        {
            optimise();
        }
        catch (InnerOptimizationException wrapped) when (evaluating)
        {
            ExceptionDispatchInfo.Throw(wrapped.InnerException!);
        }
        catch (Exception problem) when (!evaluating && problem is OptimizationException or ArgumentException)
        {
            settled = settled == best ? best : null;
        }
    }
}
