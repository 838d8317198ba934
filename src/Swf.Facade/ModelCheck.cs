using Swf.Core.Inference.Diagnostics;

namespace Swf;

/// <summary>
/// Whether the model's one-step forecasts bear up: it warns of a trend, and of a time scale that is too slow or too fast.
/// The checks of many series add up to one summary, in flat memory.
/// </summary>
public sealed class ModelCheck
{
    private readonly Adequacy adequacy;

    internal ModelCheck(Adequacy adequacy) => this.adequacy = adequacy;

    /// <summary>The check of no series.</summary>
    public static ModelCheck Empty { get; } = new(Adequacy.Empty);

    /// <summary>What is wrong and what to try, as sentences.</summary>
    public IReadOnlyList<string> Warnings =>
        field ??= adequacy.Misfits is [_, ..] misfits ? [.. misfits.Select(misfit => misfit.Message)] : [];

    /// <summary>The check of the series of both.</summary>
    public static ModelCheck operator +(ModelCheck left, ModelCheck right) => new(left.adequacy + right.adequacy);
}
