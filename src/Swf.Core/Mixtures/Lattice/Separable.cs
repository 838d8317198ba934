using System.Runtime.CompilerServices;

namespace Swf.Core.Mixtures;

/// <summary>Applies to each point m of a level a function with one table for each type.</summary>
internal static class Separable
{
    /// <summary>values(m) · constant · Πᵢ tables[i][mᵢ].</summary>
    public static double[] Times(Runs run, double[] values, double[][] tables, double constant) =>
        Apply(multiplies: true, run, values, tables, constant, GC.AllocateUninitializedArray<double>(values.Length));

    /// <summary>logs(m) + constant + Σᵢ tables[i][mᵢ], in place.</summary>
    public static double[] Plus(Runs run, double[] logs, double[][] tables, double constant) =>
        Apply(multiplies: false, run, logs, tables, constant, logs);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double[] Apply(bool multiplies, Runs run, double[] values, double[][] tables, double constant, double[] results)
    {
        var (rising, falling) = (tables[^2], tables[^1]);
        while (run.MoveNext())
        {
            var (shared, a, b) = (constant, run.Start[^2], run.Start[^1]);
            for (var j = 0; j < tables.Length - 2; j++)
                shared = multiplies ? shared * tables[j][run.Start[j]] : shared + tables[j][run.Start[j]];
            var source = values.AsSpan(run.Offset, run.Length);
            var target = results.AsSpan(run.Offset, source.Length);
            for (var i = 0; i < source.Length; i++)
                target[i] = multiplies
                    ? source[i] * (shared * rising[a + i] * falling[b - i])
                    : source[i] + (shared + rising[a + i] + falling[b - i]);
        }

        return results;
    }
}
