using Swf.Core.Inference;
using Swf.Core.Inference.Fitting;

namespace Swf.Tests.Unit;

/// <summary>The façade shows no type of the core, so it repeats some enums, and converts them by a cast.</summary>
public class MirroredEnumTests
{
    [Theory]
    [InlineData(typeof(CautionKind), typeof(DiagnosisKind), null)]
    [InlineData(typeof(Method), typeof(InferenceMethod), null)]
    [InlineData(typeof(Parts), typeof(FreeParameters), nameof(FreeParameters.All))]
    [InlineData(typeof(Core.Processes.DensityForm), typeof(DensityForm), nameof(DensityForm.Auto))]
    public void A_cast_between_the_core_and_the_facade_keeps_the_name(Type core, Type facade, string? onlyInFacade)
    {
        static IEnumerable<(string Name, int Value)> Cases(Type type) =>
            Enum.GetNames(type).Select(name => (name, (int)Enum.Parse(type, name)));
        Assert.Equal(Cases(core), Cases(facade).Where(one => one.Name != onlyInFacade));
    }
}
