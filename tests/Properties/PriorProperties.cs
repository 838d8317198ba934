using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;
using static Swf.Tests.Check;

namespace Swf.Tests.Properties;

/// <summary>Sections 2 and 3 of the paper, under every kind of clock. Each comparison allows the errors that the results state.</summary>
public class PriorProperties
{
    [Law(300)]
    public void A_printed_clock_parses_to_itself(Clock clock) => Assert.Equal(clock, Clock.Parse(clock.ToString()));

    [Law(200)]
    public void The_transform_starts_at_one_and_decreases_in_time_and_in_lambda(Clock clock, Gap gap, Gap argument)
    {
        var (t, lambda) = (Math.Pow(gap.Value, 1 / 3.0) * 3, argument.Value * 1e3);
        Assert.Equal((1, 1), (clock.Laplace(0, lambda).Value, clock.Laplace(t, 0).Value));
        var here = clock.Laplace(t, lambda);
        foreach (
            var beyond in new[]
            {
                clock.Laplace(1.3 * t, lambda),
                clock.Laplace(t, 1.3 * lambda),
                clock.Laplace(t, double.PositiveInfinity),
            }
        )
            Assert.InRange(beyond.Value, 0, here.Value + here.Error + beyond.Error);
    }

    [Law(60)]
    public void The_dual_is_the_papers_sum_and_holds_with_the_eigenvalue(PriorProblem p)
    {
        var (kernel, paper) = (p.Prior.Transition(p.Time), new Paper([p.Theta.Sum()], (t, lambda) => p.Clock.Laplace(t, lambda).Value));
        var (low, high, slack) = (kernel.DualLevel(4), kernel.DualLevel(150), Enumerable.Range(0, 5).Max(n => kernel.Eigenvalue(n).Error));
        for (var k = 0; k <= 4; k++)
            Close(paper.Dual(4, k, p.Time), low.Probabilities[k], 1e-9, low.AbsoluteError + (30 * slack));
        Close(1, high.Probabilities.Sum(), 1e-9, 151 * high.AbsoluteError);
        Close(kernel.DualHolding(150).Value, high.Probabilities[150], 1e-9, high.AbsoluteError + kernel.DualHolding(150).Error);
    }

    [Law(8)]
    public void So_is_the_dual_under_nested_inverses(Nested nested)
    {
        var (row, paper) = (
            new SwfPrior([1, 0.5], nested.Clock).Transition(0.7).DualLevel(3),
            new Paper([1.5], (t, lambda) => nested.Clock.Laplace(t, lambda).Value)
        );
        for (var k = 0; k <= 3; k++)
            Close(paper.Dual(3, k, 0.7), row.Probabilities[k], 1e-8, row.AbsoluteError);
    }

    [Law(40)]
    public void The_two_density_forms_agree(PriorProblem p)
    {
        var kernel = p.Prior.Transition(p.Time);
        var (mixture, polynomial) = (
            kernel.Density(p.From, p.To, DensityForm.DirichletMixture),
            kernel.Density(p.From, p.To, DensityForm.PolynomialKernels)
        );
        Assert.True(
            Math.Max(mixture.Error, polynomial.Error) < 1e-4 * (1 + mixture.Value),
            $"errors {mixture.Error} and {polynomial.Error}"
        );
        Close(mixture.Value, polynomial.Value, 0, mixture.Error + polynomial.Error);
    }

    [Law(40)]
    public void Detailed_balance(PriorProblem p)
    {
        var (kernel, stationary) = (p.Prior.Transition(p.Time), new Dirichlet(p.Theta));
        var (forth, back) = (kernel.Density(p.From, p.To), kernel.Density(p.To, p.From));
        var (x, u) = (stationary.Density(p.From), stationary.Density(p.To));
        Close(x * forth.Value, u * back.Value, 1e-11, (x * forth.Error) + (u * back.Error));
    }

    [Law(60)]
    public void Moments_by_duality_are_those_of_the_eigenfunctions(PriorProblem p)
    {
        // x − a/s and x² − 2x(a+1)/(s+2) + a(a+1)/((s+1)(s+2)) are eigenfunctions, for a = θ₁ and s = |θ|.
        var (kernel, a, s, x) = (p.Prior.Transition(p.Time), p.Theta[0], p.Theta.Sum(), p.From[0]);
        Estimate Moment(int power) => kernel.Moment(p.From, p.Theta.Select((_, i) => i == 0 ? power : 0));
        double Second(double first, double square) => square - (2 * first * (a + 1) / (s + 2)) + (a * (a + 1) / ((s + 1) * (s + 2)));
        var (one, two) = (Moment(1), Moment(2));
        Close(kernel.Eigenvalue(1).Value * (x - (a / s)), one.Value - (a / s), 0, one.Error + kernel.Eigenvalue(1).Error);
        Close(
            kernel.Eigenvalue(2).Value * Second(x, x * x),
            Second(one.Value, two.Value),
            0,
            two.Error + (2 * one.Error) + kernel.Eigenvalue(2).Error
        );
    }

    [Law(25)]
    public void The_resolvent_is_the_Laplace_transform_of_the_transition_law(PriorProblem p)
    {
        // A high rate keeps the integral short of the kinks that jumps of a fixed size leave.
        const double Rate = 120;
        int[] powers = [2, .. p.Theta.Skip(1).Select(_ => 0)];
        var integral = Enumerable
            .Range(-30, 44)
            .Select(i => i / 4.0 * 0.9)
            .Sum(w =>
                Math.Exp(w - Math.Exp(-w)) / Rate is var t && t is > 1e-14 and < 0.3
                    ? 0.225 * t * (1 + Math.Exp(-w)) * Math.Exp(-Rate * t) * p.Prior.Transition(t).Moment(p.From, powers).Value
                    : 0
            );
        Close(integral, p.Prior.Resolvent(Rate).Moment(p.From, powers).Value, 1e-7);
    }

    [Law(6)]
    public void The_density_and_the_atom_carry_the_moments(PriorProblem problem)
    {
        // From a corner, and weighed by u², the pole that a density may have at its start does no harm. u = sin²(angle) smooths the other
        // end.
        var kernel = new SwfPrior([1.5, 1.5], problem.Clock).Transition(problem.Time + 0.3);
        double Weighed(double angle) =>
            Math.Pow(Math.Sin(angle), 2) is var u ? Math.Pow(u, 4) * kernel.Density([0, 1], [u, 1 - u]).Value * Math.Sin(2 * angle) : 0;
        Close(kernel.Moment([0, 1], [4, 0]).Value, GaussLegendreRule.Integrate(Weighed, 0.05, Math.PI / 2, 20), 1e-5, 1e-10);
    }
}
