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

/// <summary>The likelihood on one thread, as the particles or the series grow tenfold. Without particles it is exact.</summary>
public class Scaling
{
    private SwfModel model = null!;
    private InferenceOptions options = null!;
    private Sample[] samples = [];

    [Params("5000 10", "50000 10", "5000 100", "0 1000", "0 10000")]
    public string ParticlesAndLength { get; set; } = "";

    [GlobalSetup]
    public void Prepare()
    {
        var particles = Designs.Whole(ParticlesAndLength, 0);
        model = new([0.5, 0.5], Clock.Parse(particles > 0 ? "inverse(stable(0.7))" : "identity"), timeScale: 20);
        options = particles > 0 ? new() { Particles = particles, Threads = 1 } : new();
        samples = Designs.Wandering(2, 20, Designs.Whole(ParticlesAndLength, 1), model.TimeScale);
    }

    [Benchmark]
    public Likelihood Likelihood() => model.Likelihood(samples, options);
}
