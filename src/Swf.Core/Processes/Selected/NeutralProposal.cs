using Swf.Core.Duals;
using Swf.Core.Mixtures;
using Swf.Core.Numerics;

namespace Swf.Core.Processes;

/// <summary>
/// Exact steps under weak selection, by rejection of neutral paths (Jenkins and Spanò 2017). By Girsanov's formula a path weighs
/// exp(A(end) − A(start) − ∫φ). A stretch that fails is drawn again from its own start, so A(start) is a constant of the trial.
/// </summary>
internal sealed class NeutralProposal
{
    private const int Cells = 64;

    private readonly Theta theta;
    private readonly Forces forces;
    private readonly EntranceSampler entrance;
    private readonly Bounds potential,
        killing;

    public NeutralProposal(Theta theta, Forces forces, EntranceSampler entrance)
    {
        (this.theta, this.forces, this.entrance) = (theta, forces, entrance);
        static Bounds Everywhere(Func<Bounds, Bounds> of) =>
            Enumerable.Range(0, Cells).Select(i => of(new(i / (double)Cells, (i + 1.0) / Cells))).Aggregate((all, one) => all | one);
        (potential, killing) = (Everywhere(x => x * forces.Push(0.5 * x)), Everywhere(Killing));
    }

    /// <summary>About the neutral steps that this time takes, at the worst start.</summary>
    public double Cost(double time) => Math.Exp(potential.Width) * (1 + (killing.Width * time));

    /// <summary>False if that would take too many stretches.</summary>
    public bool Move(Rng rng, double time, Span<double> shares, int mostStretches)
    {
        var stretches = Math.Max(1, Math.Ceiling(time * killing.Width));
        if (!(stretches <= mostStretches))
            return false;
        Span<double> trial = stackalloc double[2];
        for (var done = 0; done < stretches;)
        {
            shares.CopyTo(trial);
            if (!Survives(rng, time / stretches, trial))
                continue;
            trial.CopyTo(shares);
            done++;
        }

        return true;
    }

    // φ = ½x(1−x)(A′² + A″) + ½(θ₁ − |θ|x)A′
    private Bounds Killing(Bounds x)
    {
        var push = forces.Push(x);
        return 0.5 * ((x * (1 + (-1 * x)) * ((push * push) + forces.Bend)) + ((forces.Theta1 + (-theta.Total * x)) * push));
    }

    // No point of a Poisson process falls under the graph of φ less its least value, with probability exp(−∫ of that).
    private bool Survives(Rng rng, double time, Span<double> shares)
    {
        for (double wait; (wait = rng.Exponential() / killing.Width) < time; time -= wait)
        {
            Moves.Signal(rng, theta, entrance.Draw(rng, entrance.For(wait)), shares);
            if (killing.Low + (rng.Uniform() * killing.Width) < Killing(shares[0]).Low)
                return false;
        }

        Moves.Signal(rng, theta, entrance.Draw(rng, entrance.For(time)), shares);
        return forces.Potential(shares[0]) - potential.High > -rng.Exponential();
    }
}
