using System.Text.Json;

namespace Swf.Cli.Output;

/// <summary>A command's results, ready for any of the output formats.</summary>
internal interface IReport
{
    /// <summary>The names of the CSV's columns.</summary>
    string[] Header { get; }

    /// <summary>The CSV's rows, with every digit.</summary>
    IEnumerable<string[]> Rows { get; }

    /// <summary>The same for a person to read.</summary>
    IEnumerable<TextTable> Tables { get; }

    void WriteCsv(Stream stream) => CsvOutput.Write(stream, Header, Rows);

    /// <summary>Writes the fields of the JSON object.</summary>
    void WriteJson(Utf8JsonWriter json);
}

/// <summary>A table with lines of text above it.</summary>
internal sealed record TextTable(string[] Title, string[] Header, IEnumerable<string[]> Rows);
