using Swf.Core.Numerics;

namespace Swf.Core.Mixtures;

/// <summary>One term of a mixture: Weight · Dir(θ + Counts).</summary>
public sealed record Component(Counts Counts, double Weight);

/// <summary>A mixture conditioned on something, and the logarithm of the normaliser.</summary>
public sealed record Conditioned(Mixture Mixture, double LogEvidence);

/// <summary>A finite mixture Σ w_m Dir(θ+m), with non-negative weights that sum to 1.</summary>
/// <remarks>Two are equal if they give each m the same weight. One law has many such forms, on different levels.</remarks>
public sealed record Mixture
{
    private const int MostShown = 4;

    internal Mixture(Theta theta, Layer[] layers) => (Theta, Layers) = (theta, layers);

    /// <summary>θ.</summary>
    public Theta Theta { get; }

    /// <summary>The highest level |m|.</summary>
    public int Level => Layers[^1].Level;

    /// <summary>The components of positive weight, by level. One law has many such forms.</summary>
    public IEnumerable<Component> Components => Layers.SelectMany(ComponentsOf);

    /// <summary>By rising level; none is empty.</summary>
    internal Layer[] Layers { get; }

    /// <summary>Dir(θ).</summary>
    public static Mixture Stationary(Theta theta) => new(theta, [Layer.Point(new(new int[theta.Types]), 1)]);

    /// <summary>The mixture of these components, with their weights scaled to sum to 1.</summary>
    public static Either<SwfError, Mixture> Create(Theta theta, IEnumerable<Component> components)
    {
        Component[] all = [.. components];
        var largest = all.Select(c => c.Weight).DefaultIfEmpty().Max();
        var some = all.All(c => c.Weight == 0) ? SwfError.Invalid($"a mixture needs a component of positive weight") : Valid;
        return (all.CheckAll(c => theta.CheckTypes(c.Counts) | CheckWeight(c)) | some).Then(() =>
            Normalised(theta, [.. all.OrderBy(c => c.Counts.Total).Select(c => Layer.Point(c.Counts, c.Weight / largest))]).Mixture
        );
    }

    /// <inheritdoc/>
    public bool Equals(Mixture? other) =>
        ReferenceEquals(this, other)
        || (other is not null && Theta == other.Theta && Level == other.Level && Merged().SetEquals(other.Merged()));

    /// <inheritdoc/>
    public override int GetHashCode() => Theta.GetHashCode() ^ Level;

    /// <summary>The first few components, and θ.</summary>
    public override string ToString() =>
        $"{string.Join(" + ", Components.Take(MostShown + 1).Select(Shown))}, θ = {Theta}";

    /// <summary>Scales new layers in place, before anything else has seen them.</summary>
    internal static Conditioned Normalised(Theta theta, List<Layer> layers, double logScale = 0)
    {
        var (mass, scaled) = (0.0, new List<Layer>(layers.Count));
        foreach (var layer in layers)
            mass += layer.Mass;
        foreach (var layer in layers)
        {
            Vectors.Scale(layer.Weights, 1 / mass);
            if (new Layer(layer.Floor, layer.Box, layer.Depth, layer.Weights) is { Mass: > 0 } kept)
                scaled.Add(kept);
        }

        return new(new(theta, [.. scaled]), logScale + Math.Log(mass));
    }

    private System.Collections.Generic.HashSet<Component> Merged() =>
        [.. Components.GroupBy(c => c.Counts, (counts, like) => new Component(counts, like.Sum(c => c.Weight)))];

    private static string Shown(Component term, int place) =>
        place < MostShown ? Invariant($"{term.Weight:G6} Dir(θ + {term.Counts})") : "…";

    private static Checked CheckWeight(Component term) =>
        term.Weight >= 0 && double.IsFinite(term.Weight)
            ? Valid
            : SwfError.Invalid($"the weight of the component {term.Counts} must be finite and not negative, and is {term.Weight}");

    private static IEnumerable<Component> ComponentsOf(Layer layer) =>
        Runs.Points(layer.Box, layer.Depth)
            .Select((point, i) => new Component(new(Counts.Add(layer.Floor.Values, point)), layer.Weights[i]))
            .Where(component => component.Weight > 0);
}
