using LanguageExt;
using Swf.Core;

namespace Swf;

/// <summary>Where the core's failures become exceptions.</summary>
internal static class Unwrapping
{
    public static T OrThrow<T>(this Either<SwfError, T> result) => result.Fails(out var value, out var error) ? throw error.ToException() : value;

    public static Exception ToException(this SwfError error) =>
        error.Kind == ErrorKind.Limit ? new SwfLimitException(error.Message) : new SwfArgumentException(error.Message);

    public static void Require(bool holds, FormattableString otherwise)
    {
        if (!holds)
            throw SwfError.Invalid(otherwise).ToException();
    }
}
