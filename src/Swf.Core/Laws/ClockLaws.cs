using Swf.Core.Clocks;
using Swf.Core.Clocks.Families;
using Swf.Core.Numerics;
using Swf.Core.Processes;

namespace Swf.Core.Laws;

/// <summary>The laws of a clock alone.</summary>
public static class ClockLaws
{
    private const int Orders = 9,
        Draws = 20_000;

    private static readonly double[] Factors = [0.3, 1, 3];

    /// <summary>
    /// ψ is a Bernstein function: its divided differences alternate in sign. Checked to order 9, on scales from 1e-3 to 1e6.
    /// </summary>
    public static Verdict Bernstein(Subordinator clock) =>
        Verdict.Worst(
            from scale in Enumerable.Range(-10, 31).Select(power => Math.ScaleB(1, power))
            let values = Enumerable.Range(1, Orders + 1).Select(i => clock.Exponent(scale * i / 2)).ToArray()
            from order in Enumerable.Range(1, Orders)
            let difference = Enumerable
                .Range(0, order + 1)
                .Sum(i => (i % 2 == 0 ? 1 : -1) * Math.Exp(LogGamma.Binomial(order, i)) * values[i])
            select Verdict.AtMost(difference, 0, 0, Math.ScaleB(1e-12 * Math.Abs(values[order]), order))
        );

    /// <summary>The mean of exp(−λC(t)) over 20,000 draws is Φₜ(λ), within 5.5 standard errors, at three values of λ.</summary>
    public static Either<SwfError, Verdict> SamplerMatchesTransform(Clock clock, double time, Seed seed) =>
        from times in Timetable.Create([time]).Query()
        from law in Mixtures.Theta.Create([1, 1]).Bind(theta => PathLaw.ByClock(theta, clock, times))
        from draws in Enumerable.Range(0, Draws).Select(i => Reading(law, seed.Split(i))).Collect()
        let typical = draws.Where(c => c > 0 && double.IsFinite(c)).DefaultIfEmpty(1).Order().ToArray() is var moved
            ? moved[moved.Length / 2]
            : 1
        from verdicts in Factors.Select(factor => MeanOf(draws, factor / typical, clock, time)).Collect()
        select Verdict.Worst(verdicts);

    /// <summary>The kinetic equation: the Caputo derivative of t ↦ Φₜ(λ) under inverse(S) is −λΦₜ(λ).</summary>
    public static Either<SwfError, Verdict> KineticEquation(Subordinator clock, double time, double lambda)
    {
        double Phi(double t) => ClockLaplace.Of(Stages.Of(new InverseClock(clock)), t, lambda).Value;

        // The central difference errs by about 1e-8, which sets the tolerance.
        return (clock.CheckStrictlyIncreasing("the kinetic equation") | ClockLaplace.CheckTime(time))
            .AndThen(() => clock.CaputoDerivative(Phi, t => (Phi(t * 1.00005) - Phi(t * 0.99995)) / (t * 1e-4), time))
            .Map(derivative =>
                Verdict.Equal(derivative.Value, -lambda * Phi(time), 1e-6, derivative.Error + (1e-9 * clock.Exponent(1 / time)))
            );
    }

    private static Either<SwfError, double> Reading(PathLaw law, Seed seed) =>
        new double[1] is var reading && law.Clock(seed, reading) is { } fault ? fault : reading[0];

    // The variance is Φ(2λ) − Φ(λ)², and Bernstein's inequality adds a term for rare values.
    private static Either<SwfError, Verdict> MeanOf(double[] draws, double lambda, Clock clock, double time) =>
        from once in clock.Laplace(time, lambda).Query()
        from twice in clock.Laplace(time, 2 * lambda)
        let spread = Math.Sqrt(Math.Max(0, twice.Value - (once.Value * once.Value)) / Draws)
        select Verdict.Equal(draws.Average(c => Math.Exp(-lambda * c)), once.Value, 0, (5.5 * spread) + (10.0 / Draws) + once.Error);
}
