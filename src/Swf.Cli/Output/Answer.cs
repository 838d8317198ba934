using Swf.IO;
using Swf.Reports;

namespace Swf.Cli.Output;

/// <summary>What a command found for one series, or with no series for all together.</summary>
internal sealed record Answer<T>(string Id, CountSeries? Series, T Value, Cautions Cautions)
{
    /// <summary>The fields that say which series it is.</summary>
    public Field[] Name => [new("id", Id), new("alleles", Series?.Alleles is [_, ..] alleles ? alleles : null)];

    public string Title(CountTable table) => Series is null ? Id : Text.Name(Series, table);
}
