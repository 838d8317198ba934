namespace Swf.Reports;

/// <summary>The posterior of operational time, beside its prior.</summary>
internal static class ClockPart
{
    public static Html Steady(Clock clock) =>
        Html.Of(
            $"""
            <h3>The clock</h3>
            <p>The clock <code>{clock}</code> runs at a constant speed, so the data have nothing to say of it.
            Give one that jumps or stalls, such as <code>--clock gamma</code>, to see when it did.</p>
            """
        );

    public static Html Draw(PageJob job, string id, InferenceResult<ClockPoint> points)
    {
        var origin = job.Model.Origin ?? points[0].Time;
        Spread Of(double time, OperationalTime law) => new(time, law.Median, law.CredibleInterval(0.5), law.CredibleInterval(job.Level));
        Spread[] Readings(Func<ClockPoint, OperationalTime> law) =>
            [new(origin, 0, default, default), .. points.Select(point => Of(point.Time, law(point)))];
        Spread[] Gaps(Func<ClockPoint, OperationalTime> law) =>
            [
                .. from gap in points.Zip(points.Select(point => point.Time).Prepend(origin), (end, start) => (Start: start, End: end))
                where gap.End.Time > origin
                from time in new[] { gap.Start, gap.End.Time }
                select Of(time, law(gap.End)),
            ];

        var how = points.Likelihood.Method == InferenceMethod.Exact ? "independent exact draws" : "particles";
        return Html.Of(
            $"""
            <h3>The clock</h3>
            <p>Operational time is how long the diffusion has run. <b class="blue">Blue</b> is its posterior, from {how}:
            the median, with 50% and {job.Percent} bands, which may run off the top.
            <b class="grey">Grey</b> is the prior's median and 50% band.
            Where blue lies well above grey the clock jumped, and where it lies well below, it stalled.</p>
            <div class="figures">
            {Figure(job, $"{id}-reading", "since the origin", Readings(point => point.Reading), Readings(point => point.PriorReading))}
            {Figure(job, $"{id}-gap", "in each gap", Gaps(point => point.Gap), Gaps(point => point.PriorGap))}
            </div>
            """
        );
    }

    private static Html Figure(PageJob job, string id, string caption, Spread[] posterior, Spread[] prior)
    {
        // A heavy tail would flatten all else, so the middle halves set the scale.
        static double Highest(IEnumerable<double> values) => values.Where(value => value < 1e100).DefaultIfEmpty().Max();
        var (middle, tail) = (Highest(posterior.Concat(prior).Select(s => s.Inner.Upper)), Highest(posterior.Select(s => s.Outer.Upper)));
        var top = 1.05 * (middle > 0 ? Math.Clamp(tail, middle, 2.5 * middle) : tail);
        var chart = new Chart(new TimeRuler(job.Table.Axis, posterior[0].Time, posterior[^1].Time), 0, top);
        chart.Band(Chart.Grey, prior.Select(s => (s.Time, s.Inner.Lower, s.Inner.Upper)));
        chart.Fan(Chart.Blue, posterior);
        chart.Line(Chart.Grey, prior.Select(s => (s.Time, s.Centre)), dashed: true);
        return chart.Figure(id, Html.Of($"<b>Operational time {caption}</b>"));
    }
}
