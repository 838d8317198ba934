using System.Globalization;

namespace Swf.Tests.Mutation;

/// <summary>Turns on the mutant that SWF_MUTANT names. Without one, it records which mutants are reached.</summary>
public static class Switch
{
    private static readonly int Active = int.Parse(Environment.GetEnvironmentVariable("SWF_MUTANT") ?? "-1", CultureInfo.InvariantCulture);
    private static readonly bool[] Reached = new bool[1 << 16];

    public static bool IsActive(int id)
    {
        if (Active < 0)
            Reached[id] = true;
        return id == Active;
    }

    /// <summary>The mutants reached since the last call.</summary>
    internal static int[] Take()
    {
        int[] ids = [.. Enumerable.Range(0, Reached.Length).Where(id => Reached[id])];
        Array.Clear(Reached);
        return ids;
    }
}
