using Swf.Core.Inference.Fitting;
using static Swf.Unwrapping;

namespace Swf;

/// <summary>
/// Fits models to one series, or to many that share their parameters while each runs on its own path of the clock.
/// It is immutable, and one seed gives one result at any number of threads.
/// </summary>
public sealed class Fitter
{
    private readonly SeriesSet data;

    /// <summary>For one series.</summary>
    public Fitter(IEnumerable<Sample> samples)
        : this([samples]) { }

    /// <summary>For independent series of the same types. They are read once, and kept packed.</summary>
    public Fitter(IEnumerable<IEnumerable<Sample>> series)
    {
        ArgumentNullException.ThrowIfNull(series);
        data = SeriesSet.Create(series.Select(ToSeries)).OrThrow();
    }

    /// <summary>Maximum likelihood, with profile intervals.</summary>
    public FitResult Fit(FitOptions? options = null) =>
        new(FitOptions.Run(options, request => Core.Inference.Fitting.Fit.Of(data, request)));

    /// <summary>A fit, and then draws from the posterior under the priors that <see cref="ParameterPosterior.Prior"/> states.</summary>
    /// <param name="options">What to fit.</param>
    /// <param name="draws">The draws that each chain keeps, after a warm-up of half as many and at least 500.</param>
    /// <param name="chains">The number of chains.</param>
    public ParameterDraws DrawParameters(FitOptions? options = null, int draws = 2000, int chains = 4) =>
        new(FitOptions.Run(options, request => PosteriorDraws.Of(data, request, draws, chains)));

    /// <summary>Fits each clock, and ranks them by AIC. If selection is given or free, each is fitted both with it and without.</summary>
    /// <param name="clocks">By default <see cref="ClockComparison.DefaultClocks"/>.</param>
    /// <param name="options">What to fit; its clock and its intervals are ignored.</param>
    /// <param name="bootstrap">The replicates of a test of each clock against the diffusion, which then joins the list; 0 for none.</param>
    public ClockComparison Compare(IEnumerable<Clock>? clocks = null, FitOptions? options = null, int bootstrap = 0)
    {
        var candidates = (clocks ?? ClockComparison.DefaultClocks).Select(clock =>
            clock?.Value ?? throw new SwfArgumentException("a clock is null")
        );
        return new(FitOptions.Run(options, request => Comparison.Of(data, candidates, request, bootstrap)));
    }
}
