namespace Swf;

/// <summary>One term of a mixture: Weight · Dirichlet(θ + Counts).</summary>
public sealed record MixtureComponent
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

    /// <inheritdoc/>
    public bool Equals(MixtureComponent? other) => other is not null && Weight.Equals(other.Weight) && Counts.SequenceEqual(other.Counts);

    /// <inheritdoc/>
    public override int GetHashCode() => Counts.Aggregate(Weight.GetHashCode(), HashCode.Combine);

    /// <summary>As 0.25 Dir(θ + (1, 0)).</summary>
    public override string ToString() => FormattableString.Invariant($"{Weight} Dir(θ + ({string.Join(", ", Counts)}))");

    internal static MixtureComponent From(Core.Mixtures.Component component) => new(component.Counts.Values.ToArray(), component.Weight);
}
