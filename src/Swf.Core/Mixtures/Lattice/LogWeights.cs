namespace Swf.Core.Mixtures;

/// <summary>Weights times factors that span more than the range of a double.</summary>
internal static class LogWeights
{
    /// <summary>Replaces each logarithm of a divisor by that of the weight over it.</summary>
    public static double[] Over(double[] weights, double[] logs)
    {
        for (var i = 0; i < logs.Length; i++)
            logs[i] = Math.Log(weights[i]) - logs[i];
        return logs;
    }

    public static double Peak(double[] logs)
    {
        var peak = double.NegativeInfinity;
        foreach (var log in logs)
            peak = log > peak ? log : peak;
        return peak;
    }

    /// <summary>Replaces each logarithm by exp(log − shift).</summary>
    public static double[] Exp(double[] logs, double shift)
    {
        foreach (ref var log in logs.AsSpan())
            log = log - shift < -700 ? 0 : Math.Exp(log - shift);
        return logs;
    }
}
