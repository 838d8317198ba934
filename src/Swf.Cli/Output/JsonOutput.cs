using System.Text.Json;

namespace Swf.Cli.Output;

internal static class JsonOutput
{
    /// <summary>The version of the layout. Fields may be added to it; none is changed or removed.</summary>
    private const int Format = 1;

    public static void Write(Stream stream, IReport report)
    {
        using (var json = new Utf8JsonWriter(stream))
        {
            json.WriteStartObject();
            json.WriteNumber("format", Format);
            report.WriteJson(json);
            json.WriteEndObject();
        }

        stream.Write("\n"u8);
    }

    public static void WriteNumbers(this Utf8JsonWriter json, string name, IEnumerable<double> values)
    {
        json.WriteStartArray(name);
        foreach (var value in values)
            json.WriteNumberValue(value);
        json.WriteEndArray();
    }
}
