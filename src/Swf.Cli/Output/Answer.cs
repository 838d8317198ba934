using System.Text.Json;
using Swf.IO;
using Swf.Reports;

namespace Swf.Cli.Output;

internal interface ICautioned
{
    Cautions Cautions { get; }
}

/// <summary>What a command found for one series, or with no series for all together.</summary>
internal sealed record Answer<T>(string Id, CountSeries? Series, T Value)
{
    public string Title(CountTable table) => Series is null ? Id : Text.Name(Series, table);

    public void WriteName(Utf8JsonWriter json)
    {
        json.WriteString("id", Id);
        if (Series?.Alleles is [_, ..] alleles)
            json.WriteStrings("alleles", alleles);
    }
}
