using System.CommandLine;
using Swf.Cli.Output;
using static Swf.Cli.Commands.Arguments;
using static Swf.Reports.Text;

namespace Swf.Cli.Commands;

/// <summary>sample and simulate: exact draws from the prior.</summary>
internal sealed class SimulationCommands(Terminal terminal)
{
    private readonly ModelOptions model = new();
    private readonly OutputOptions output = new(terminal);
    private readonly RandomOptions random = new(terminal);
    private readonly Option<string> time = Option("--time", "T,...", "The times, rising. FIRST:LAST:STEP stands for a range.").Required(),
        from = Option("--from", "X1,X2,...", "The shares at the origin. [default: drawn from the initial law]"),
        draws = Option("--draws", "N", "How many paths. [default: 1]"),
        method = Choice("--method", "clock is the paper's Option A, series its Option B. [default: clock]", "auto", "clock", "series"),
        size = Option("--size", "N,...", "The sample size: one a time, or one for all.").Required(),
        series = Option("--series", "N", "How many independent series, in a column of that name. [default: one, unnamed]"),
        truth = Option("--truth", "FILE", "Also write the true clock and shares here, as CSV. JSON always holds them.");

    public Command[] All =>
        [
            Define("simulate", "A data set that the other commands read.", [time, size, series, truth, model.Origin, .. Shared], Simulate),
            Define("sample", "Exact paths of the shares, from time 0.", [time, draws, method, .. Shared], Sample),
        ];

    private Option[] Shared =>
        [from, model.File, model.Theta, model.Spec, model.TimeScale, .. model.OfSelection, model.Initial, .. random.All, .. output.All];

    private int Sample(ParseResult parsed)
    {
        var (times, seed, given) = (Times(parsed), random.Seed(parsed), model.FromOrigin(parsed, Types(parsed)));
        var sampler = Sampler(parsed, given, times, origin: 0, seed);
        var (count, threads) = (parsed.Whole(draws, least: 1) ?? 1, random.Threads(parsed));
        random.Announce(parsed, seed);
        return output.Write(parsed, new PathsListing(sampler, times, given.Model.Theta.Count, count, seed, threads));
    }

    private int Simulate(ParseResult parsed)
    {
        var (times, seed, given) = (Times(parsed), random.Seed(parsed), model.Read(parsed, types: Types(parsed)));
        var sampler = Sampler(parsed, given, times, given.Model.Origin ?? times[0], seed);
        var sizes = parsed.List(size, (option, text) => Whole(option, text))!;
        sampler.Simulate(0, sizes);
        var types = given.Types ?? [.. given.Model.Theta.Select((_, k) => $"type{k + 1}")];
        var (count, threads) = (parsed.Whole(series, least: 1), random.Threads(parsed));
        var listing = new DataSetListing(number => sampler.Simulate(number, sizes), times, types, count, seed, threads);
        random.Announce(parsed, seed);
        if (parsed.GetValue(truth) is { } path)
            output.WriteFile(path, stream => CsvOutput.Write(stream, listing.Truth));
        return output.Write(parsed, listing);
    }

    private int? Types(ParseResult parsed) => parsed.List(from, Real) is { } x ? Math.Max(2, x.Length) : null;

    private PathSampler Sampler(ParseResult parsed, GivenModel given, double[] times, double origin, long seed)
    {
        var hint = origin == given.Model.Origin && parsed.GetValue(model.Origin) is null ? "; replace that of --model with --origin" : "";
        if (times[0] < origin)
            throw Bad(time, $"{Number(times[0])} comes before the origin, {Number(origin)}{hint}");
        if (parsed.GetValue(from) is not null && parsed.GetValue(model.Initial) is not null)
            throw Bad(from, $"it and --initial both say where the paths start; give one of them");
        var how = parsed.GetValue(method) == "series" ? SamplingMethod.Series : SamplingMethod.Auto;
        return new SwfModel(given.Model.Theta, given.Model.Clock, given.Model.TimeScale, origin)
            .With(given.Model.Selection, given.Model.InitialLaw)
            .Sampler(times, seed, parsed.List(from, Real), how);
    }

    private double[] Times(ParseResult parsed)
    {
        var times = parsed.Times(time)!;
        foreach (var (before, after) in times.Zip(times.Skip(1)).Where(pair => pair.Second < pair.First))
            throw Bad(time, $"the times must not fall, but {Number(after)} follows {Number(before)}");
        return times;
    }
}
