namespace Swf.Core;

/// <summary>Why a request has no answer.</summary>
public enum ErrorKind
{
    /// <summary>The request makes no sense.</summary>
    Invalid,

    /// <summary>The request is sound, but beyond a stated limit of size or accuracy.</summary>
    Limit,

    /// <summary>The request is sound, but the clock has no exact sampler of the kind asked for.</summary>
    NoExactSampler,
}

/// <summary>A failure, as a value. The message names the offending value and the cause.</summary>
public sealed record SwfError(ErrorKind Kind, string Message)
{
    internal static SwfError Invalid(FormattableString message) => new(ErrorKind.Invalid, Invariant(message));

    internal static SwfError Limit(FormattableString message) => new(ErrorKind.Limit, Invariant(message));
}
