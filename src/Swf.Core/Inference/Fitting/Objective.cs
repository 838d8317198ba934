using MathNet.Numerics.Statistics;

namespace Swf.Core.Inference.Fitting;

/// <summary>The log-likelihood of some series as a function of the free parameters' coordinates, by one method throughout.</summary>
internal sealed record Objective(SeriesSet Data, FitRequest Request, ParameterSpace Space)
{
    // A fit takes hundreds of likelihoods, so auto turns to particles when one takes about a second.
    private const double MostExactWork = 4e9;

    public bool IsExact => How.Method == Method.Exact;

    /// <summary>
    /// Whether mean shares are fitted, so that intervals need the <see cref="RestrictedLikelihood"/>, which is for a neutral model.
    /// </summary>
    public bool IsRestricted =>
        Request.Moves(Parts.Theta) && !Request.SharedTheta && Data.Moments.Seen > 1 && Space.Given.IsConjugate && !Request.IsSelected;

    /// <summary>Threads go to the series if there are many, and otherwise to the tasks, such as profiles or chains.</summary>
    public (int Tasks, int Each) Threads => Request.Executor.Threads is var all && Terms >= 4 * all ? (1, all) : (all, 1);

    private Computation How => Request.Computation;

    // Series that are alike share one exact likelihood. Estimates must be independent, or their product would be biased.
    private int Terms => IsExact ? Data.Kinds : Data.Count;

    public static Either<SwfError, Objective> Of(SeriesSet data, FitRequest request) =>
        from given in request.ModelFor(data.Moments).Query()
        let open = new Objective(data, request, new(given, ModelParameters.Of(given, data.Moments, request), request.Moved))
        select request.Computation.Method == Method.Auto ? open.By(open.Affordable()) : open;

    public Objective By(Method method) => this with { Request = Request with { Computation = How with { Method = method } } };

    /// <summary>A start: the given θ or one of this total, and the given pace or the guessed time scale times a factor.</summary>
    public double[] Start(Option<double> total, Option<double> factor) =>
        Space.Near(ModelParameters.Guessed(Space.Given, Data.Moments, Request, total, factor));

    /// <summary>The surface for a search, with one seed at every point.</summary>
    public Surface Surface(Executor executor, double noise)
    {
        var seed = How.Split(0).Seed;
        double At(double[] x)
        {
            executor.Creep(1 / (20.0 * (x.Length + 1)));
            return Quick(x, seed, executor);
        }

        return new(Space.Free, At, noise);
    }

    public double Penalty(double[] x, Executor executor) => IsRestricted ? RestrictedLikelihood.Penalty(Space.At(x), Data, executor) : 0;

    /// <summary>The value for a search or a chain, to which a point that is refused is infinitely bad.</summary>
    public double Quick(double[] x, long seed, Executor executor)
    {
        var how = How with { Particles = Math.Max(100, How.Particles / 40), Seed = seed, Executor = executor };
        var sums = InBlocks(
            x,
            Want.Total,
            how,
            terms => terms.Select(term => term.Map(found => found.Weighted)).Collect().Map(logs => logs.Sum())
        );
        return sums.Collect()
            .Match(all => all.Sum() is var log && double.IsFinite(log) ? log : double.NegativeInfinity, _ => double.NegativeInfinity);
    }

    /// <summary>The standard deviation of <see cref="Quick"/>, over independent runs.</summary>
    public double Noise(double[] x) =>
        IsExact ? 0
        : Request.Executor.On(Threads.Tasks).Map(12, i => Quick(x, How.Split(100 + i).Seed, Request.Executor.On(Threads.Each))) is var runs
        && Array.FindAll(runs, double.IsFinite) is { Length: > 1 } logs
            ? Math.Max(1e-3, logs.StandardDeviation())
        : 1;

    /// <summary>The value to report, from all the particles and a seed that no search used.</summary>
    public Either<SwfError, Score> Full(double[] x) =>
        from blocks in InBlocks(x, Want.Likelihood, How.Split(1), terms => terms.Collect().Map(all => Score.Of(Data, How.Method, all)))
            .Collect()
            .Query()
        select Score.Join(blocks);

    // One model serves all the series, which so share its dual rows.
    private T[] InBlocks<T>(double[] x, Want want, Computation how, Func<IEnumerable<Either<SwfError, Term>>, T> gather)
    {
        var (model, each) = (
            new PreparedModel(Space.At(x), how.Executor),
            how.On(how.Executor.Part(0).On(Terms == 1 ? how.Executor.Threads : 1))
        );
        Either<SwfError, Term> TermAt(int i) =>
            Infer
                .Likelihood(model, new(want, Data.Unpack(IsExact ? i : Data.KindOf(i)), []), IsExact ? each : each.Split(i))
                .Map(found => new Term(found, IsExact ? Data.Copies(i) : 1));
        return how.Executor.InBlocks(Terms, block => gather(block.Select(TermAt)));
    }

    private Method Affordable()
    {
        var model = new PreparedModel(Space.At(Start(Data.Moments.Total, 2)), How.Executor);
        Method For(int kind) => Route.All(model, new(Want.Likelihood, Data.Unpack(kind), []), How, MostExactWork).First().Method;
        return Enumerable.Range(0, Data.Kinds).All(kind => For(kind) == Method.Exact) ? Method.Exact : Method.Particles;
    }
}
