using Swf.Core.Clocks;
using Swf.Core.Inference.Meshed;
using Swf.Core.Inference.Spectral;

namespace Swf.Core.Inference;

/// <summary>A model with the tables that its routes share among series. Each is made on first use.</summary>
internal sealed class PreparedModel(Model model, Executor memory)
{
    public Model Model => model;

    public LatticeModel Lattice => field ??= LatticeModel.Of(model).Remembering(memory);

    public PolynomialTables Polynomials => field ??= new(Lattice, memory);

    public Option<SpectralModel> Spectral { get; } = SpectralModel.Of(model, memory);

    public Option<MeshModel> Meshed { get; } = model.IsConjugate && model.IsMarkov ? None : MeshModel.Of(model, memory);

    /// <summary>Whether the clock can be drawn, as particles need.</summary>
    public bool HasSampler => ClockSampler.Of(model.Clock).IsRight;
}
