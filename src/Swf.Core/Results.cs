using System.Diagnostics.CodeAnalysis;

namespace Swf.Core;

internal static class Results
{
    /// <summary>Opens a result, so that a loop can leave at its first failure.</summary>
    public static bool Fails<T>(this Either<SwfError, T> result, [MaybeNullWhen(true)] out T value, [NotNullWhen(true)] out SwfError? error)
    {
        var failed = result.IsLeft;
        value = failed ? default : (T)result;
        error = failed ? (SwfError)result : null;
        return failed;
    }
}
