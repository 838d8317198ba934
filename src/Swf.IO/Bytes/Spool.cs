namespace Swf.IO;

/// <summary>Makes a stream that can be read only once, such as a pipe, readable by any number of readers, each at its own place.</summary>
internal sealed class Spool(FileStream file, long length) : Stream
{
    private const int InMemory = 1 << 20;

    public override bool CanRead => true;
    public override bool CanSeek => true;
    public override bool CanWrite => false;
    public override long Length => length;
    public override long Position { get; set; }

    public static Func<Stream> Of(byte[] bytes) => () => new MemoryStream(bytes, writable: false);

    public static Func<Stream> Copy(Stream input)
    {
        var start = GC.AllocateUninitializedArray<byte>(InMemory);
        if (input.ReadAtLeast(start, InMemory, throwOnEndOfStream: false) is < InMemory and var read)
            return Of(start[..read]);
        var path = Path.GetTempFileName();
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);

        // The open file outlives its name, so not even a killed process leaves it behind. It closes when its table is collected.
        File.Delete(path);
        file.Write(start);
        input.CopyTo(file);
        return () => new Spool(file, file.Length);
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        var read = RandomAccess.Read(file.SafeFileHandle, buffer.AsSpan(offset, count), Position);
        Position += read;
        return read;
    }

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = offset + (origin == SeekOrigin.Current ? Position : 0) + (origin == SeekOrigin.End ? length : 0);

    public override void Flush() { }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
