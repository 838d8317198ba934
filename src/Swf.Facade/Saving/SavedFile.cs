using System.Globalization;
using System.Text;
using System.Text.Json;
using Swf.Core.Inference;
using static System.FormattableString;
using static Swf.SavedFilter;

namespace Swf;

/// <summary>The saved filter as bytes. What is too large to be read back is not written either.</summary>
internal static class SavedFile
{
    private const int MostBytes = 256 << 20,
        MostValues = 10_000_000;

    public static void Write(Stream stream, OnlineState state)
    {
        var bytes = state is OnlineState.InTraps trapped
            ? Bytes(SavedMemory.Of(trapped))
            : Bytes(SavedState.Of(((OnlineState.OnLattice)state).State));
        Survey(bytes);
        stream.Write(bytes);
        stream.Write("\n"u8);
    }

    public static OnlineState Read(Stream stream, Clock? clock)
    {
        var bytes = ReadAll(stream);
        try
        {
            return Survey(bytes) == ItsVersion
                ? new OnlineState.OnLattice(
                    SavedState.Restore(Verified(JsonSerializer.Deserialize(bytes, SavedJson.Default.SavedFilter)!), clock)
                )
                : Verified(JsonSerializer.Deserialize(bytes, SavedJson.Default.SavedMemory)!).Restore(clock);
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

    /// <summary>FNV-1a of the values, not of their text, so that the file may be reformatted.</summary>
    public static string ComputeChecksum(this ISaved saved)
    {
        var hash = 0xCBF29CE484222325;
        void Add(byte next) => hash = unchecked((hash ^ next) * 0x100000001B3);
        foreach (var next in Encoding.UTF8.GetBytes(saved.Clock))
            Add(next);
        foreach (var number in saved.Numbers())
        {
            for (var (bits, i) = (BitConverter.DoubleToUInt64Bits(number + 0.0), 0); i < 8; i++)
                Add((byte)(bits >> (8 * i)));
        }

        return hash.ToString("x16", CultureInfo.InvariantCulture);
    }

    private static T Verified<T>(T saved)
        where T : ISaved => saved.Checksum == saved.ComputeChecksum() ? saved : throw Damaged("its checksum does not match its values");

    private static byte[] Bytes(SavedFilter saved) =>
        saved.Law.Concat(saved.Underflow.Shadow).Sum(layer => layer.Weights.LongLength) > MostValues
            ? throw TooLarge()
            : JsonSerializer.SerializeToUtf8Bytes(saved with { Checksum = saved.ComputeChecksum() }, SavedJson.Default.SavedFilter);

    private static byte[] Bytes(SavedMemory saved) =>
        JsonSerializer.SerializeToUtf8Bytes(saved with { Checksum = saved.ComputeChecksum() }, SavedJson.Default.SavedMemory);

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
    private static int Survey(ReadOnlySpan<byte> bytes)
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
        if (version > SavedMemory.ItsVersion)
            throw new SwfArgumentException(
                Invariant($"the saved filter has version {version}, and this Swf reads up to {SavedMemory.ItsVersion}; upgrade Swf")
            );
        return version > 0 ? version.Value : throw Damaged("it has no valid version");
    }

    private static SwfLimitException TooLarge() =>
        new(Invariant($"a saved filter can hold at most {MostValues} values, in {MostBytes >> 20} MiB"));
}
