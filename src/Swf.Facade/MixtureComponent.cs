namespace Swf;

/// <summary>One term of a mixture: Weight · Dirichlet(θ + Counts).</summary>
public sealed class MixtureComponent
{
    /// <summary>Copies the counts.</summary>
    public MixtureComponent(IEnumerable<int> counts, double weight)
    {
        ArgumentNullException.ThrowIfNull(counts);
        (Counts, Weight) = ([.. counts], weight);
    }

    /// <summary>What the component adds to θ, for each type.</summary>
    public IReadOnlyList<int> Counts { get; }

    /// <summary>The component's weight.</summary>
    public double Weight { get; }

    internal static MixtureComponent From(Core.Mixtures.Component component) => new(component.Counts.Values.ToArray(), component.Weight);
}
