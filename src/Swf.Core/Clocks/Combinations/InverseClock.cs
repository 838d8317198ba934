namespace Swf.Core.Clocks.Families;

/// <summary>R(t) = inf{u : S(u) > t}, for a strictly increasing S. It stands still while S jumps.</summary>
internal sealed record InverseClock(Subordinator Of) : Clock
{
    internal override int Parts => Of.Parts + 1;

    internal override string Spec => $"inverse({Of})";
}
