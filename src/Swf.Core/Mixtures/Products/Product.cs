namespace Swf.Core.Mixtures;

/// <summary>
/// Joins independent evidence about the same shares: the density f·g/Dir(θ), in which Dir(θ+m+n) has weight
/// Σ w(m) v(n) μ(m+n)/(μ(m) μ(n)), with μ(m) = Π(θᵢ)_{mᵢ}/(|θ|)_{|m|}. Up to the factors μ, that is a convolution.
/// </summary>
public static class Product
{
    /// <summary>The normalised product, and the logarithm of ∫ f·g/Dir(θ).</summary>
    public static Either<SwfError, Conditioned> Multiply(this Mixture left, Mixture right) =>
        left.Theta == right.Theta && new BoxProduct(left, right) is var plan
            ? Check(plan, Work(left, right)).Then(plan.Run)
            : SwfError.Invalid($"the two laws have different theta");

    /// <summary>That the product is within the limits, if it takes this much work.</summary>
    internal static Checked Check(Mixture left, Mixture right, double work) => Check(new(left, right), work);

    internal static Conditioned Of(Mixture left, Mixture right) => new BoxProduct(left, right).Run();

    internal static double Work(Mixture left, Mixture right) =>
        left.Layers.Sum(a => right.Layers.Sum(b => Work(left.Theta.Types, a.Weights.Length, a.Depth, b.Weights.Length, b.Depth)));

    /// <summary>
    /// The cost of one pair of layers. With many types the runs are short, and each pair of them costs as much as 30 products.
    /// </summary>
    internal static double Work(int types, double leftSize, double leftLevel, double rightSize, double rightLevel) =>
        leftSize * rightSize * (1 + (30.0 * (types - 1) * (types - 1) / ((leftLevel + types) * (rightLevel + types))));

    private static Checked Check(BoxProduct plan, double work) =>
        Limits.CheckLevel(plan.Level, Counts.MaxTotal).Bind(_ => Limits.CheckSize(plan.Held, work));
}
