using Swf.Core.Numerics;

namespace Swf.Core.Mixtures;

internal static class PairMoments
{
    /// <summary>
    /// log μ(a, level − a) for two types, and for <paramref name="count"/> values of a from <paramref name="first"/> on;
    /// the last is repeated <paramref name="padding"/> times. It goes by ratios, and a fresh start now and then keeps
    /// rounding from adding up.
    /// </summary>
    public static double[] Logs(double own, double other, int level, int first, int count, int padding = 0)
    {
        var (logs, whole) = (new double[count + padding], LogGamma.Rising(own + other, level));
        for (int i = 0, a = first; i < count; i++, a++)
            logs[i] =
                i % 32 == 0
                    ? LogGamma.Rising(own, a) + LogGamma.Rising(other, level - a) - whole
                    : logs[i - 1] + Math.Log((own + (a - 1)) / (other + (level - a)));
        logs.AsSpan(count).Fill(logs[count - 1]);
        return logs;
    }
}
