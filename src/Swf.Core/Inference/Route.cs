using Swf.Core.Inference.Meshed;
using Swf.Core.Inference.Particles;
using Swf.Core.Inference.Spectral;

namespace Swf.Core.Inference;

/// <summary>
/// A way to answer one question, by one way of holding a belief. A new kind of belief is a new route, and a line in <see cref="All"/>.
/// </summary>
internal abstract class Route
{
    /// <summary>Above this many operations, about a minute, auto prefers particles.</summary>
    protected const double MostExactWork = 2e11;

    public virtual Method Method => Method.Exact;

    /// <summary>The law at each stop before its sample is seen. Particles have none, since that sample steers them.</summary>
    public virtual IEnumerable<Either<SwfError, Belief>> Forecasts => [];

    /// <summary>The routes that the computation allows, best first; there is at least one.</summary>
    public static IEnumerable<Route> All(PreparedModel model, Question question, Computation how, double mostWork = MostExactWork) =>
        model.Model.IsConjugate ? Conjugate(model, question, how, mostWork) : Selected(model, question, how);

    /// <summary>
    /// Data that no mesh resolves lie so far in the model's tail that particles could miss them with no sign of it. So particles follow
    /// a mesh only for the laws from a known share, which under some clocks keep a spike there.
    /// </summary>
    private static IEnumerable<Route> Selected(PreparedModel model, Question question, Computation how)
    {
        var origin = model.Model.OriginFor(question);
        var onMesh = how.Method == Method.Exact || (how.Method == Method.Auto && model.Meshed.IsSome);
        var mesh = new MeshRoute(model, question, how.Precision, origin);
        if (onMesh)
            yield return mesh;
        if (how.Method != Method.Exact && (!onMesh || mesh.MaySpike))
            yield return new ParticleRoute(model.Model, question, how, origin);
    }

    /// <summary>
    /// The eigenbasis stands before the lattice, to which it leaves an error beyond the usual. Where the lattice cannot serve it stands in
    /// its place, and warns of such an error instead.
    /// </summary>
    private static IEnumerable<Route> Conjugate(PreparedModel model, Question question, Computation how, double mostWork)
    {
        var (origin, precision) = (model.Model.OriginFor(question), how.Precision);
        var lattice = new LatticeRoute(model.Lattice, question, precision, origin);
        var mustBeExact = how.Method == Method.Exact || precision.KeepsLattice;
        bool HasOnlyLattice() => lattice.Reaches && !model.HasSampler;
        bool LatticeServes() => lattice.Work <= mostWork || HasOnlyLattice();

        // A mesh keeps the digits of a deep surprise. But it is too slow for a search, and its laws lack the components that particles
        // have.
        bool MeshFollows() => model.Meshed.IsSome && question.Want != Want.Total && (mustBeExact || !question.WantsLaws);

        // Whoever gives a number of particles gets them wherever the lattice does not serve.
        Option<SpectralRoute> Spectral(bool isLastResort) =>
            !precision.KeepsLattice
            && (mustBeExact || how.GivenParticles is null || LatticeServes())
            && SpectralRoute.Of(model, question, precision, origin, isLastResort).Case is SpectralRoute route
            && (mustBeExact || route.Work <= mostWork)
                ? route
                : None;
        if (how.Method != Method.Particles)
        {
            if (lattice.Reaches && precision.Tolerance > 0 && Spectral(isLastResort: false).Case is Route spectral)
                yield return spectral;
            if (PolynomialRoute.Of(model, question, precision, origin).Case is Route polynomial)
                yield return polynomial;
            if (PivotRoute.Of(model.Lattice, question, precision, origin).Case is Route pivot)
                yield return pivot;
            if (mustBeExact ? double.IsFinite(lattice.Work) : LatticeServes())
                yield return lattice;
            else if (Spectral(isLastResort: true).Case is Route lastResort)
            {
                yield return lastResort;
                if (MeshFollows())
                    yield return new MeshRoute(model, question, precision, origin);
            }
            else if (mustBeExact)
                yield return lattice;
            if (mustBeExact || HasOnlyLattice())
                yield break;
        }

        yield return new ParticleRoute(model.Model, question, how, origin);
    }

    /// <summary>The first answer that a route gives, or else the last refusal.</summary>
    public static Either<SwfError, T> First<T>(IEnumerable<Route> routes, Func<Route, Either<SwfError, T>> answer)
    {
        using var remaining = routes.GetEnumerator();
        remaining.MoveNext();
        Either<SwfError, T> Next() => answer(remaining.Current) is var found && found.IsRight ? found : Instead((SwfError)found);

        // Data beyond doubles lie so far in the model's tail that particles could miss them with no sign of it.
        Either<SwfError, T> Instead(SwfError refusal) =>
            refusal.Kind != ErrorKind.Invalid && remaining.MoveNext() && !(remaining.Current is ParticleRoute && Underflow.Caused(refusal))
                ? Next()
                : refusal;
        return Next();
    }

    /// <summary>The likelihood, and a summary of the law at each stop that is asked for, in order of time.</summary>
    /// <remarks>It is not generic, since native code would build such a method at its first call, in a fifth of a short run.</remarks>
    public abstract Either<SwfError, Inferred<object>> Answer(Executor executor, Func<Belief, object> summarise);

    /// <summary>
    /// All that is kept of a stop, so that its state can go: the likelihood so far with its error, and the summaries made there.
    /// </summary>
    protected sealed record Visit(double LogLikelihood, double Error, object[] Points)
    {
        public static Either<SwfError, Visit> Of(
            double log,
            double error,
            IEnumerable<Either<SwfError, Belief>> laws,
            Func<Belief, object> summarise
        ) => laws.Select(law => law.Map(summarise)).Collect().Map(points => new Visit(log, error, points));

        public static object[] AllPoints(IEnumerable<Visit> visits) => [.. visits.SelectMany(visit => visit.Points)];
    }
}
