using LanguageExt;
using Swf.Core;

namespace Swf;

/// <summary>A number, and an estimate of its absolute numerical error that errs on the high side.</summary>
public readonly record struct Estimate(double Value, double Error)
{
    internal static Estimate From(Either<SwfError, Core.Numerics.Estimate> result) =>
        result.OrThrow() is var (value, error) ? new(value, error) : default;
}
