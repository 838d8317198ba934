using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Text;

namespace Swf.IO;

/// <summary>An input file as UTF-8 text that can be read from the start many times, by one reader at a time.</summary>
internal sealed class Source(string name, string stem, Stream bytes, Action<string>? warn) : IDisposable
{
    private readonly List<string> warned = [];
    private Stream bytes = bytes;
    private Stream? unzipped;

    public string Name => name;

    /// <summary>The name of the series, if the file gives none.</summary>
    public string Stem => stem;

    public static Source Open(Stream stream, ReadOptions options) =>
        Unpacked(new("standard input", "stdin", Spool.Copy(stream), options.Warn), options.Sheet);

    public static Source Open(string path, ReadOptions options)
    {
        if (!File.Exists(path))
            throw new SwfArgumentException(Directory.Exists(path) ? $"{path} is a folder, not a file" : $"there is no file '{path}'");

        // A spreadsheet program keeps its file open for writing.
        Stream bytes = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        if (!bytes.CanSeek)
        {
            using var pipe = bytes;
            bytes = Spool.Copy(pipe);
        }

        var stem = Path.GetFileNameWithoutExtension(path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path);
        return Unpacked(new(path, stem, bytes, options.Warn), options.Sheet);
    }

    private static Source Unpacked(Source source, string? sheet)
    {
        if (source.Magic(source.Start) is [0x50, 0x4B, 3, 4] or [0xD0, 0xCF, 0x11, 0xE0])
        {
            using var workbook = source.Start();
            source.bytes = Workbook.ToText(workbook, sheet, source);
        }
        else if (sheet is not null)
        {
            source.Dispose();
            throw new SwfArgumentException($"--sheet does not apply to {source.Name}, which is not a workbook");
        }

        return source;
    }

    /// <summary>The text from its start. This ends the use of any earlier reader.</summary>
    public Stream Rewind()
    {
        Func<Stream> open = Magic(Start) is [0x1F, 0x8B, ..] ? Unzip : Start;
        var wide = Magic(open) switch
        {
            [0xFF, 0xFE, 0, 0] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0] => Encoding.BigEndianUnicode,
            _ => null,
        };
        return wide is null ? open() : Encoding.CreateTranscodingStream(open(), wide, Encoding.UTF8, leaveOpen: true);
    }

    public int Read(Stream text, byte[] buffer, int offset)
    {
        try
        {
            return text.ReadAtLeast(buffer.AsSpan(offset), buffer.Length - offset, throwOnEndOfStream: false);
        }
        catch (InvalidDataException)
        {
            throw new SwfArgumentException($"{name} is a gzip file that is damaged or cut short");
        }
    }

    /// <summary>Warns once, however many passes meet the same thing.</summary>
    public void Warn(string message)
    {
        if (warned.Contains(message))
            return;
        warned.Add(message);
        warn?.Invoke($"{name}: {message}");
    }

    public SwfArgumentException Bad(long line, string cause) => new($"{name}, line {line}: {cause}");

    public SwfArgumentException Empty() =>
        new($"{name} holds no samples: it needs a header such as 'time,a,b', and then a row for each sample");

    public void Dispose()
    {
        unzipped?.Dispose();
        bytes.Dispose();
    }

    private byte[] Magic(Func<Stream> open)
    {
        var magic = new byte[4];
        return Read(open(), magic, 0) == magic.Length ? magic : [];
    }

    private Stream Start()
    {
        bytes.Position = 0;
        return bytes;
    }

    // Not inlined, so that a plain file does not load the library.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Stream Unzip()
    {
        // Without this switch a file that is cut short just ends, perhaps in the middle of a count.
        AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);
        unzipped?.Dispose();
        return unzipped = new GZipStream(Start(), CompressionMode.Decompress, leaveOpen: true);
    }
}
