using Swf.Core.Clocks;
using Swf.Core.Inference;
using static System.FormattableString;

namespace Swf;

/// <summary>Notices a time scale at which the samples say nothing about each other, as when a file in years is read as model time.</summary>
internal static class ScaleWarning
{
    private const double Independent = 0.01;

    public static string[] For(Setup model, Series series)
    {
        var (stages, rate) = (Stages.Of(model.Clock), model.Initial.Theta.Spectrum[1]);
        var (gaps, forgotten) = (series.Count - 1, 0);
        for (var i = 0; i < gaps; i++)
            forgotten += ClockLaplace.Rough(stages, (series[i + 1].Time - series[i].Time) / model.TimeScale, rate) < Independent ? 1 : 0;
        if (2 * forgotten <= gaps)
            return [];

        var subject =
            !model.IsMarkov ? "successive samples are, but for the clock's stalls,"
            : forgotten == gaps ? "all samples are"
            : Invariant($"{forgotten} of {gaps} pairs of successive samples are");
        var span = series[gaps].Time - series[0].Time;
        return
        [
            Invariant($"at time scale {model.TimeScale} {subject} practically independent (correlation below {Independent}). ")
                + Invariant(
                    $"The series spans {span:G6} of its own units: if those are years or generations, set a time scale of about that size"
                ),
        ];
    }
}
