using System.Text.Json;
using Swf.IO;
using Swf.Reports;

namespace Swf.Cli.Output;

internal static class JsonOutput
{
    /// <summary>The version of the layout. Fields may be added to it; none is changed or removed.</summary>
    private const int Format = 1;

    public static void Write(Stream stream, IListing listing)
    {
        using (var json = new Utf8JsonWriter(stream))
        {
            json.WriteStartObject();
            json.WriteNumber("format", Format);
            listing.WriteJson(json);
            json.WriteEndObject();
        }

        stream.Write("\n"u8);
    }

    /// <summary>JSON has no infinite number, so that is the text "Infinity".</summary>
    public static void WriteReal(this Utf8JsonWriter json, string name, double value)
    {
        if (double.IsFinite(value))
            json.WriteNumber(name, value + 0.0);
        else
            json.WriteString(name, Text.Number(value));
    }

    /// <summary>A time in the file's own units; a date is text.</summary>
    public static void WriteTime(this Utf8JsonWriter json, string name, double time, TimeAxis axis)
    {
        if (axis.Dates)
            json.WriteString(name, axis.Write(time));
        else
            json.WriteReal(name, axis.Ago ? -time : time);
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

    public static void WriteRows(this Utf8JsonWriter json, string name, IEnumerable<IEnumerable<double>> rows)
    {
        json.WriteStartArray(name);
        foreach (var row in rows)
            json.WriteNumbers(row);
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

    /// <summary>The writer otherwise holds the whole document.</summary>
    public static void FlushIfLarge(this Utf8JsonWriter json)
    {
        if (json.BytesPending > 1 << 15)
            json.Flush();
    }
}
