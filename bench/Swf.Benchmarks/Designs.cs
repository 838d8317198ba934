using System.Globalization;

namespace Swf.Benchmarks;

internal static class Designs
{
    /// <summary>One of the whole numbers in a benchmark's parameter.</summary>
    public static int Whole(string design, int index) => int.Parse(design.Split(' ')[index], CultureInfo.InvariantCulture);

    /// <summary>Samples one unit apart, of shares that seldom come near 0.</summary>
    public static Sample[] Wandering(int types, int size, int length, double timeScale) =>
        [
            .. new SwfPrior(Enumerable.Repeat(2.0, types))
                .Sampler(Enumerable.Range(0, length).Select(t => t / timeScale), seed: 1)
                .Simulate(0, [size])
                .Samples.Select((sample, t) => new Sample(t, sample.Counts)),
        ];
}
