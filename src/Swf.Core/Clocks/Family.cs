namespace Swf.Core.Clocks;

/// <summary>A family of subordinators as a spec names it: its parameters, their defaults, and its constructor.</summary>
internal sealed record Family(string Name, string[] Parameters, double[] Defaults, Func<double[], Either<SwfError, Subordinator>> Create)
{
    public static Family[] All =>
        [
            new("identity", [], [], _ => Subordinator.Identity),
            new("drift", ["b"], [1], p => Subordinator.Drift(p[0])),
            new("poisson", ["c"], [1], p => Subordinator.Poisson(p[0])),
            new("stable", ["alpha"], [0.7], p => Subordinator.Stable(p[0])),
            new("gamma", ["a", "b"], [1, 1], p => Subordinator.Gamma(p[0], p[1])),
            new("ig", ["delta", "gamma"], [1, 1], p => Subordinator.InverseGaussian(p[0], p[1])),
            new("tempered", ["alpha", "q"], [0.7, 1], p => Subordinator.Tempered(p[0], p[1])),
            new("truncated", ["alpha", "q", "r"], [0.5, 1, 1], p => Subordinator.Truncated(p[0], p[1], p[2])),
        ];

    public string Usage => $"{Name}({string.Join(',', Parameters)})";
}
