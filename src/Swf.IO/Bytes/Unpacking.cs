using System.IO.Compression;
using System.Text;

namespace Swf.IO;

/// <summary>Turns a workbook, gzip and the wide encodings into UTF-8 text, as their first bytes show.</summary>
internal static class Unpacking
{
    public static Source ToText(Source file) =>
        Magic(file) switch
        {
            [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] => file with { Open = Spool.Of(Workbook.ToText(file)) },
            _ when file.Options is { Sheet: not null, SamplesFile: null } => throw file.Bad(
                "--sheet does not apply, since it is not a workbook"
            ),
            [0x1F, 0x8B, _, 4, _, _, _, _, _, _, _, _, (byte)'B', (byte)'C'] when !EndsInEmptyBlock(file) => throw file.Bad(
                "the bgzip file is cut short: it lacks the empty block that marks its end"
            ),
            [0x1F, 0x8B, ..] => Transcoded(Unzipped(file)),
            _ => Transcoded(file),
        };

    private static byte[] Magic(Source file)
    {
        using var stream = file.Open();
        var magic = new byte[14];
        return magic[..file.Read(stream, magic, 0)];
    }

    // Each block of bgzip is a whole gzip file, so only the last, whose checksum and length are 0, shows that none is lost.
    private static bool EndsInEmptyBlock(Source file)
    {
        using var stream = file.Open();
        var trailer = new byte[8];
        stream.Position = stream.Length - trailer.Length;
        stream.ReadExactly(trailer);
        return BitConverter.ToInt64(trailer) == 0;
    }

    private static Source Unzipped(Source file)
    {
        // Without this switch a file that is cut short just ends, perhaps in the middle of a count.
        AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);
        return file with { Open = () => new GZipStream(file.Open(), CompressionMode.Decompress) };
    }

    private static Source Transcoded(Source file)
    {
        var wide = Magic(file) switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
        return wide is null ? file : file with { Open = () => Encoding.CreateTranscodingStream(file.Open(), wide, Encoding.UTF8) };
    }
}
