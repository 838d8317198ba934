using Swf.Core.Inference.Meshed;
using Swf.Core.Meshes;
using Swf.Core.Numerics;

namespace Swf.Core.Inference.Scanning;

/// <summary>A place that a locus wants.</summary>
internal readonly record struct Wish(Inquiry Inquiry, double Place)
{
    // Adding 0 makes −0 the same key as 0.
    public double Coefficient => Inquiry.Curve.Axis.At(Place) + 0.0;
}

/// <summary>
/// The log-likelihoods of many loci at one coefficient, by <see cref="ShortSteps"/> or else on finer and finer even meshes until two agree.
/// A mesh's error is smooth in S and grows away from the data, so between two knots that a mesh has served it is used alone, with the
/// larger of their bounds.
/// </summary>
internal static class Refinement
{
    // What the meshes may add to a locus' error.
    private const double Tolerance = 4e-4;

    // Most loci need few cells, so a rung between four and six pays.
    private static readonly int[] Ladder = [.. Grading.Ladder.Append(5).Order()];

    /// <summary>Each locus' is the sum over its replicates, and the likelihood's mean over its datings.</summary>
    public static Knot[] Of(MeshModel model, Executor executor, Wish[] wishes)
    {
        var (coefficient, taken) = (wishes[0].Coefficient, 0);
        var background = model.Background(model.Under(coefficient).Strength);
        Ascent[] all = [.. wishes.SelectMany(wish => Ascents(wish, background))];
        var (isAllowed, steps) = (model.Check(coefficient).IsSuccess, new ShortSteps(model, coefficient));
        foreach (var ascent in isAllowed && ShortSteps.Serves(model) ? all : [])
            ascent.Take(steps, background);
        foreach (var cells in isAllowed ? Ladder : [])
        {
            foreach (var cohort in all.Where(ascent => ascent.Tries(cells)).GroupBy(ascent => ascent.Member.Cohort))
            {
                var logs = executor.Done(cohort.Key.Logs(model.Even(cells), coefficient, [.. cohort.Select(one => one.Member.Series)]), 0);
                foreach (var (k, ascent) in cohort.Index())
                    ascent.Take(cells, logs[k]);
            }
        }

        // The strongest signals are those whose neutral likelihood is hardest, and there other routes may serve.
        foreach (var ascent in all.Where(ascent => coefficient == 0 && !ascent.IsDone))
        {
            ascent.Value = Infer
                .Likelihood(model.Model, ascent.Member.Series, new() { Method = Method.Exact, Executor = executor.On(1).Part(0) })
                .Match(found => new Estimate(found.Log, found.ErrorBound), _ => Estimate.Unknown);
        }

        return Array.ConvertAll(wishes, wish => Joined(wish, all.AsSpan(taken..(taken += wish.Inquiry.Members.Length))));
    }

    /// <summary>The bound from two runs. Among thousands of loci some rough runs agree by chance, so its margin is wide.</summary>
    public static double Error(double log, double last, Series series) =>
        (8 * Math.Abs(log - last)) + MeshRoute.Rounding(log, series.Count);

    private static IEnumerable<Ascent> Ascents(Wish wish, double background)
    {
        var (inquiry, between) = (wish.Inquiry, wish.Inquiry.Curve.Between(wish.Place));
        return inquiry.Members.Select(member =>
            between.Cells > 0
                ? new Ascent(member, between.Cells, Tolerance / inquiry.Replicates, between.Error / inquiry.Replicates)
                : new(member, MeshRoute.Rough * Grading.CellsFor(background + member.Sharpness), Tolerance / inquiry.Replicates, None)
        );
    }

    private static Knot Joined(Wish wish, ReadOnlySpan<Ascent> ascents)
    {
        var (log, error, least, most, replicates) = (0.0, 0.0, int.MaxValue, 0, wish.Inquiry.Replicates);
        for (var first = 0; first < ascents.Length; first += replicates)
        {
            var sum = Estimate.Exact(0);
            foreach (var ascent in ascents.Slice(first, replicates))
                (sum, least, most) = (sum.Plus(ascent.Value), Math.Min(least, ascent.Cells), Math.Max(most, ascent.Cells));
            (log, error) = (first == 0 ? sum.Value : Elementary.LogSum(log, sum.Value), Math.Max(error, sum.Error));
        }

        return new(wish.Place, log - Math.Log(ascents.Length / replicates), error, least == 0 ? 0 : most);
    }

    /// <summary>One series on its way up the ladder, from the first rung of at least so many cells.</summary>
    private sealed class Ascent(Member member, double from, double tolerance, Option<double> vouched)
    {
        private double last = double.NaN;

        public Member Member => member;

        public Estimate Value { get; set; } = Estimate.Unknown;

        /// <summary>Those of the mesh that served; 0 until one has.</summary>
        public int Cells { get; private set; }

        public bool IsDone => double.IsFinite(Value.Error);

        public bool Tries(int cells) => !IsDone && cells >= from;

        public void Take(ShortSteps steps, double background) =>
            Value = steps.Log(
                member.Series,
                member.Cohort.Gaps,
                MeshRoute.Rough * Grading.CellsFor(background + member.Sharpness),
                tolerance
            );

        public void Take(int cells, double log)
        {
            var error =
                vouched.IsSome && cells == from && double.IsFinite(log)
                    ? Math.Min((double)vouched, tolerance)
                    : Error(log, last, member.Series);
            (Value, Cells, last) = error <= tolerance ? (new(log, error), cells, log) : (Value, 0, log);
        }
    }
}
