using Swf.Core.Clocks;
using Swf.Core.Mixtures;

namespace Swf.Core.Inference;

/// <summary>The hidden Markov model whose signal is a Wright-Fisher diffusion on a subordinator's time.</summary>
public sealed record MarkovModel
{
    internal MarkovModel(LatticeModel lattice) => Lattice = lattice;

    /// <summary>The signal's law at the origin.</summary>
    public Mixture Initial => Lattice.Model.Initial;

    /// <summary>The clock.</summary>
    public Subordinator Clock => (Subordinator)Lattice.Model.Clock;

    /// <summary>The data's units of time in one unit of model time.</summary>
    public double TimeScale => Lattice.Model.Time.Scale;

    /// <summary>θ.</summary>
    public Theta Theta => Initial.Theta;

    internal LatticeModel Lattice { get; }

    /// <summary>Checks the time scale.</summary>
    public static Either<SwfError, MarkovModel> Create(Mixture initial, Subordinator clock, double timeScale) =>
        Model.Create(initial, clock, timeScale).Map(model => new MarkovModel(LatticeModel.Of(model)));
}
