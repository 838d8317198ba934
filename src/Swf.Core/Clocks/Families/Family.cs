using Swf.Core.Clocks.Families;

namespace Swf.Core.Clocks;

/// <summary>A family of subordinators. Parsing, checking, printing and fitting all read this one description.</summary>
/// <param name="Name">Its name in a clock's text, in small letters.</param>
/// <param name="Parameters">Its parameters, in the order of that text.</param>
/// <param name="Make">The member with these values, which are valid.</param>
internal sealed record Family(string Name, ClockParameter[] Parameters, Func<double[], Subordinator> Make)
{
    public static Family[] All =>
        [
            new("identity", [], _ => Subordinator.Identity),
            DriftClock.Definition,
            PoissonClock.Definition,
            StableClock.Definition,
            GammaClock.Definition,
            InverseGaussianClock.Definition,
            TemperedClock.Definition,
            TruncatedClock.Definition,
        ];

    public string Usage => $"{Name}({string.Join(',', Parameters.Select(parameter => parameter.Name))})";

    public Either<SwfError, Subordinator> Create(params double[] values) =>
        Enumerable.Range(0, values.Length).CheckAll(i => Parameters[i].Check(Name, values[i])).Then(() => Make(values));
}

/// <summary>A member of a <see cref="Clocks.Family"/>.</summary>
internal abstract record FamilyClock : Subordinator
{
    internal abstract Family Family { get; }

    /// <summary>The value of each of the family's parameters.</summary>
    internal abstract double[] Values { get; }

    internal override string Spec => $"{Family.Name}({Values.Listed(",")})";
}
