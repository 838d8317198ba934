using LanguageExt;
using Swf.Core;
using Swf.Core.Inference;
using Swf.Core.Mixtures;
using Swf.Core.Processes;

namespace Swf;

/// <summary>Where arguments become the core's values, and its failures exceptions.</summary>
internal static class Unwrapping
{
    public static T OrThrow<T>(this Either<SwfError, T> result) => result.IsRight ? (T)result : throw ((SwfError)result).ToException();

    public static Exception ToException(this SwfError error) =>
        error.Kind switch
        {
            ErrorKind.Limit => new SwfLimitException(error.Message),
            ErrorKind.NoExactSampler => new SwfNoExactSamplerException(error.Message),
            _ => new SwfArgumentException(error.Message),
        };

    public static void ThrowIfAny(this SwfError? error)
    {
        if (error is not null)
            throw error.ToException();
    }

    public static Theta ToTheta(IEnumerable<double> theta)
    {
        ArgumentNullException.ThrowIfNull(theta);
        return Theta.Create(theta as double[] ?? [.. theta]).OrThrow();
    }

    public static Counts ToCounts(IEnumerable<int> counts)
    {
        ArgumentNullException.ThrowIfNull(counts);
        return Counts.Create([.. counts]).OrThrow();
    }

    public static Series ToSeries(IEnumerable<Sample> samples)
    {
        ArgumentNullException.ThrowIfNull(samples);
        var listed = samples as IReadOnlyList<Sample> ?? [.. samples];
        var observations = new Observation[listed.Count];
        for (var i = 0; i < observations.Length; i++)
            observations[i] = listed[i]?.Value ?? throw new SwfArgumentException("a sample is null");
        return Series.Of(observations).OrThrow();
    }

    public static Shares ToShares(IEnumerable<double> shares)
    {
        ArgumentNullException.ThrowIfNull(shares);
        return Shares.Create([.. shares]).OrThrow();
    }

    public static double ToProbability(double probability)
    {
        Require(probability is >= 0 and <= 1, $"a probability must lie between 0 and 1, not {probability}");
        return probability;
    }

    /// <summary>The probability in each tail of an interval.</summary>
    public static double ToTail(double level)
    {
        Require(level is > 0 and < 1, $"the level of an interval must lie strictly between 0 and 1, not {level}");
        return (1 - level) / 2;
    }

    public static void Require(bool holds, FormattableString otherwise)
    {
        if (!holds)
            throw SwfError.Invalid(otherwise).ToException();
    }
}
