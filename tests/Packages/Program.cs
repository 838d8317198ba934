using Swf;

var samples = File.ReadLines(args[0])
    .Skip(1)
    .Select(line => line.Split(','))
    .Select(cells => new Sample(double.Parse(cells[0]), cells[1..].Select(int.Parse)))
    .ToList();
var model = new SwfModel([0.5, 0.5], Clock.Gamma(1, 1), timeScale: 25000);

// This compiles only while Zip is .NET's own, and not that of a library behind the façade.
_ = samples.Zip(samples).First().Second;

// Through a saved state, since that needs the most of the package.
using var saved = new MemoryStream();
model.Start(samples[0]).Save(saved);
saved.Position = 0;
var filter = samples.Skip(1).Aggregate(OnlineFilter.Load(saved), (state, sample) => state.Observe(sample));
Console.WriteLine($"{filter.Likelihood.Log:F6}");
