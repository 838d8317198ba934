using System.Collections;
using System.Text.Json;
using Swf.IO;
using Swf.Reports;

namespace Swf.Cli.Output;

/// <summary>
/// A named value: a number, a text, a truth value, a sequence of fields (an object), or any other sequence (an array).
/// A field whose value is null is left out.
/// </summary>
internal sealed record Field(string Name, object? Value)
{
    /// <summary>A time in the file's own units; a date is text.</summary>
    public static Field Time(string name, double time, TimeAxis axis) => new(name, axis.Dates ? axis.Write(time) : axis.Ago ? -time : time);
}

/// <summary>Writes each sequence as it is enumerated, so that memory stays flat.</summary>
internal static class JsonOutput
{
    /// <summary>The version of the layout. Fields may be added to it; none is changed or removed.</summary>
    private const int Format = 1;

    public static void Write(Stream stream, IEnumerable<Field> fields)
    {
        using (var json = new Utf8JsonWriter(stream))
            WriteObject(json, fields.Prepend(new("format", Format)));
        stream.Write("\n"u8);
    }

    private static void WriteValue(Utf8JsonWriter json, object value)
    {
        if (value is double real)
            WriteReal(json, real);
        else if (value is double[] reals)
            WriteArray(json, reals, WriteReal);
        else if (value is string text)
            json.WriteStringValue(text);
        else if (value is int or long)
            json.WriteNumberValue(value as int? ?? (long)value);
        else if (value is bool truth)
            json.WriteBooleanValue(truth);
        else if (value is IEnumerable<Field> fields)
            WriteObject(json, fields);
        else
            WriteArray(json, ((IEnumerable)value).Cast<object>(), WriteValue);
    }

    // JSON has no infinite number, so that is the text "Infinity".
    private static void WriteReal(Utf8JsonWriter json, double value)
    {
        if (double.IsFinite(value))
            json.WriteNumberValue(value + 0.0);
        else
            json.WriteStringValue(Text.Number(value));
    }

    private static void WriteObject(Utf8JsonWriter json, IEnumerable<Field> fields)
    {
        json.WriteStartObject();
        foreach (var (name, value) in fields)
        {
            if (value is null)
                continue;
            json.WritePropertyName(name);
            WriteValue(json, value);
        }

        json.WriteEndObject();
    }

    private static void WriteArray<T>(Utf8JsonWriter json, IEnumerable<T> items, Action<Utf8JsonWriter, T> write)
    {
        json.WriteStartArray();
        foreach (var item in items)
        {
            write(json, item);

            // The writer otherwise holds the whole document.
            if (json.BytesPending > 1 << 15)
                json.Flush();
        }

        json.WriteEndArray();
    }
}
