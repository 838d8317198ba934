using System.Globalization;

namespace Swf.Tests.Mutation;

/// <summary>Turns on the mutants that SWF_MUTANTS lists. Without any, it records which mutants are reached.</summary>
public static class Switch
{
    private const int Most = 1 << 16;

    private static readonly bool[] Reached = new bool[Most];
    private static readonly bool[]? Active = Environment.GetEnvironmentVariable("SWF_MUTANTS")?.Split(' ').ToHashSet() is { } ids
        ? [.. Enumerable.Range(0, Most).Select(id => ids.Contains(id.ToString(CultureInfo.InvariantCulture)))]
        : null;

    public static bool IsActive(int id)
    {
        if (Active is null)
            Reached[id] = true;
        return Active is not null && Active[id];
    }

    /// <summary>The mutants reached since the last call.</summary>
    internal static int[] Take()
    {
        int[] ids = [.. Enumerable.Range(0, Reached.Length).Where(id => Reached[id])];
        Array.Clear(Reached);
        return ids;
    }
}
