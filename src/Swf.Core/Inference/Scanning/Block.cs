using Swf.Core.Inference.Meshed;
using Swf.Core.Meshes;
using Swf.Core.Numerics;

namespace Swf.Core.Inference.Scanning;

/// <summary>
/// Loci that are tested together. It is a kernel of rounds: each curve names the places that it wants, and all that want one coefficient
/// are computed at once, on finer and finer meshes until two agree.
/// </summary>
internal sealed class Block(MeshModel model, double cutoff, Executor executor)
{
    // What the meshes may add to a locus' error, and the greatest |σ| that is tried.
    private const double Tolerance = 4e-4,
        MostSigma = 1000;

    private const int MostRounds = 60;

    private readonly Dictionary<Series, Cohort> cohorts = new(
        EqualityComparer<Series>.Create(
            (a, b) => a!.Samples.AsSpan().SequenceEqual(b!.Samples, EqualityComparer<Observation>.Create((x, y) => x!.Time == y!.Time)),
            series => series.Samples.Aggregate(0, (hash, sample) => (hash * 31) + sample.Time.GetHashCode())
        )
    );

    private double Limit => Math.Min(MostSigma / model.Under(1).Sigma, MeshModel.MostStrength / model.Under(1).Strength);

    public Either<SwfError, SelectionTest>[] Test(Locus[] loci)
    {
        var owners = Array.ConvertAll(loci, locus => locus.All.Select(CohortOf).ToArray());
        var faults = cohorts.Values.ToDictionary(cohort => cohort, cohort => cohort.Check.ToError());
        var tasks = executor.InBlocks(loci.Length, run => run.Select(i => Begin(loci[i], owners[i], faults)).ToArray()).SelectMany(run => run).ToArray();
        for (var round = 0; Array.FindAll(tasks, task => task.Wanted.Length > 0) is [_, ..] open; round++)
        {
            var found = Array.ConvertAll(open, task => new Knot[task.Wanted.Length]);
            var requests = (
                from i in Enumerable.Range(0, open.Length)
                from k in Enumerable.Range(0, open[i].Wanted.Length)
                group (Task: i, Wish: k) by open[i].Curve.Axis.At(open[i].Wanted[k]) + 0.0 into asking
                orderby asking.Count() descending
                select (Coefficient: asking.Key, By: asking.ToArray())
            ).ToArray();
            executor.For(
                requests.Length,
                r =>
                {
                    var (coefficient, by) = requests[r];
                    foreach (var (j, value) in Values(coefficient, Array.ConvertAll(by, wish => open[wish.Task])).Index())
                        found[by[j].Task][by[j].Wish] = new(open[by[j].Task].Wanted[by[j].Wish], value.Value, value.Error);
                }
            );
            executor.InBlocks(open.Length, run => run.Count(i => open[i].Learn(found[i], round < MostRounds)));
        }

        return Array.ConvertAll(tasks, task => task.Result);
    }

    private Cohort CohortOf(Series series) => cohorts.TryGetValue(series, out var known) ? known : cohorts[series] = new(model, series);

    private Task Begin(Locus locus, Cohort[] owners, Dictionary<Cohort, SwfError?> faults)
    {
        var span = owners.Max(cohort => cohort.Span) * model.Outer.Exponent(1.0);
        var fault =
            locus.Variation != Variation.Variable ? SwfError.Invalid($"the locus has no {(locus.Variation == Variation.NoCalls ? "calls" : "variation")}")
            : owners.Select(cohort => faults[cohort]).FirstOrDefault(one => one is not null)
                ?? (span > 0 ? null : SwfError.Invalid($"a test of selection needs samples at two or more times"));
        if (fault is not null)
            return new(locus, [], default!) { Result = fault };

        // The log-likelihood bends when σ changes by 1/span, or by ½ over a span so long that the start is forgotten.
        var axis = Axis.Of(Math.Max(1 / span, 0.5) / model.Under(1).Sigma, Limit);
        Member[] members = [.. locus.All.Zip(owners, (series, cohort) => new Member(series, cohort, cohort.Sharpness(series)))];
        return new(locus, members, new(axis, cutoff, [])) { Wanted = Curve.Around(axis, Trend.Of(locus.Datings[0]) / model.Outer.Exponent(1.0)) };
    }

    /// <summary>Each locus' log-likelihood: the sum over its replicates, and the mean of the likelihood over its datings.</summary>
    private Estimate[] Values(double coefficient, Task[] tasks)
    {
        Member[] members = [.. tasks.SelectMany(task => task.Members)];
        double[] tolerances = [.. tasks.SelectMany(task => task.Members.Select(_ => Tolerance / task.Locus.Datings[0].Length))];
        var (values, taken) = (model.Check(coefficient).IsSuccess ? Refined(coefficient, members, tolerances) : Array.ConvertAll(members, _ => Estimate.Unknown), 0);
        Estimate Of(Task task)
        {
            var (log, error) = (double.NegativeInfinity, 0.0);
            foreach (var replicates in task.Locus.Datings)
            {
                var sum = Estimate.Sum(values[taken..(taken += replicates.Length)]);
                (log, error) = (double.IsFinite(log) ? Elementary.LogSum(log, sum.Value) : sum.Value, Math.Max(error, sum.Error));
            }

            return new(log - Math.Log(task.Locus.Datings.Length), error);
        }

        return Array.ConvertAll(tasks, Of);
    }

    private Estimate[] Refined(double coefficient, Member[] members, double[] tolerances)
    {
        var (values, last) = (Array.ConvertAll(members, _ => Estimate.Unknown), Array.ConvertAll(members, _ => double.NaN));
        var (background, open) = (model.Background(model.Under(coefficient).Strength), Enumerable.Range(0, members.Length).ToArray());
        foreach (var cells in Grading.Ladder)
        {
            var ready = open.Where(i => cells >= MeshRoute.Rough * Grading.CellsFor(background + members[i].Sharpness));
            foreach (var cohort in ready.GroupBy(i => members[i].Cohort))
            {
                var logs = executor.Done(cohort.Key.Logs(model.Even(cells), coefficient, [.. cohort.Select(i => members[i].Series)]), 0);
                foreach (var (k, i) in cohort.Index())
                {
                    var error = (MeshRoute.Margin * Math.Abs(logs[k] - last[i])) + MeshRoute.Rounding(logs[k], members[i].Series.Count);
                    (values[i], last[i]) = (error <= tolerances[i] ? new(logs[k], error) : values[i], logs[k]);
                }
            }

            open = Array.FindAll(open, i => double.IsInfinity(values[i].Error));
        }

        return coefficient == 0 ? [.. values.Select((value, i) => double.IsFinite(value.Error) ? value : Neutral(members[i].Series))] : values;
    }

    // The strongest signals are those whose neutral likelihood is hardest, and there other routes may serve.
    private Estimate Neutral(Series series) =>
        Infer
            .Likelihood(model.Model, series, new() { Method = Method.Exact, Executor = executor.On(1).Part(0) })
            .Match(found => new Estimate(found.Log, found.ErrorBound), _ => Estimate.Unknown);

    private sealed record Member(Series Series, Cohort Cohort, double Sharpness);

    private sealed class Task(Locus locus, Member[] members, Curve curve)
    {
        public Locus Locus => locus;

        public Member[] Members => members;

        public Curve Curve { get; private set; } = curve;

        public double[] Wanted { get; set; } = [];

        public Either<SwfError, SelectionTest> Result { get; set; }

        /// <summary>Takes in the wanted knots, and says whether it is done.</summary>
        public bool Learn(Knot[] knots, bool mayGoOn)
        {
            if (Array.FindIndex(knots, knot => double.IsInfinity(knot.Error)) is >= 0 and var lost)
            {
                (Wanted, Result) = ([], MeshRoute.Unresolved($"at S = {Curve.Axis.At(knots[lost].Place):G3} the locus"));
                return true;
            }

            var (wanted, test) = (Curve = Curve.With(knots)).Read();
            Wanted = mayGoOn ? wanted : [];
            Result = wanted.Length == 0 && test.ErrorBound <= Spectral.Allowance.MostError
                ? test
                : SwfError.Limit($"the locus' likelihood changes too abruptly with S to be followed");
            return Wanted.Length == 0;
        }
    }
}
