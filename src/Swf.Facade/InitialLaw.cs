namespace Swf;

/// <summary>The law of the first of two shares at the origin.</summary>
public sealed record InitialLaw
{
    internal InitialLaw(Core.Processes.InitialLaw value) => Value = value;

    /// <summary>Dirichlet(θ), or the mixture that the model was made with. This one serves any number of types.</summary>
    public static InitialLaw Neutral { get; } = new(Core.Processes.InitialLaw.Neutral);

    /// <summary>The stationary law under the selection at the origin.</summary>
    public static InitialLaw Stationary { get; } = new(Core.Processes.InitialLaw.Stationary);

    /// <summary>The uniform law.</summary>
    public static InitialLaw Uniform { get; } = new(Core.Processes.InitialLaw.Uniform);

    internal Core.Processes.InitialLaw Value { get; }

    /// <summary>Beta(a, b).</summary>
    public static InitialLaw Beta(double a, double b) => new(Core.Processes.InitialLaw.Beta(a, b).OrThrow());

    /// <summary>A known share.</summary>
    public static InitialLaw At(double share) => new(Core.Processes.InitialLaw.At(share).OrThrow());

    /// <summary>Reads neutral, uniform, stationary, beta(a,b) or at(x).</summary>
    public static InitialLaw Parse(string text) =>
        new(Core.Processes.InitialLaw.Parse(text ?? throw new ArgumentNullException(nameof(text))).OrThrow());

    /// <summary>The text that <see cref="Parse"/> reads.</summary>
    public override string ToString() => Value.ToString();
}
