using System.Globalization;
using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;

namespace Swf.Tests.Properties;

/// <summary>
/// A property with a fixed seed. SWF_RUNS=n makes n times as many cases, from a fresh seed that a failure prints.
/// SWF_SEED=n sets the seed of either run.
/// </summary>
public sealed class LawAttribute : PropertyAttribute
{
    private const ulong Gamma = 7;

    public LawAttribute(int cases = 100)
    {
        (Arbitrary, QuietOnSuccess, MaxTest) = ([typeof(Generators), typeof(Corner)], true, cases * Runs);
        if (Seed is { } seed)
            Replay = $"({seed},{Gamma})";
    }

    private static int Runs => (int)(Setting("SWF_RUNS") ?? 1);

    private static ulong? Seed => Setting("SWF_SEED") ?? (Setting("SWF_RUNS") is null ? 20261220 : null);

    /// <summary>The same run from within a test, which can then speak of all the cases together.</summary>
    public static void ForAll<T>(int cases, Arbitrary<T> values, Action<T> law)
    {
        var config = Config.QuickThrowOnFailure.WithQuietOnSuccess(true).WithMaxTest(cases * Runs);
        Prop.ForAll(values, law).Check(Seed is { } seed ? config.WithReplay(seed, Gamma) : config);
    }

    private static ulong? Setting(string name) =>
        Environment.GetEnvironmentVariable(name) is { } text ? ulong.Parse(text, CultureInfo.InvariantCulture) : null;
}
