namespace Swf.Core.Clocks.Families;

/// <summary>Outer(Inner(t)), where at least one is not a subordinator.</summary>
internal sealed record ChainedClock(Clock Outer, Clock Inner) : Clock
{
    internal override int Parts => Outer.Parts + Inner.Parts;

    internal override string Spec => $"compose({Outer},{Inner})";
}
