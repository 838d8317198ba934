// Redraws the six figures of Judd and Spanò's paper, from their captions:  dotnet run -c Release --project samples/Figures -- FOLDER
using Figures;
using OxyPlot;
using Swf;

var folder = Directory.CreateDirectory(args is [var path] ? path : "figures").FullName;
double[] steps = [0.25, 0.5, 1, 2];
(double Total, int Degree)[] modes = [(1, 2), (1, 5), (0.2, 2), (0.2, 5)];
string[] four = ["identity", "stable(0.5)", "ig(1,1)", "gamma(1,1)"];
string[] drifting = ["identity", "drift(0.01)+stable(0.5)", "drift(0.01)+ig(1,1)", "inverse(drift(0.01)+gamma(5,0.5))"];

Save("1-memory", modes.Select(mode => Eigenvalues(mode, ["stable(0.5)", "gamma(1,1)", "tempered(0.7,0.5)"], withInverses: true)));
Save("2-dual-paths", drifting.Select(DualPaths));
Save("3-transitions", four.Select(spec => Histograms(spec, 0.5, 100_000)));
Save("4-inverse-transitions", [Densities("inverse(truncated(0.5,1,1))"), Histograms("inverse(truncated(0.5,1,1))", 1, 10_000)]);
Save(
    "a1-eigenvalues",
    modes.Select(mode => Eigenvalues(mode, ["stable(0.5)", "poisson(1)", "ig(1,1)", "gamma(1,1)", "identity"], withInverses: false))
);
Save("a2-transitions", four.Select(spec => Histograms(spec, 1, 100_000)));

void Save(string name, IEnumerable<Panel> panels) => File.WriteAllText(Path.Combine(folder, name + ".svg"), Panel.Grid([.. panels]));

static Panel Eigenvalues((double Total, int Degree) mode, string[] specs, bool withInverses)
{
    var panel = new Panel($"|θ| = {mode.Total}, n = {mode.Degree}", "t", "eigenvalue", 1);
    IEnumerable<DataPoint> Curve(Clock clock) =>
        Enumerable
            .Range(0, 121)
            .Select(i => 2 * Math.Pow(i / 120.0, 2))
            .Select(t => new DataPoint(
                t,
                new SwfPrior([mode.Total / 2, mode.Total / 2], clock).Transition(t).Eigenvalue(mode.Degree).Value
            ));
    foreach (var (colour, spec) in specs.Index())
    {
        panel.Line(spec, colour, Curve(Clock.Parse(spec)));
        if (withInverses)
            panel.Line("its inverse", colour, Curve(Clock.Inverse(Clock.Parse(spec))), dashed: true);
    }

    return panel;
}

static Panel DualPaths(string spec)
{
    double[] times = [.. Enumerable.Range(0, 21).Select(i => i / 10.0)];
    var (panel, sampler) = (new Panel(spec, "t", "lineages", 30), new SwfPrior([1, 1], Clock.Parse(spec)).Sampler(times, seed: 1));
    for (var draw = 0; draw < 100; draw++)
        panel.Line(null, 0, sampler.DrawDual(draw, [15, 15]).Select((counts, i) => new DataPoint(times[i], counts.Sum())), faint: true);
    return panel;
}

Panel Histograms(string spec, double theta, int draws)
{
    const int Bins = 40;
    var panel = new Panel($"{spec}, θ = ({theta}, {theta})", "share", "density of the draws", 4);
    foreach (var (colour, t) in steps.Index())
    {
        var sampler = new SwfPrior([theta, theta], Clock.Parse(spec)).Sampler([t], seed: colour, from: [0.5, 0.5]);
        var counts = Enumerable.Range(0, draws).ToLookup(draw => Math.Min(Bins - 1, (int)(Bins * sampler.Draw(draw)[0].Shares[0])));
        panel.Line(
            $"t = {t}",
            colour,
            Enumerable
                .Range(0, 2 * Bins)
                .Select(i => new DataPoint((i + 1) / 2 / (double)Bins, counts[i / 2].Count() * Bins / (double)draws))
        );
    }

    return panel;
}

// The paper smooths its histogram here; the density itself can be had.
Panel Densities(string spec)
{
    var panel = new Panel($"{spec}, θ = (1, 1)", "share", "density", 4);
    foreach (var (colour, t) in steps.Index())
    {
        var kernel = new SwfPrior([1, 1], Clock.Parse(spec)).Transition(t);
        panel.Line(
            $"t = {t}",
            colour,
            Enumerable.Range(0, 24).Select(i => i / 23.0).Select(u => new DataPoint(u, kernel.Density([0.5, 0.5], [u, 1 - u]).Value))
        );
    }

    return panel;
}
