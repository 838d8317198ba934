namespace Swf.Core.Mixtures;

/// <summary>Weights times factors that span more than the range of a double.</summary>
internal static class LogWeights
{
    /// <summary>log w(m) + Σᵢ tables[i][mᵢ], for each point m of the layer's box.</summary>
    public static double[] Of(Layer layer, double[][] tables)
    {
        var logs = new double[layer.Weights.Length];
        for (var i = 0; i < logs.Length; i++)
            logs[i] = Math.Log(layer.Weights[i]);
        AddTables(layer.Runs(), tables, 0, logs);
        return logs;
    }

    public static void AddTables(Runs run, double[][] tables, double constant, double[] logs)
    {
        var (rising, falling) = (tables[^2], tables[^1]);
        while (run.MoveNext())
        {
            var (shared, a, b) = (constant, run.Start[^2], run.Start[^1]);
            for (var j = 0; j < tables.Length - 2; j++)
                shared += tables[j][run.Start[j]];
            for (var i = 0; i < run.Length; i++)
                logs[run.Offset + i] += shared + rising[a + i] + falling[b - i];
        }
    }

    public static double Peak(double[] logs)
    {
        var peak = double.NegativeInfinity;
        foreach (var log in logs)
            peak = log > peak ? log : peak;
        return peak;
    }

    /// <summary>Replaces each logarithm by exp(log − shift).</summary>
    public static void Exp(double[] logs, double shift)
    {
        foreach (ref var log in logs.AsSpan())
            log = log - shift < -700 ? 0 : Math.Exp(log - shift);
    }
}
