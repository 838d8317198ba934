namespace Swf.IO;

/// <summary>A file, what the user says about it, and the way to tell the user of its faults.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Stem">The name of the series, if the file gives none.</param>
/// <param name="Open">Gives a new stream from the start, which the caller disposes. After unpacking, it is UTF-8 text.</param>
/// <param name="Options">What the user says.</param>
internal sealed record Source(string Name, string Stem, Func<Stream> Open, ReadOptions Options)
{
    private readonly List<string> warned = [];

    /// <summary>Where the user finds a line of the text, and perhaps a column of it.</summary>
    public Func<long, string?, string> Place { get; init; } =
        (line, column) => column is null ? $"line {line}" : $"line {line}, column {column}";

    /// <summary>The warnings so far, of this source and of all that were made from it.</summary>
    public IReadOnlyList<string> Warnings
    {
        get
        {
            lock (warned)
                return [.. warned];
        }
    }

    public static Source Of(Stream stream, ReadOptions options) =>
        Unpacking.ToText(new("standard input", "stdin", Spool.Copy(stream), options));

    public static Source Of(string path, ReadOptions options)
    {
        if (!File.Exists(path))
            throw new SwfArgumentException(Directory.Exists(path) ? $"{path} is a folder, not a file" : $"there is no file '{path}'");
        var fullPath = Path.GetFullPath(path);
        using var first = OpenFile();
        var version = first.CanSeek ? Version(first) : default;
        var stem = Path.GetFileNameWithoutExtension(path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path);
        return Unpacking.ToText(new(path, stem == "" ? Path.GetFileName(path) : stem, first.CanSeek ? Reopen : Spool.Copy(first), options));

        // A spreadsheet program keeps its file open for writing.
        FileStream OpenFile() => new(fullPath, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);

        static (long, DateTime) Version(FileStream file) => (file.Length, File.GetLastWriteTimeUtc(file.SafeFileHandle));

        Stream Reopen()
        {
            var file = File.Exists(fullPath) ? OpenFile() : null;
            if (file is not null && Version(file) == version)
                return file;
            file?.Dispose();
            throw new SwfArgumentException($"{path} has changed since it was opened");
        }
    }

    /// <summary>Fills the rest of a buffer, unless the stream ends first.</summary>
    public int Read(Stream stream, byte[] buffer, int offset)
    {
        try
        {
            return stream.ReadAtLeast(buffer.AsSpan(offset), buffer.Length - offset, throwOnEndOfStream: false);
        }
        catch (InvalidDataException)
        {
            throw Bad("the gzip file is damaged or cut short");
        }
    }

    /// <summary>Warns once, however many passes meet the same thing.</summary>
    public void Warn(string message)
    {
        lock (warned)
        {
            if (warned.Contains(message))
                return;
            warned.Add(message);
            Options.Warn?.Invoke($"{Name}: {message}");
        }
    }

    public SwfArgumentException Bad(string cause) => new($"{Name}: {cause}");

    public SwfArgumentException Bad(long line, string cause, string? column = null) => new($"{Name}, {Place(line, column)}: {cause}");

    public SwfLimitException TooLarge(string cause) => new($"{Name}: {cause}");

    public SwfArgumentException Empty() =>
        new($"{Name} holds no samples: it needs a header such as 'time,a,b', and then a row for each sample");
}
