using Swf.Core.Clocks;

namespace Swf.Core.Processes;

/// <summary>Times that do not fall, from the clock's origin at 0, as the gaps between them.</summary>
public sealed class Timetable
{
    private Timetable(double[] gaps) => Gaps = gaps;

    /// <summary>The number of times.</summary>
    public int Count => Gaps.Length;

    internal double[] Gaps { get; }

    /// <summary>Checks the times, which are in model time.</summary>
    public static Either<SwfError, Timetable> Create(ReadOnlySpan<double> times)
    {
        var gaps = new double[times.Length];
        for (var i = 0; i < gaps.Length; i++)
        {
            if (ClockLaplace.CheckTime(times[i]) is { } fault)
                return fault;
            if ((gaps[i] = times[i] - (i > 0 ? times[i - 1] : 0)) < 0)
                return SwfError.Invalid($"the times must not fall, but {times[i]} follows {times[i - 1]}");
        }

        return gaps.Length > 0 ? new Timetable(gaps) : SwfError.Invalid($"a path needs at least one time");
    }
}
