using System.CommandLine;
using Swf.Cli.Output;
using static Swf.Cli.Commands.Arguments;

namespace Swf.Cli.Commands;

/// <summary>sample and simulate: exact draws from the prior.</summary>
internal sealed class SimulationCommands(Terminal terminal)
{
    private const int MostTimes = 10_000_000;

    private readonly ModelOptions model = new();
    private readonly OutputOptions output = new(terminal);
    private readonly RandomOptions random = new(terminal);
    private readonly Option<string> time = Option("--time", "T,...", "The times, rising. FIRST:LAST:STEP stands for a range.").Required();
    private readonly Option<string> from = Option(
        "--from",
        "X1,X2,...",
        "The shares at the origin. [default: drawn from the stationary law]"
    );
    private readonly Option<string> draws = Option("--draws", "N", "How many paths. [default: 1]");
    private readonly Option<string> method = Choice(
        "--method",
        "clock is the paper's Option A, series its Option B. [default: auto, which is clock]",
        "auto",
        "clock",
        "series"
    );
    private readonly Option<string> size = Option("--size", "N,...", "The sample size: one a time, or one for all.").Required();
    private readonly Option<string> series = Option(
        "--series",
        "N",
        "How many independent series, in a column of that name. [default: one, unnamed]"
    );
    private readonly Option<string> truth = Option(
        "--truth",
        "FILE",
        "Also write the true clock and shares here, as CSV. JSON always holds them."
    );

    public static Command[] All(Terminal terminal)
    {
        var self = new SimulationCommands(terminal);
        Option[] shared = [self.from, self.model.Theta, self.model.Spec, self.model.TimeScale, .. self.random.All, .. self.output.All];
        return
        [
            Define(
                "simulate",
                "A data set that the other commands read.",
                [self.time, self.size, self.series, self.truth, self.model.Origin, .. shared],
                self.Simulate
            ),
            Define("sample", "Exact paths of the shares, from time 0.", [self.time, self.draws, self.method, .. shared], self.Sample),
        ];
    }

    private int Sample(ParseResult parsed)
    {
        var (times, seed) = (Times(parsed), random.Seed(parsed));
        var (sampler, types) = Sampler(
            parsed,
            times,
            0,
            seed,
            parsed.GetValue(method) == "series" ? SamplingMethod.Series : SamplingMethod.Auto
        );
        var report = new PathsReport(sampler, times, types, parsed.Whole(draws, least: 1) ?? 1, seed, random.Threads(parsed));
        random.Announce(parsed, seed);
        return output.Write(parsed, report);
    }

    private int Simulate(ParseResult parsed)
    {
        var (times, seed) = (Times(parsed), random.Seed(parsed));
        var (sampler, types) = Sampler(parsed, times, parsed.Number(model.Origin, times[0]), seed, SamplingMethod.Auto);
        int[] sizes = [.. parsed.GetRequiredValue(size).Split(',').Select(text => Whole(size, text))];
        sampler.Simulate(0, sizes);
        var report = new DataSetReport(
            number => sampler.Simulate(number, sizes),
            times,
            types,
            parsed.Whole(series, least: 1),
            seed,
            random.Threads(parsed)
        );
        random.Announce(parsed, seed);
        if (parsed.GetValue(truth) is { } path)
            OutputFile.Replace(path, stream => CsvOutput.Write(stream, report.TruthHeader, report.TruthRows));
        return output.Write(parsed, report);
    }

    private (PathSampler Sampler, int Types) Sampler(ParseResult parsed, double[] times, double origin, long seed, SamplingMethod how)
    {
        if (!(times[0] >= origin))
            throw Bad(time, $"{Text.Number(times[0])} comes before the origin, {Text.Number(origin)}");
        var (start, scale) = (parsed.List(from, Number), model.Scale(parsed));
        var prior = model.Prior(parsed, start is null ? null : Math.Max(2, start.Length));
        return (prior.Sampler(Array.ConvertAll(times, t => (t - origin) / scale), seed, start, how), prior.Theta.Count);
    }

    private double[] Times(ParseResult parsed)
    {
        var times = new List<double>();
        foreach (var item in parsed.GetRequiredValue(time).Split(',', StringSplitOptions.TrimEntries))
        {
            var parts = Array.ConvertAll(item.Split(':'), text => Number(time, text));
            if (
                !Array.TrueForAll(parts, double.IsFinite)
                || (parts.Length > 1 && !(parts.Length == 3 && parts[2] > 0 && parts[1] >= parts[0]))
            )
                throw Bad(time, $"'{item}' is neither a finite time nor a range FIRST:LAST:STEP");
            var steps = parts.Length == 1 ? 0 : Math.Floor(((parts[1] - parts[0]) / parts[2]) + 1e-9);
            if (times.Count + steps >= MostTimes)
                throw new SwfLimitException($"--time: a path can have at most {MostTimes} times");
            times.Add(parts[0]);
            for (var i = 1; i <= steps; i++)
                times.Add(Number(time, FormattableString.Invariant($"{parts[0] + (i * parts[2]):G15}")));
        }

        for (var i = 1; i < times.Count; i++)
        {
            if (times[i] < times[i - 1])
                throw Bad(time, $"the times must not fall, but {Text.Number(times[i])} follows {Text.Number(times[i - 1])}");
        }

        return [.. times];
    }
}
