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
        json.WritePropertyName(name);
        json.WriteNumbers(values);
    }

    public static void WriteNumbers(this Utf8JsonWriter json, IEnumerable<double> values)
    {
        json.WriteStartArray();
        foreach (var value in values)
            json.WriteNumberValue(value);
        json.WriteEndArray();
    }

    public static void WriteStrings(this Utf8JsonWriter json, string name, IEnumerable<string> values)
    {
        json.WriteStartArray(name);
        foreach (var value in values)
            json.WriteStringValue(value);
        json.WriteEndArray();
    }

    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            write(item);
            json.WriteEndObject();
            json.FlushIfLarge();
        }

        json.WriteEndArray();
    }

    public static void WriteParameters(this Utf8JsonWriter json, SwfModel model)
    {
        json.WriteStartObject("parameters");
        json.WriteNumbers("theta", model.Theta);
        json.WriteNumber("timeScale", model.TimeScale);
        json.WriteString("clock", model.Clock.ToString());
        json.WriteEndObject();
    }

    /// <summary>The writer otherwise holds the whole document.</summary>
    public static void FlushIfLarge(this Utf8JsonWriter json)
    {
        if (json.BytesPending > 1 << 15)
            json.Flush();
    }
}
