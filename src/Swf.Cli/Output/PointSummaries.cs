using System.Text.Json;
using static System.FormattableString;

namespace Swf.Cli.Output;

/// <summary>An answer at one time, as it is written. It holds numbers alone, so that the law behind it can go.</summary>
internal abstract class PointSummary(double time)
{
    public double Time => time;

    /// <summary>The cells that follow the time, in one row or more.</summary>
    public abstract IEnumerable<string[]> Rows(IReadOnlyList<string> types, Func<double, string> show);

    public abstract void WriteJson(Utf8JsonWriter json);
}

/// <summary>The columns of one kind of summary: for programs, and for people given the level of credibility.</summary>
internal sealed record PointLayout(Func<IReadOnlyList<string>, string[]> Columns, Func<IReadOnlyList<string>, string, string, string[]> Titles)
{
    public static PointLayout Shares { get; } =
        new(
            _ => ["type", "mean", "sd", "lower", "upper", "meanError"],
            (_, low, high) => ["type", "mean", "sd", low, high, "error of mean"]
        );

    public static PointLayout Clock { get; } =
        new(
            _ => ["span", "law", "median", "lower", "upper", "still", "stillError"],
            (_, low, high) => ["span", "law", "median", low, high, "stood still", "its error"]
        );

    public static PointLayout Paths { get; } = new(types => ["draw", "clock", .. types], (types, _, _) => ["draw", "clock", .. types]);

    public static string Percent(double p) => Invariant($"{100 * p:G6}%");
}

/// <summary>Each type's mean, standard deviation and credible interval.</summary>
internal sealed class ShareSummary : PointSummary
{
    private static readonly string[] Names = ["mean", "sd", "lower", "upper", "meanError"];

    private readonly double[][] values;
    private readonly double effectiveSize;

    public ShareSummary(Posterior posterior, double level)
        : base(posterior.Time)
    {
        (values, effectiveSize) = (new double[posterior.Types][], posterior.EffectiveSize);
        for (var i = 0; i < values.Length; i++)
        {
            var (lower, upper) = posterior.CredibleInterval(i, level);
            values[i] = [posterior.Mean(i), posterior.StandardDeviation(i), lower, upper, posterior.MeanError(i)];
        }
    }

    public override IEnumerable<string[]> Rows(IReadOnlyList<string> types, Func<double, string> show) =>
        values.Select(string[] (v, i) => [types[i], show(v[0]), show(v[1]), show(v[2]), show(v[3]), show(v[4])]);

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
                new Field(Names[j], laws[i][j]).Write(json);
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
        new Field("clock", point.Clock!.Value).Write(json);
        json.WriteNumbers("shares", point.Shares);
    }
}
