using Swf.Core.Clocks;
using Swf.Core.Meshes;
using Swf.Core.Processes;
using Swf.Core.Spectra;

namespace Swf.Core.Inference.Meshed;

/// <summary>A model of two types that meshes can serve, with the even meshes that its series share.</summary>
internal sealed class MeshModel
{
    /// <summary>The |σ| that meshes serve at any dominance from 0 to 1, and so the end of a search or a scan.</summary>
    public const double MostSigma = 1000;

    /// <summary>The limit of <see cref="Diffusion.Strength"/>.</summary>
    public const double MostStrength = 2 * MostSigma;

    /// <summary>What to do where a mesh does not serve.</summary>
    public const string Instead = "Use particles (--method particles)";

    private const double HighestBarrier = 200;

    private readonly Func<Departure, Motion> even;

    private MeshModel(Model model, Subordinator outer, Option<JumpParts> inverted, Executor memory)
    {
        (Model, Outer, Inverted, Memory) = (model, outer, inverted, memory);
        even = memory.Memoize((Departure cells) => On(Grading.Even(cells.Level)), motion => motion.Mesh.Size);
    }

    public Model Model { get; }

    /// <summary>The subordinator, which may run on an inverse clock.</summary>
    public Subordinator Outer { get; }

    /// <summary>The jumps of that inverse clock's subordinator.</summary>
    public Option<JumpParts> Inverted { get; }

    public Executor Memory { get; }

    /// <summary>The greatest <see cref="Diffusion.Strength"/> at any time.</summary>
    public double Strength => Model.Selection.Coefficients.Max(coefficient => Under(coefficient).Strength);

    /// <summary>For two types, under a subordinator, or under one that runs on an inverse clock that has <see cref="Traps"/>.</summary>
    public static Option<MeshModel> Of(Model model, Executor memory) =>
        Stages.Of(model.Clock) is { Inner.IsNone: true } stages
        && stages.Inverted.Bind(Traps.PartsOf) is var parts
        && parts.IsSome == stages.Inverted.IsSome
        && model.Theta.Types == 2
        && stages.Outer.ForAll(Subordination.Serves)
            ? new MeshModel(model, stages.Outer.IfNone(Subordinator.Identity), parts, memory)
            : None;

    public static SwfError Unserved(Model model) =>
        SwfError.Limit(
            $"with selection or an initial law, the exact method does not serve the clock {model.Clock}. {Instead}"
        );

    /// <summary>The diffusion under a selection coefficient.</summary>
    public Diffusion Under(double coefficient) => new(Model.Theta, Model.Time.Scaled(coefficient), Model.Selection.Dominance);

    /// <summary>
    /// That selection is not too strong. Behind a high barrier the slowest rate is out of reach, and a heavy tail needs it.
    /// </summary>
    public Checked Check(double coefficient) =>
        Under(coefficient) switch
        {
            { Strength: > MostStrength * (1 + 1e-9) } strong => SwfError.Limit(
                $"selection is too strong for the exact method: sigma, which is S times the time scale, is {strong.Sigma:G4}, and at this dominance the limit is {MostStrength * Math.Abs(strong.Sigma) / strong.Strength:G4}. {Instead}"
            ),
            { Barrier: > HighestBarrier } when !Outer.IsDrift => SwfError.Limit(
                $"under a clock with jumps, selection against the heterozygote is too strong for the exact method. {Instead}"
            ),
            _ => Valid,
        };

    /// <summary>Where the cells must be small for these stops. Each peak is that of a filter that keeps one beta law.</summary>
    /// <param name="stops">The stops.</param>
    /// <param name="origin">When the clock starts.</param>
    /// <param name="strength">The greatest <see cref="Diffusion.Strength"/>.</param>
    /// <param name="wantsLaws">Whether the laws must be resolved, and not only their means of smooth functions.</param>
    public Grading GradingFor(Observation[] stops, double origin, double strength, bool wantsLaws)
    {
        var (theta, peaks, time) = (Model.Theta, new Peak[stops.Length + 1], origin);
        var (share, size) = Model.InitialLaw switch
        {
            PointLaw(var x) => (x, wantsLaws ? 1e12 : 0),
            BetaLaw(var a, var b) => (a / (a + b), a + b),
            _ => (Model.Initial.Level == 0 ? 0.5 : Mixtures.Marginals.Marginal(Model.Initial, 0).Mean, Model.Initial.Level),
        };
        Peak Now() => new(2 * Math.Asin(Math.Sqrt(share)), size >= 1e12 ? 0 : size);
        peaks[^1] = Now();
        foreach (var (i, stop) in stops.Index())
        {
            size /= 1 + (size * Elapsed(Model.Time.Between(time, stop.Time), size));
            (time, size) = (stop.Time, size + stop.Counts.Total);
            share = size > 0 ? Math.Clamp(share + ((stop.Counts[0] - (share * stop.Counts.Total)) / size), 0, 1) : share;
            peaks[i] = Now();
        }

        return new(Background(strength), peaks);
    }

    /// <summary>The precision that mutation and selection need of a mesh.</summary>
    public double Background(double strength) => (3 * Model.Theta.Total) + ((Model.InitialLaw is StationaryLaw ? 2 : 0.6) * strength);

    /// <summary>The model on so many even cells.</summary>
    public Motion Even(int cells) => even(new(cells, 0));

    /// <summary>The model on so many cells, graded if that pays.</summary>
    public Motion On(Grading grading, int cells) => grading.IsEven ? Even(cells) : On(grading.Edges(cells));

    /// <summary>The traps for these stops; none under a subordinator.</summary>
    public Option<Traps> TrapsFor(Observation[] stops, double origin, double wider) =>
        from parts in Inverted
        let gaps = stops
            .SelectMany((stop, i) => Model.Selection.Stretches(i == 0 ? origin : stops[i - 1].Time, stop.Time))
            .Select(stretch => Model.Time.Between(stretch.From, stretch.To))
        let range = Traps.Range(gaps, Model.Time.Between(origin, stops[^1].Time), wider)
        select Traps.Of(parts, range.Shortest, range.Longest);

    private Motion On(double[] edges) => new(this, new(edges, Model.Theta[0], Model.Theta[1]));

    // The operational time that does to a law of this precision about what the clock does in a gap.
    private double Elapsed(double gap, double size) =>
        (Inverted.IsSome ? gap / 2 : gap) * (Outer.IsDrift ? Outer.DriftRate : Outer.Exponent(size + 1) / (size + 1));
}
