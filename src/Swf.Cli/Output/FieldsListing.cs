using System.Text.Json;
using Swf.Reports;

namespace Swf.Cli.Output;

/// <summary>A result of one row, of numbers and words.</summary>
internal sealed class FieldsListing((string Name, object Value)[] fields) : IListing
{
    public Table Csv => new([.. fields.Select(f => f.Name)], [[.. fields.Select(f => f.Value as string ?? Text.Number((double)f.Value))]]);

    public void WriteJson(Utf8JsonWriter json)
    {
        foreach (var (name, value) in fields)
        {
            if (value is double number)
                json.WriteReal(name, number);
            else
                json.WriteString(name, (string)value);
        }
    }
}
