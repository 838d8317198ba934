using System.Text.Json;
using static System.FormattableString;
using static Swf.SavedFilter;

namespace Swf;

/// <summary>The saved filter as bytes. What is too large to be read back is not written either.</summary>
internal static class SavedFile
{
    private const int MostBytes = 256 << 20,
        MostValues = 10_000_000;

    public static void Write(Stream stream, SavedFilter saved)
    {
        if (saved.Law.Concat(saved.Underflow.Shadow).Sum(layer => layer.Weights.LongLength) > MostValues)
            throw TooLarge();
        var bytes = JsonSerializer.SerializeToUtf8Bytes(saved with { Checksum = saved.ComputeChecksum() }, SavedJson.Default.SavedFilter);
        Survey(bytes);
        stream.Write(bytes);
        stream.Write("\n"u8);
    }

    public static SavedFilter Read(Stream stream)
    {
        var bytes = ReadAll(stream);
        try
        {
            Survey(bytes);
            var saved = JsonSerializer.Deserialize(bytes, SavedJson.Default.SavedFilter)!;
            return saved.Checksum == saved.ComputeChecksum() ? saved : throw Damaged("its checksum does not match its values");
        }
        catch (JsonException problem)
        {
            throw Damaged(
                problem.Path is { } path
                    ? $"at {path[..Math.Min(path.Length, 80)]} a field is missing, unknown, repeated or of the wrong kind"
                    : Invariant($"it is cut short or is not JSON, at line {problem.LineNumber + 1}, byte {problem.BytePositionInLine + 1}")
            );
        }
    }

    private static ReadOnlySpan<byte> ReadAll(Stream stream)
    {
        if (stream.CanSeek && stream.Length - stream.Position > MostBytes)
            throw TooLarge();
        var (memory, block) = (new MemoryStream(), new byte[1 << 16]);
        for (int read; (read = stream.Read(block)) > 0; memory.Write(block, 0, read))
        {
            if (memory.Length + read > MostBytes)
                throw TooLarge();
        }

        var bytes = memory.GetBuffer().AsSpan(0, (int)memory.Length);
        return bytes.StartsWith("\uFEFF"u8) ? bytes[3..] : bytes;
    }

    // Before anything is built from the file: its kind, its version, and how much there is to build.
    private static void Survey(ReadOnlySpan<byte> bytes)
    {
        var json = new Utf8JsonReader(bytes);
        var (values, named, version) = (0, false, (int?)null);
        while (json.Read())
        {
            if (++values > MostValues || bytes.Length >= MostBytes)
                throw TooLarge();
            if (json is not { TokenType: JsonTokenType.PropertyName, CurrentDepth: 1, ValueIsEscaped: false })
                continue;
            if (json.ValueTextEquals("format"u8) && json.Read())
                named = json is { TokenType: JsonTokenType.String, ValueIsEscaped: false } && json.ValueTextEquals(FormatName);
            else if (json.ValueTextEquals("version"u8) && json.Read())
                version = json.TokenType == JsonTokenType.Number && json.TryGetInt32(out var number) ? number : null;
        }

        if (!named)
            throw new SwfArgumentException($"this is not a saved filter: it has no \"format\": \"{FormatName}\"");
        if (version > CurrentVersion)
            throw new SwfArgumentException(
                Invariant($"the saved filter has version {version}, and this Swf reads up to {CurrentVersion}; upgrade Swf")
            );
        if (version != CurrentVersion)
            throw Damaged("it has no valid version");
    }

    private static SwfLimitException TooLarge() =>
        new(Invariant($"a saved filter can hold at most {MostValues} values, in {MostBytes >> 20} MiB"));
}
