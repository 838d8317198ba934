namespace Swf.Core.Clocks;

/// <summary>The values that a parameter may take.</summary>
internal enum Domain
{
    Positive,
    NonNegative,

    /// <summary>Strictly between 0 and 1.</summary>
    Fraction,
}

/// <summary>What a parameter can do in place of the time scale, which a fit then holds still.</summary>
[Flags]
internal enum Sets
{
    Shape = 0,

    /// <summary>ψ is proportional to it.</summary>
    Pace = 1,

    /// <summary>It stretches the jumps, which sets the pace of the inverse clock.</summary>
    JumpSize = 2,
}

/// <summary>One named parameter of a <see cref="Family"/>.</summary>
internal sealed record ClockParameter(string Name, double Default, Domain Domain, Sets Sets = Sets.Shape)
{
    /// <summary>Between 1e-50 and 1e50 no exponent overflows.</summary>
    public Checked Check(string family, double value) =>
        (Domain, value) switch
        {
            (Domain.Fraction, not (> 0 and < 1)) => SwfError.Invalid($"{family}: {Name} must lie strictly between 0 and 1, not {value}"),
            (Domain.NonNegative, < 0) => SwfError.Invalid($"{family}: {Name} must not be negative, and is {value}"),
            (Domain.NonNegative, 0) or (_, >= 1e-50 and <= 1e50) => Valid,
            (_, > 0 and < double.PositiveInfinity) => SwfError.Limit($"{family}: {Name} must lie between 1e-50 and 1e50, not {value}"),
            _ => SwfError.Invalid($"{family}: {Name} must be positive and finite, not {value}"),
        };
}
