using System.Text.Json;
using Swf.Reports;

namespace Swf.Cli.Output;

/// <summary>An answer at one time, as it is written. It holds numbers alone, so that the law behind it can go.</summary>
internal abstract class PointSummary(double time)
{
    public double Time => time;

    /// <summary>The cells that follow the time, in one row or more.</summary>
    public abstract IEnumerable<string[]> Rows(IReadOnlyList<string> types, Func<double, string> show);

    public abstract void WriteJson(Utf8JsonWriter json);
}

/// <summary>The columns of one kind of summary: for programs, and for people.</summary>
internal sealed record PointLayout(string[] Columns, string[] Titles, double? Level)
{
    public static PointLayout Shares(double level) =>
        new(["type", "mean", "sd", "lower", "upper", "meanError"], ["type", "mean", "sd", .. Text.Ends(level), "error of mean"], level);

    public static PointLayout Clock(double level) =>
        new(
            ["span", "law", "median", "lower", "upper", "still", "stillError"],
            ["span", "law", "median", .. Text.Ends(level), "stood still", "its error"],
            level
        );

    public static PointLayout Paths(IReadOnlyList<string> types) => new(["draw", "clock", .. types], ["draw", "clock", .. types], null);
}

/// <summary>Each type's mean, standard deviation and credible interval.</summary>
internal sealed class ShareSummary(Posterior law, double level) : PointSummary(law.Time)
{
    private static readonly string[] Names = ["mean", "sd", "lower", "upper", "meanError"];

    private readonly double effectiveSize = law.EffectiveSize;
    private readonly double[][] values =
    [
        .. from type in Enumerable.Range(0, law.Types)
        let interval = law.CredibleInterval(type, level)
        select new[] { law.Mean(type), law.StandardDeviation(type), interval.Lower, interval.Upper, law.MeanError(type) },
    ];

    public override IEnumerable<string[]> Rows(IReadOnlyList<string> types, Func<double, string> show) =>
        values.Select(string[] (v, i) => [types[i], .. v.Select(show)]);

    public override void WriteJson(Utf8JsonWriter json)
    {
        for (var i = 0; i < Names.Length; i++)
            json.WriteNumbers(Names[i], values.Select(type => type[i]));
        if (double.IsFinite(effectiveSize))
            json.WriteNumber("effectiveSize", effectiveSize);
    }
}

/// <summary>The operational time of the gap before a sample and since the origin, under the posterior and the prior.</summary>
internal sealed class ClockSummary(ClockPoint point, double level) : PointSummary(point.Time)
{
    private static readonly string[] Laws = ["gap", "priorGap", "reading", "priorReading"],
        Names = ["median", "lower", "upper", "still", "stillError"];

    private readonly double[][] laws = Array.ConvertAll([point.Gap, point.PriorGap, point.Reading, point.PriorReading], double[] (law) =>
        [law.Median, law.CredibleInterval(level).Lower, law.CredibleInterval(level).Upper, law.Still.Value, law.Still.Error]
    );

    public override IEnumerable<string[]> Rows(IReadOnlyList<string> types, Func<double, string> show) =>
        laws.Select(string[] (values, i) => [i < 2 ? "gap" : "total", i % 2 == 0 ? "posterior" : "prior", .. values.Select(show)]);

    public override void WriteJson(Utf8JsonWriter json)
    {
        for (var i = 0; i < laws.Length; i++)
        {
            json.WriteStartObject(Laws[i]);
            for (var j = 0; j < Names.Length; j++)
                json.WriteReal(Names[j], laws[i][j]);
            json.WriteEndObject();
        }
    }
}

/// <summary>One time of one posterior path.</summary>
internal sealed class PathSummary(int draw, PathPoint point) : PointSummary(point.Time)
{
    public override IEnumerable<string[]> Rows(IReadOnlyList<string> types, Func<double, string> show) =>
        [
            [Text.Number(draw), show(point.Clock!.Value), .. point.Shares.Select(show)],
        ];

    public override void WriteJson(Utf8JsonWriter json)
    {
        json.WriteNumber("draw", draw);
        json.WriteReal("clock", point.Clock!.Value);
        json.WriteNumbers("shares", point.Shares);
    }
}
