using System.Globalization;
using OxyPlot.Axes;
using Swf.IO;

namespace Swf.Reports;

/// <summary>An axis labelled in the file's own times. Dates get their ticks on the calendar.</summary>
internal sealed class TimeRuler : LinearAxis
{
    private static readonly int[] MonthSteps = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 2400, 6000, 12000, 24000, 60000];

    private readonly TimeAxis axis;
    private int months;

    public TimeRuler(TimeAxis axis, double first, double last)
    {
        var margin = Math.Max(last > first ? 0.015 * (last - first) : 1, 1e-12 * Math.Abs(last));
        (this.axis, Minimum, Maximum) = (axis, first - margin, last + margin);
        (MinorTickSize, MajorTickSize) = (0, 4);
        (IntervalLength, Title) = axis.Dates ? (last - first < 4 ? 200 : 100, null) : (70, axis.Ago ? "time ago" : "time");
        MinimumMajorStep = axis.Dates && last - first >= 4 ? 1 : 0;
    }

    public override void GetTickValues(
        out IList<double> majorLabelValues,
        out IList<double> majorTickValues,
        out IList<double> minorTickValues
    )
    {
        base.GetTickValues(out majorLabelValues, out majorTickValues, out minorTickValues);
        minorTickValues = [];
        if (!axis.Dates || Maximum - Minimum < 90 || Minimum < 0 || Maximum > DateOnly.MaxValue.DayNumber)
            return;
        months = MonthSteps.FirstOrDefault(step => (Maximum - Minimum) / (30.4 * step) <= PlotModel.PlotArea.Width / 65, MonthSteps[^1]);
        majorLabelValues = majorTickValues = [
            .. Enumerable
                .Range(12, 9999 * 12)
                .Where(month => month % months == 0)
                .Select(month => (double)new DateOnly(month / 12, (month % 12) + 1, 1).DayNumber)
                .Where(day => day >= Minimum && day <= Maximum),
        ];
    }

    protected override string FormatValueOverride(double x) =>
        months > 0 ? axis.Write(x)[..(months < 12 ? 7 : 4)]
        : axis.Dates ? axis.Write(x)
        : ((axis.Ago ? -x : x) + 0.0).ToString("G14", CultureInfo.InvariantCulture);
}
