using System.Text.Json;

namespace Swf.Cli.Output;

/// <summary>A named number or text.</summary>
internal sealed record Field(string Name, string Text, bool IsNumber = false)
{
    /// <summary>JSON has no infinite number, so that is the text "Infinity".</summary>
    public Field(string name, double value)
        : this(name, Cli.Text.Number(value), double.IsFinite(value)) { }

    public void Write(Utf8JsonWriter json)
    {
        json.WritePropertyName(Name);
        if (IsNumber)
            json.WriteRawValue(Text);
        else
            json.WriteStringValue(Text);
    }
}

/// <summary>A result of one row.</summary>
internal sealed class FieldsReport(params Field[] fields) : IReport
{
    public string[] Header => Array.ConvertAll(fields, f => f.Name);

    public IEnumerable<string[]> Rows => [Array.ConvertAll(fields, f => f.Text)];

    public IEnumerable<TextTable> Tables => [new([], Header, Rows)];

    public void WriteJson(Utf8JsonWriter json) => Array.ForEach(fields, f => f.Write(json));
}
