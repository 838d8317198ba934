using LanguageExt;
using Swf.Core;

namespace Swf.Tests;

internal static class Check
{
    public static T Value<T>(this Either<SwfError, T> result) =>
        result.Match(value => value, error => throw new InvalidOperationException(error.Message));

    /// <summary>The kind and message of a failure, as "Limit: …"; "none" for a success.</summary>
    public static string Fault<T>(this Either<SwfError, T> result) => result.Match(_ => "none", error => error.Fault());

    public static T Value<T>(this Option<T> option) => option.IfNone(() => throw new InvalidOperationException("There is no value."));

    public static string Fault(this Validation<SwfError, LanguageExt.Unit> check) => check.AsResult().Fault();

    public static string Fault(this SwfError? error) => error is null ? "none" : $"{error.Kind}: {error.Message}";

    /// <summary>
    /// A count of steps, calls or draws. Unlike a time it is the same on any machine, but for a few that rounding decides.
    /// </summary>
    public static void Costs(double budget, double spent) => Assert.True(spent <= budget, $"it cost {spent}, over the budget of {budget}");

    public static void Close(double expected, double actual, double relative, double absolute = 0) =>
        Assert.True(
            Math.Abs(expected - actual) <= absolute + (relative * Math.Abs(expected)),
            $"expected {expected:R}, got {actual:R}: off by {Math.Abs(expected - actual):0.0e0}, relative {Math.Abs((actual / expected) - 1):0.0e0}"
        );

    /// <summary>Every entry above 1e-250 has this relative error.</summary>
    public static void SameRow(IReadOnlyList<double> expected, IReadOnlyList<double> actual, double relative)
    {
        Assert.Equal(expected.Count, actual.Count);
        for (var k = 0; k < expected.Count; k++)
            Close(expected[k], actual[k], relative, relative * 1e-250);
    }
}
