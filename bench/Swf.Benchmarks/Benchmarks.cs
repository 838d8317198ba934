using BenchmarkDotNet.Attributes;

namespace Swf.Benchmarks;

/// <summary>The dual's law at t = 0.002 and |θ| = 1.</summary>
public class DualRows
{
    private TransitionKernel kernel = null!;

    [Params("identity", "poisson(2)", "stable(0.5)", "gamma(1,1)", "ig(1,1)", "tempered(0.7,0.5)", "truncated(0.5,1,1)")]
    public string Spec { get; set; } = "";

    [Params(1000, 10_000)]
    public int From { get; set; }

    [GlobalSetup]
    public void Prepare() => kernel = new SwfPrior([0.5, 0.5], Clock.Parse(Spec)).Transition(0.002);

    [Benchmark]
    public LevelLaw Row() => kernel.DualLevel(From);
}

/// <summary>Φ of an inverse clock, at t = 0.5 and λ = 2.</summary>
public class InverseTransforms
{
    private Clock clock = null!;

    [Params("stable(0.7)", "gamma(1,1)", "ig(1,1)", "tempered(0.7,0.5)", "drift(0.2)+stable(0.6)", "truncated(0.5,1,1)")]
    public string Spec { get; set; } = "";

    [GlobalSetup]
    public void Prepare() => clock = Clock.Inverse(Clock.Parse(Spec));

    [Benchmark]
    public Estimate Laplace() => clock.Laplace(0.5, 2);
}

/// <summary>One exact draw, at K = 2 and θ = (0.5, 0.5).</summary>
public class Draws
{
    private readonly double[] shares = new double[2];
    private PathSampler sampler = null!;
    private long number;

    [Params(
        "identity 1",
        "identity 0.5",
        "identity 0.05",
        "identity 0.01",
        "identity 1e-5",
        "identity 1e-9",
        "gamma(1,1) 0.5",
        "inverse(stable) 0.5"
    )]
    public string ClockAndTime { get; set; } = "";

    [GlobalSetup]
    public void Prepare() =>
        sampler = new SwfPrior([0.5, 0.5], Clock.Parse(ClockAndTime.Split(' ')[0])).Sampler(
            [double.Parse(ClockAndTime.Split(' ')[1], System.Globalization.CultureInfo.InvariantCulture)],
            1,
            [0.5, 0.5]
        );

    [Benchmark]
    public void Draw() => sampler.Draw(number++, shares);
}

/// <summary>The likelihood by particles, on one thread, as the particles and the series grow tenfold.</summary>
public class ParticleScaling
{
    private readonly SwfModel model = new([0.5, 0.5], Clock.Parse("inverse(stable(0.7))"));
    private IReadOnlyList<Sample> samples = [];

    [Params("5000 10", "50000 10", "5000 100")]
    public string ParticlesAndLength { get; set; } = "";

    [GlobalSetup]
    public void Prepare() =>
        samples = new SwfPrior([2, 2]).Sampler(Enumerable.Range(0, Part(1)).Select(i => 0.05 * i), 1).Simulate(0, [20]).Samples;

    [Benchmark]
    public Likelihood Likelihood() => model.Likelihood(samples, new() { Particles = Part(0), Threads = 1 });

    private int Part(int index) => int.Parse(ParticlesAndLength.Split(' ')[index], System.Globalization.CultureInfo.InvariantCulture);
}
